import { readBool, readInt, readWord } from "../../config/values.ts";
import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import { clamp } from "../base/geometry.ts";
import type { Fader, Level } from "../base/sessions/audio_out.ts";

/** The names of the channels, by number. */
export const SIDES = ["left", "right"] as const;

/** What the mixer's `<config>` says. */
export interface Settings {
  /** For inputs that the list leaves out. */
  readonly fresh: Level;
  readonly master: Level;
  /** The levels of `<channel_list>`, by channel number. */
  readonly listed: ReadonlyMap<Fader, readonly (Level | undefined)[]>;
  readonly output?: XmlNode;
  readonly verboseSessions: boolean;
  readonly verboseChanges: boolean;
}

function readVolume(text: string | undefined): number {
  return clamp(readInt(text) ?? 0, 0, 100);
}

function readList(config: XmlNode): Settings["listed"] {
  const listed = new Map<Fader, (Level | undefined)[]>();
  const lists = childrenOf(config, "channel_list");
  for (const { attrs } of lists.flatMap((list) => childrenOf(list, "channel"))) {
    const type = readWord(attrs.type);
    const number = readInt(attrs.number) ?? 0;
    if (type !== "input" && type !== "output" || !SIDES[number]) continue;
    const fader = type === "input" ? attrs.label ?? "" : undefined;
    const sides = listed.get(fader) ?? listed.set(fader, []).get(fader)!;
    const muted = readBool(attrs.muted) ?? type === "input";
    sides[number] = { volume: readVolume(attrs.volume), muted };
  }
  return listed;
}

/** Reads the mixer's config. */
export function readSettings(config: XmlNode): Settings {
  const defaults = childOf(config, "default")?.attrs ?? { out_volume: "50", volume: "100" };
  const verbose = (name: string): boolean =>
    readBool(config.attrs[name] ?? config.attrs.verbose) ?? false;
  return {
    fresh: { volume: readVolume(defaults.volume), muted: readBool(defaults.muted) ?? false },
    master: { volume: readVolume(defaults.out_volume), muted: false },
    listed: readList(config),
    output: childOf(config, "output"),
    verboseSessions: verbose("verbose_sessions"),
    verboseChanges: verbose("verbose_changes"),
  };
}
