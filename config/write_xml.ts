import XmlBuilder from "npm:fast-xml-builder@^1.3.2";
import type { XmlNode } from "./xml.ts";

const NAMES: Record<string, string> = { "<": "lt", ">": "gt", "&": "amp", '"': "quot" };
/** XML cannot hold these even as references, and on a terminal some would act. */
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]/g;

function escape(text: string, special: RegExp): string {
  return text.toWellFormed().replace(FORBIDDEN, "\ufffd")
    .replace(special, (char) => `&${NAMES[char] ?? `#${char.charCodeAt(0)}`};`);
}

function ordered({ type, attrs, children, text }: XmlNode): Record<string, unknown> {
  const escaped: Record<string, string> = {};
  for (const [name, value] of Object.entries(attrs)) {
    // The arrow in a label stays readable.
    if (value !== undefined) escaped[`@${name}`] = escape(value, /[<&"\t\n\r]|(?<! -)>/g);
  }
  const hasText = children.length ? text.trim() : text;
  const own = hasText ? [{ "#text": escape(text, /[<>&\r]/g) }] : [];
  return { [type]: [...own, ...children.map(ordered)], ":@": escaped };
}

/** Returns `node` as an indented document that ends in a newline. */
export function writeXml(node: XmlNode): string {
  const builder = new XmlBuilder({
    preserveOrder: true,
    format: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    suppressEmptyNode: true,
    suppressBooleanAttributes: false,
    processEntities: false,
    maxNestedTags: 1000,
  });
  return `${builder.build([ordered(node)]).trimStart()}\n`;
}
