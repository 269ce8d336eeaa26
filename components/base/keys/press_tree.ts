/**
 * The layouter's tree of `<press>` and `<release>` nodes, in a normal form: equal siblings are one
 * node, the user's nodes are laid over the built-in ones, and Shift, Ctrl and Alt are part of the
 * chords below them. So `shift+tab` and its nested form are the same node.
 */
import { readBool, readWord } from "../../../config/values.ts";
import { childrenOf, type XmlNode } from "../../../config/xml.ts";
import { foldShift } from "../../../terminal/keys/chord.ts";
import { SUPER } from "../../../terminal/keys/event.ts";
import { modOfKey } from "../../../terminal/keys/names.ts";
import { type KeyPattern, readPattern, releaseOf, spell } from "./pattern.ts";

/** What a key does: a layouter action, with its target if it takes one, or a command line. */
export type Binding = Readonly<{ action?: string; target?: string; command?: string }>;

/** A place in the tree. */
export interface KeyNode {
  /** The canonical chord, such as `t`, `shift+tab` or `BTN_LEFT`; `KEY_SCREEN` for the global key. */
  readonly chord: string;
  /** Each way in which the place was written: by key name, or by character. */
  readonly patterns: readonly KeyPattern[];
  /** In document order. */
  readonly bindings: readonly Binding[];
  readonly repeat: boolean;
  /** The user has bound or unbound this place. */
  readonly own: boolean;
  /** Lets a direct shortcut through to a focused window whose title matches. */
  readonly passTitle?: string;
  readonly presses: readonly KeyNode[];
  readonly releases: readonly KeyNode[];
}

/** An element, with the modifiers that the elements around it add to its key. */
type Source = Readonly<{ pattern: KeyPattern; xml: XmlNode; inherited: number }>;

const GLOBAL_KEY: KeyPattern = { name: "KEY_SCREEN", mods: 0 };

/** Returns the bit of a Shift, Ctrl or Alt pattern, else 0. */
export function modOfPattern({ name }: KeyPattern): number {
  return name ? modOfKey(name) & ~SUPER : 0;
}

/** Returns the presses in `parent`, with those that are nested in a modifier beside it. */
function pressesIn(parent: XmlNode, held: number, belowGlobal: boolean): Source[] {
  return childrenOf(parent, "press").flatMap((xml): Source[] => {
    const written = readPattern(xml.attrs.key);
    if (!written) return [];
    const mods = (held | written.mods) & ~SUPER;
    if (written.name === "KEY_SCREEN") return [{ pattern: GLOBAL_KEY, xml, inherited: mods }];
    if (written.mods & SUPER && !belowGlobal) {
      const around = { ...xml, attrs: {}, children: [xml] };
      return [{ pattern: GLOBAL_KEY, xml: around, inherited: held }];
    }
    const pattern = written.name ? { ...written, mods } : foldShift(written.code!, mods);
    const source = { pattern, xml, inherited: 0 };
    const mod = modOfPattern(written);
    return mod ? [source, ...pressesIn(xml, mods | mod, belowGlobal)] : [source];
  });
}

function releasesIn(parent: XmlNode): Source[] {
  return childrenOf(parent, "release").flatMap((xml): Source[] => {
    const written = readPattern(xml.attrs.key);
    return written ? [{ pattern: releaseOf(written), xml, inherited: 0 }] : [];
  });
}

function bindingsOf({ xml: { attrs } }: Source): Binding[] {
  const action = readWord(attrs.action);
  const { target, command } = attrs;
  return [
    ...(action && action !== "none"
      ? [target === undefined ? { action } : { action, target }]
      : []),
    ...(command?.trim() ? [{ command }] : []),
  ];
}

/** Makes one node of each place's elements, and leaves out those that can do nothing. */
function merge(sources: readonly Source[], belowGlobal: boolean): KeyNode[] {
  return [...Map.groupBy(sources, ({ pattern }) => spell(pattern))]
    .map(([chord, equals]) => nodeOf(chord, equals, belowGlobal))
    .filter((node) => node.bindings.length + node.presses.length + node.releases.length > 0);
}

function nodeOf(chord: string, all: readonly Source[], belowGlobal: boolean): KeyNode {
  const global = chord === "KEY_SCREEN";
  const modifier = modOfPattern(all[0].pattern) !== 0;
  const users = all.filter(({ xml }) => !xml.builtIn);
  const bound = users.some(({ xml }) => (xml.attrs.action ?? xml.attrs.command) !== undefined);
  // A built-in action would otherwise fire on the way into the user's chords below it.
  const own = bound || (!global && users.some(({ xml }) => childrenOf(xml, "press").length > 0));
  const winners = own ? users : all;
  const bindings = winners.flatMap(bindingsOf);

  // A Genode config restates `next_window` without `repeat`, and must not lose it by that.
  const actions = new Set(bindings.flatMap(({ action }) => action ?? []));
  const alike = all.filter(({ xml }) =>
    !own || !xml.builtIn || actions.has(readWord(xml.attrs.action) ?? "")
  );
  const repeat = alike.map(({ xml }) => readBool(xml.attrs.repeat)).find((r) => r !== undefined);
  const below = belowGlobal || global;
  const pressParents = modifier ? [] : bound && !global ? users : all;
  const releaseParents = global || actions.size > 0 ? all : winners;
  const patterns = new Map(winners.map(({ pattern }) => [pattern.name ?? pattern.code, pattern]));
  return {
    chord,
    patterns: [...patterns.values()],
    bindings,
    repeat: repeat ?? false,
    own,
    passTitle: winners.find(({ xml }) => xml.attrs.pass_title)?.xml.attrs.pass_title,
    presses: merge(pressParents.flatMap((s) => pressesIn(s.xml, s.inherited, below)), below),
    releases: merge(releaseParents.flatMap(({ xml }) => releasesIn(xml)), below),
  };
}

/** The root of a tree without bindings. */
export const EMPTY_TREE: KeyNode = {
  chord: "",
  patterns: [],
  bindings: [],
  repeat: false,
  own: false,
  presses: [],
  releases: [],
};

/** Reads the tree of a layouter's `<config>`. A node with an unknown key is left out. */
export function readPressTree(config: XmlNode): KeyNode {
  return {
    ...EMPTY_TREE,
    presses: merge(pressesIn(config, 0, false), false),
    releases: merge(releasesIn(config), false),
  };
}

/** Returns the node of the global key, if anything is bound to it. */
export function globalNode(root: KeyNode): KeyNode | undefined {
  return root.presses.find(({ chord }) => chord === "KEY_SCREEN");
}
