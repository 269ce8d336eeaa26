/** Key bindings in words, for the panel, the hints, the palette and help. */
import { ACTIONS, isAction } from "../actions.ts";
import type { Binding } from "./press_tree.ts";
import type { NextChord } from "../reports/keys.ts";

/** Keys that do one thing, or one thing in several directions. */
export interface LegendEntry {
  /** Alternatives, each for one chord or a family: `v`, `hjkl`, `ctrl+←↓↑→`, `1-9`. */
  readonly keys: readonly string[];
  readonly does: string;
}

/** A chord, after whatever leads to it, and what it fires. */
export type Bound = Readonly<{ chord: string; binding: Binding }>;

/** Command lines in fewer words than their summaries. Any other stands for itself. */
const COMMANDS: ReadonlyMap<string, string> = new Map(Object.entries({
  "open": "New shell",
  "open --right": "Split right",
  "open --down": "Split down",
  "open --new-screen": "New screen",
  "scratch": "Scratch shell",
  "pick-window": "Pick window",
  "pick-session": "Pick session",
  "switch --last": "Last session",
  "name-screen": "Name screen",
  "copy-mode": "Copy mode",
  "copy-mode --page-up": "Scroll back",
  "search": "Search history",
  "paste-clipboard": "Paste",
  "pick-link": "Pick link",
  "edit-history": "Edit history",
  "edit": "Text area",
  "files": "Files",
  "log": "Log",
  "palette": "Palette",
  "help": "Help",
  "rename": "Rename",
  "xray": "X-ray",
  "sync": "Type in all",
  "lock on": "Lock keys",
  "detach": "Detach",
  "quit --ask": "Quit",
}));

/** What one line of hints has room for, the most needed first. */
const ESSENTIALS: ReadonlyMap<string, string> = new Map(Object.entries({
  "Help": "help",
  "New shell": "new",
  "Focus": "focus",
  "Close window": "close",
  "Detach": "detach",
  "Split right": "right",
  "Split down": "down",
  "Maximize": "zoom",
  "Float or tile": "float",
  "Palette": "palette",
  "Go to screen": "screen",
  "Copy mode": "copy",
}));

const DIRECTIONS = ["left", "down", "up", "right"];

/** Returns what a binding does, in a few words. */
export function describe({ action = "", target, command }: Binding): string {
  if (command !== undefined) return COMMANDS.get(command.trim()) ?? command;
  const summary = isAction(action) ? ACTIONS[action].summary.replace(/ or restore$/, "") : action;
  return target === undefined ? summary : `${summary} ${target.replace(/^screen_/, "")}`;
}

/** Spells one chord for each direction as one word, if they differ only in their last key. */
function spellFamily(chords: readonly string[], arrows: string): string | undefined {
  const parts = chords.map((chord) => /^(.*[+ ])?(.+)$/.exec(chord)!);
  const [lead = ""] = parts[0].slice(1);
  if (parts.some(([, before = ""]) => before !== lead)) return;
  const keys = parts.map(([, , key]) => key);
  if (keys.join() === DIRECTIONS.join()) return lead + (arrows.startsWith("<") ? "arrows" : arrows);
  if (keys.every((key) => key.length === 1)) return lead + keys.join("");
}

/** Replaces `Focus left` … `Focus right` by `Focus`, where their keys can be spelt together. */
function foldDirections(
  entries: Map<string, string[]>,
  does: string,
  arrows: string,
): LegendEntry | undefined {
  const stem = /^(.+) (?:left|down|up|right)$/.exec(does)?.[1];
  const names = DIRECTIONS.map((direction) => `${stem} ${direction}`);
  const lists = names.map((name) => entries.get(name) ?? []);
  if (!lists[0].length || lists.some(({ length }) => length !== lists[0].length)) return;
  const keys = lists[0].map((_, i) => spellFamily(lists.map((list) => list[i]), arrows));
  if (!keys.every((key) => key !== undefined)) return;
  for (const name of names) entries.delete(name);
  return { keys, does: stem! };
}

/** Replaces `Go to screen 1`, `Go to screen 2` … by `Go to screen`, where digit N leads to N. */
function foldDigits(entries: Map<string, string[]>, does: string): LegendEntry | undefined {
  const [, stem, first] = /^(.+) (\d)$/.exec(does) ?? [];
  if (!stem) return;
  const leadsOf = (digit: number): string | undefined => {
    const chords = entries.get(`${stem} ${digit}`);
    if (!chords?.every((chord) => new RegExp(`(^|[+ ])${digit}$`).test(chord))) return;
    return chords.map((chord) => chord.slice(0, -1)).join("\n");
  };
  const leads = leadsOf(Number(first));
  let last = Number(first);
  while (leads !== undefined && last < 9 && leadsOf(last + 1) === leads) last++;
  if (last === Number(first)) return;
  for (let digit = Number(first); digit <= last; digit++) entries.delete(`${stem} ${digit}`);
  return { keys: leads!.split("\n").map((lead) => `${lead}${first}-${last}`), does: stem };
}

/** Groups bindings by what they do, in their order. `arrows` are the theme's glyphs. */
export function legendOf(bound: readonly Bound[], arrows: string): LegendEntry[] {
  const entries = new Map<string, string[]>();
  for (const { chord, binding } of bound) {
    const does = describe(binding);
    entries.set(does, [...new Set([...entries.get(does) ?? [], chord])]);
  }
  const legend: LegendEntry[] = [];
  for (const [does, keys] of entries) {
    legend.push(
      foldDirections(entries, does, arrows) ?? foldDigits(entries, does) ?? { keys, does },
    );
  }
  return legend;
}

/** Lists what can be typed next, with the chords that take two steps spelt as `m 1`. */
export function boundNext(next: readonly NextChord[], lead = ""): Bound[] {
  return next.flatMap(({ chord, bindings, next }) => [
    ...bindings.map((binding) => ({ chord: lead + chord, binding })),
    ...boundNext(next, `${lead}${chord} `),
  ]);
}

/** Returns the shortest of an entry's alternatives. */
export function shortestKey({ keys }: LegendEntry): string {
  return keys.reduce((best, key) => key.length < best.length ? key : best);
}

/** Returns a key and one word for each entry worth a place in one line, the most needed first. */
export function essentials(legend: readonly LegendEntry[]): [key: string, does: string][] {
  const chosen = [...ESSENTIALS].flatMap(([does, word]): [string, string][] => {
    const entry = legend.find((entry) => entry.does === does);
    return entry ? [[shortestKey(entry), word]] : [];
  });
  return chosen.length
    ? chosen
    : legend.map((entry) => [shortestKey(entry), entry.does.toLowerCase()]);
}
