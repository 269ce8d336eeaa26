/** What the layouter tells of its keys: to the event filter, the hints, the switcher and help. */
import { element, type XmlNode } from "../../../config/xml.ts";
import { type Binding, EMPTY_TREE, type KeyNode } from "../keys/press_tree.ts";
import type { ReportType } from "../report.ts";

/** A binding, with the chords that lead to it. */
export interface ListedBinding extends Binding {
  /** Such as `["KEY_SCREEN", "m", "1"]`, or `["alt+h"]` for a direct shortcut. */
  readonly chords: readonly string[];
  /** It fires when this key comes up after those chords. */
  readonly release?: string;
  readonly repeat: boolean;
}

export interface KeyTree {
  readonly root: KeyNode;
  /** Every binding, the user's first. */
  readonly bindings: readonly ListedBinding[];
}

function bindingXml(type: string, { action, target, command }: Binding, more = {}): XmlNode {
  return element(type, { ...more, action, target, command });
}

/** The live press tree. */
export const KEY_TREE: ReportType<KeyTree> = {
  name: "key_tree",
  empty: { root: EMPTY_TREE, bindings: [] },
  toXml: ({ bindings }) =>
    element(
      "key_tree",
      {},
      bindings.map(({ chords, release, repeat, ...binding }) =>
        bindingXml("binding", binding, { keys: chords.join(" "), release, repeat })
      ),
    ),
};

/** A chord that is possible next. */
export interface NextChord {
  readonly chord: string;
  /** Empty if it only leads to further chords. */
  readonly bindings: readonly Binding[];
  readonly repeat: boolean;
  /** The chords that can follow it. */
  readonly next: readonly NextChord[];
}

/** A key sequence under way. */
export interface KeyPath {
  /** The global key is really `held`, the `prefix` holds it, or it is a `direct` shortcut. */
  readonly mode: "held" | "prefix" | "direct";
  /** The chords that `next` follows, such as `["KEY_SCREEN", "m"]`. */
  readonly chords: readonly string[];
  /** What to hint at. Empty where hints would be in the way, as after a plain direct shortcut. */
  readonly next: readonly NextChord[];
  /** The latest binding that a chord of this sequence has fired. Each firing is a new object. */
  readonly fired?: Binding;
  /** That binding repeats: after the prefix, only repeating chords are possible now. */
  readonly repeating: boolean;
}

/** Where the user is in the press tree; absent while the global key is up. */
export const KEY_PATH: ReportType<KeyPath | undefined> = {
  name: "key_path",
  empty: undefined,
  toXml: (path) =>
    element("key_path", { mode: path?.mode, keys: path?.chords.join(" ") }, [
      ...(path?.fired ? [bindingXml("fired", path.fired)] : []),
      ...(path?.next ?? []).map(({ chord, bindings, repeat }) =>
        bindingXml("next", bindings[0] ?? {}, { key: chord, repeat })
      ),
    ]),
};
