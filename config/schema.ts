import { quoted, unknown } from "./nearest.ts";
import { located } from "./problem.ts";
import { readBool, readBytes, readInt, readRgb, readWord } from "./values.ts";
import type { XmlNode } from "./xml.ts";

/** A kind of value, a list of keywords, or a function that returns a complaint. */
export type AttrType =
  | "text"
  | "int"
  | "bool"
  | "bytes"
  | "rgb"
  | readonly string[]
  | ((value: string) => string | undefined);

/** Takes a warning about an element. */
export type Warn = (at: XmlNode, message: string) => void;

/** What an element may hold. `components/NAME/schema.ts` exports that of its config as `SCHEMA`. */
export interface Schema {
  readonly attrs?: Readonly<Record<string, AttrType>>;
  /** Attributes that must be there. */
  readonly required?: readonly string[];
  /** A function gives a schema that nests in itself, or that depends on the child. */
  readonly children?: Readonly<Record<string, Schema | ((node: XmlNode) => Schema)>>;
  /** Anything goes inside. */
  readonly open?: boolean;
  /** Further checks, such as of names that must exist. */
  check?(node: XmlNode, warn: Warn): void;
}

/** The attributes by which a policy selects labels. */
export const SELECTORS = { label: "text", label_prefix: "text", label_suffix: "text" } as const;

const KINDS = {
  int: [readInt, "a whole number"],
  bool: [readBool, '"yes" or "no"'],
  bytes: [readBytes, 'a size such as "64M"'],
  rgb: [readRgb, 'a colour such as "#4080ff"'],
} as const;

function complaint(name: string, value: string, type: AttrType): string | undefined {
  if (type === "text") return;
  if (typeof type === "function") return type(value);
  if (typeof type !== "string") {
    return type.includes(readWord(value)!) ? undefined : unknown(name, value, type);
  }
  const [read, wanted] = KINDS[type];
  if (read(value) === undefined) return `${name}=${quoted(value)} is ignored, use ${wanted}`;
}

/** More than this many warnings help nobody, and each costs a search for the nearest name. */
const MOST_WARNINGS = 100;
/** Thrown through a schema's own checks, to end them there. */
const ENOUGH = Symbol();

/** Returns a warning, with file and line, for each thing in `root` that `schema` does not know. */
export function validate(root: XmlNode, schema: Schema): string[] {
  const warnings: string[] = [];
  const warn: Warn = (at, message) => {
    if (!at.builtIn && warnings.push(located(at, message)) === MOST_WARNINGS) throw ENOUGH;
  };
  const visit = (node: XmlNode, schema: Schema): void => {
    if (schema.open) return;
    const { attrs = {}, children = {}, required = [] } = schema;
    const stranger = (kind: string, name: string, known: object): string =>
      Object.keys(known).length
        ? unknown(kind, name, Object.keys(known))
        : `<${node.type}> takes no ${kind}, remove ${quoted(name)}`;
    for (const [name, value] of Object.entries(node.attrs)) {
      const message = Object.hasOwn(attrs, name)
        ? complaint(name, value!, attrs[name])
        : stranger("attribute", name, attrs);
      if (message) warn(node, message);
    }
    for (const name of required) {
      if (node.attrs[name] === undefined) warn(node, `<${node.type}> is ignored, add ${name}="…"`);
    }
    for (const child of node.children) {
      const inner = Object.hasOwn(children, child.type) ? children[child.type] : undefined;
      if (!inner) warn(child, stranger("element", child.type, children));
      else visit(child, typeof inner === "function" ? inner(child) : inner);
    }
    schema.check?.(node, warn);
  };
  try {
    visit(root, schema);
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  return warnings;
}
