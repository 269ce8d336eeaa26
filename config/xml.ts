import type { Place } from "./problem.ts";

/** An XML element. One that was read from a file knows its place there. */
export interface XmlNode extends Place {
  readonly type: string;
  readonly attrs: Readonly<Record<string, string | undefined>>;
  readonly children: readonly XmlNode[];
  /** The text directly inside, with entities decoded. */
  readonly text: string;
  /** All between the tags, as written; absent for a self-closing element. */
  readonly raw?: string;
  /** It comes from the built-in config, not from the user's. */
  readonly builtIn?: boolean;
}

/** Attribute values for `element()`. */
export type XmlAttrs = Readonly<Record<string, string | number | boolean | undefined>>;

/** Builds an element. True becomes `yes`; false and undefined attributes are left out. */
export function element(
  type: string,
  values: XmlAttrs = {},
  content: readonly XmlNode[] | string = [],
): XmlNode {
  const attrs: Record<string, string> = {};
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && value !== false) attrs[name] = value === true ? "yes" : `${value}`;
  }
  return typeof content === "string"
    ? { type, attrs, children: [], text: content }
    : { type, attrs, children: content, text: "" };
}

/** Returns the children of the given types, in document order. */
export function childrenOf(node: XmlNode | undefined, ...types: string[]): XmlNode[] {
  return node?.children.filter((child) => types.includes(child.type)) ?? [];
}

/** Returns the first child of a type. */
export function childOf(node: XmlNode | undefined, type: string): XmlNode | undefined {
  return node?.children.find((child) => child.type === type);
}

/** Whether two elements say the same, wherever they were written. */
export function sameXml(a: XmlNode | undefined, b: XmlNode | undefined): boolean {
  if (a === b) return true;
  if (!a || !b || a.type !== b.type || a.children.length !== b.children.length) return false;
  const names = Object.keys(a.attrs);
  return (a.children.length ? a.text.trim() === b.text.trim() : a.text === b.text) &&
    names.length === Object.keys(b.attrs).length &&
    names.every((name) => a.attrs[name] === b.attrs[name]) &&
    a.children.every((child, index) => sameXml(child, b.children[index]));
}
