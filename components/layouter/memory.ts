/** What outlasts a restart of the layouter, or of the whole window manager. */
import type { XmlNode } from "../../config/xml.ts";
import type { Lifetime, Saved } from "../base/sessions/checkpoint.ts";
import type { Desk } from "./desk.ts";
import { commitFocus, refocus } from "./focus.ts";

const FORMAT_VERSION = 1;

/** The content of the checkpoint. */
export interface Memory {
  /** Labels, most recently focused first. Ids may be others after a restart. */
  readonly history: readonly string[];
  /** The rules, in case the disk has not taken them. */
  readonly document?: XmlNode;
  /** Digests of files that are no newer than `document`. */
  readonly known?: readonly string[];
}

/** Returns what `saved` holds, if this version can read it. */
export function recall(saved: Saved | undefined): Memory | undefined {
  const json = saved?.json as (Partial<Memory> & { version?: number }) | undefined;
  if (json?.version === FORMAT_VERSION && Array.isArray(json.history)) return json as Memory;
}

/** Returns the state to save. After a reboot, only the file says what the rules are. */
export function remember(memory: Memory, lifetime: Lifetime): Saved {
  const kept = lifetime === "live" ? memory : { history: memory.history };
  return { json: { version: FORMAT_VERSION, ...kept } };
}

/** Returns the labels of the windows of `desk`, most recently focused first. */
export function historyLabels(desk: Desk): string[] {
  const labels = new Map(desk.windows.map(({ id, label }) => [id, label]));
  return commitFocus(desk).history.map((id) => labels.get(id)!);
}

/** Sorts the history by `labels`, after any window that is newer, and focuses accordingly. */
export function restoreHistory(desk: Desk, labels: readonly string[]): Desk {
  const ranks = new Map(desk.windows.map(({ id, label }) => [id, labels.indexOf(label)]));
  const history = desk.history.toSorted((a, b) => ranks.get(a)! - ranks.get(b)!);
  return refocus({ ...desk, history, focus: 0 });
}
