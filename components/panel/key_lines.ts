/** The panel's line of hints while the global key is down, and for a newcomer. Loaded on first use. */
import { boundNext, essentials, legendOf } from "../base/keys/legend.ts";
import { spellKeys } from "../base/keys/spelling.ts";
import type { KeyPath, KeyTree } from "../base/reports/keys.ts";
import { badge, type Theme } from "../base/theme.ts";
import { hintSpans } from "../base/widgets/box.ts";
import { type Span, spansWidth } from "../base/widgets/spans.ts";

const FIRST_KEYS = 5;

/** Returns `lead` and as many hints as fit. Help, which is the most needed, stands last. */
function fitted(
  lead: Span[],
  hints: readonly [string, string][],
  theme: Theme,
  room: number,
): Span[] {
  for (let count = Math.min(hints.length, room); count > 0; count--) {
    const some = hints.slice(0, count);
    if (some[0][1] === "help") some.push(some.shift()!);
    const spans: Span[] = [...lead, ["  "], ...hintSpans(theme, some)];
    if (spansWidth(spans) <= room) return spans;
  }
  return spansWidth(lead) <= room ? lead : [];
}

/** What the next key can do. */
export function nextKeys(path: KeyPath, prefix: string, theme: Theme, room: number): Span[] {
  const typed = spellKeys(path.chords, path.mode === "held" ? "super" : prefix);
  const hints = essentials(legendOf(boundNext(path.next), theme.glyphs.arrows));
  return fitted([[` ${typed} `, badge(theme.accent)]], hints, theme, room);
}

/** The five keys that matter. */
export function firstKeys(tree: KeyTree, prefix: string, theme: Theme, room: number): Span[] {
  const bound = tree.bindings
    .filter(({ chords, release }) => chords.length === 2 && chords[0] === "KEY_SCREEN" && !release)
    .map((binding) => ({ chord: binding.chords[1], binding }));
  const hints = essentials(legendOf(bound, theme.glyphs.arrows)).slice(0, FIRST_KEYS);
  return fitted([[prefix, theme.accent], [" then", theme.muted]], hints, theme, room);
}
