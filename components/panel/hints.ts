/** Chooses what the panel hints at. */
import { spellKeys } from "../base/keys/spelling.ts";
import type { KeyPath, KeyTree } from "../base/reports/keys.ts";
import type { Theme } from "../base/theme.ts";
import { type Span, spansWidth } from "../base/widgets/spans.ts";
import type { Hints } from "./items.ts";
import type * as KeyLines from "./key_lines.ts";

export interface Situation {
  readonly theme: Theme;
  /** What the global key is called. */
  readonly global: string;
  readonly tree: KeyTree;
  readonly path?: KeyPath;
  /** The key that ends lock mode, while that is on. */
  readonly unlock?: string;
  /** The user is new, or faces an empty screen. */
  readonly lost: boolean;
  /** Nothing until it has loaded. */
  keyLines(): typeof KeyLines | undefined;
}

export function hintsFor({ theme, global, tree, path, unlock, lost, keyLines }: Situation): Hints {
  const one = (key: string | undefined, does: string) => (room: number): Span[] => {
    const spans: Span[] = [[key ?? "", theme.accent], [` ${does}`, theme.muted]];
    return key && spansWidth(spans) <= room ? spans : [];
  };
  if (unlock) return { urgent: true, fit: one(unlock, "unlock"), command: ["lock", "off"] };
  if (path?.next.length) {
    return { urgent: true, fit: (room) => keyLines()?.nextKeys(path, global, theme, room) ?? [] };
  }
  const command = ["help"];
  if (lost) {
    return {
      urgent: true,
      fit: (room) => keyLines()?.firstKeys(tree, global, theme, room) ?? [],
      command,
    };
  }
  const keys = tree.bindings.find(({ command }) => command === "help")?.chords;
  return { urgent: false, fit: one(keys && spellKeys(keys, global), "help"), command };
}
