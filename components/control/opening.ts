import { quoted } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { element, type XmlAttrs, type XmlNode } from "../../config/xml.ts";
import type { Rect } from "../base/geometry.ts";
import { optional } from "../base/services.ts";
import type { Placement } from "../base/sessions/layout.ts";
import { parseSize } from "./arguments.ts";
import type { Call, Controls } from "./command.ts";

/** The flags of every command that opens a window. */
export const WINDOW_FLAGS = {
  name: "LABEL",
  right: "",
  down: "",
  float: "",
  at: "X,Y,WxH",
  "no-focus": "",
  screen: "NAME",
  "new-screen": "",
  beside: "LABEL",
  "print-id": "",
} as const;

const LONGEST_LABEL = 160;
/** Each window takes a few descriptors and a pseudo-terminal, of which the kernel has 4096. */
const MOST_WINDOWS = 1000;

/** A window to open. */
export interface Opening {
  readonly binary: string;
  /** The label without `--name`: this, or with `numbered` or if it is taken, this and a number. */
  readonly label: string;
  readonly numbered?: boolean;
  readonly attrs?: XmlAttrs;
  readonly children?: readonly XmlNode[];
  /** Where it goes unless flags say otherwise. */
  readonly placement?: Placement;
}

/** Reads `X,Y,WxH`. */
export function parseRect(text: string): Rect {
  const [, x, y, size] = /^(-?\d{1,6}) *, *(-?\d{1,6}) *,(.*)$/.exec(text.trim()) ?? [];
  if (size) return { x: Number(x), y: Number(y), ...parseSize(size) };
  throw new Problem(`${quoted(text)} is no rectangle, use X,Y,WxH such as 10,5,40x12`);
}

function placementOf(desktop: Controls, call: Call): Placement {
  const at = call.has("at") ? parseRect(call.value("at")!) : undefined;
  const ways = (["right", "down", "float"] as const).filter((way) =>
    call.has(way) || way === "float" && at
  );
  if (ways.length > 1) {
    throw new Problem(`--${ways[0]} and --${ways[1]} contradict, give one of them`);
  }
  const screen = call.value("screen");
  const placement: Placement = {
    how: ways[0],
    at,
    beside: call.has("beside") ? desktop.windows.get(call.value("beside")).id : undefined,
    screen: screen && /^\d+$/.test(screen) ? `screen_${screen}` : screen,
    newScreen: call.has("new-screen") || undefined,
    focus: call.has("no-focus") ? false : undefined,
  };
  return Object.fromEntries(Object.entries(placement).filter(([, value]) => value !== undefined));
}

function labelOf(taken: ReadonlySet<string>, wanted: string | undefined, opening: Opening): string {
  if (wanted === undefined) {
    const stem = opening.label.replace(/^@|[\p{Cc}\p{Cs}]/gu, "_").slice(0, LONGEST_LABEL - 8);
    if (!opening.numbered && !taken.has(stem)) return stem;
    let number = opening.numbered ? 1 : 2;
    while (taken.has(`${stem} ${number}`)) number++;
    return `${stem} ${number}`;
  }
  if (taken.has(wanted)) {
    throw new Problem(`a window is already labelled ${quoted(wanted)}, choose another --name`);
  }
  if (/^$|^@\d+$|[\p{Cc}\p{Cs}]/u.test(wanted) || wanted.length > LONGEST_LABEL) {
    throw new Problem(
      `${
        quoted(wanted)
      } cannot be a label, use 1 to ${LONGEST_LABEL} printing characters, not like @ID`,
    );
  }
  return wanted;
}

/** Opens a window as the call's `WINDOW_FLAGS` say, and returns its label once it runs. */
export async function openWindow(desktop: Controls, call: Call, opening: Opening): Promise<string> {
  const layout = await optional(desktop.service("Layout"));
  const taken = new Set(desktop.labelsInUse());
  if (taken.size >= MOST_WINDOWS) {
    throw new Problem(`the limit of ${MOST_WINDOWS} windows is reached, close one`, { status: 1 });
  }
  const name = labelOf(taken, call.value("name"), opening);
  using _request = layout?.place(name, { ...opening.placement, ...placementOf(desktop, call) });
  await desktop.launch(element("start", { ...opening.attrs, name }, [
    element("binary", { name: opening.binary }),
    ...opening.children ?? [],
  ]));
  if (call.has("print-id")) call.caller.print(`@${desktop.windows.find(name)?.id ?? 0}\n`);
  return name;
}
