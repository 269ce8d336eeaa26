/** The press tree as hints and help show it. */
import { type KeyNode, modOfPattern } from "../base/keys/press_tree.ts";
import type { ListedBinding, NextChord } from "../base/reports/keys.ts";

/** Returns every binding at and below `node`, to which `chords` and perhaps a `release` lead. */
export function listBindings(
  node: KeyNode,
  chords: readonly string[] = [],
  release?: string,
): ListedBinding[] {
  return [
    ...node.bindings.map((binding) => ({ ...binding, chords, release, repeat: node.repeat })),
    ...node.presses.flatMap((child) => listBindings(child, [...chords, child.chord])),
    ...node.releases.flatMap((child) => listBindings(child, chords, child.chord)),
  ];
}

/** Returns the chords that can follow `nodes`. A bare modifier is no chord. */
export function nextChords(nodes: readonly KeyNode[]): NextChord[] {
  return nodes.flatMap(({ presses }) => presses)
    .filter(({ patterns }) => !modOfPattern(patterns[0]))
    .map((node) => {
      const { chord, bindings, repeat } = node;
      return { chord, bindings, repeat, next: nextChords([node]) };
    });
}
