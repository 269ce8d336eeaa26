import type { XmlNode } from "../../config/xml.ts";

/** A file cannot hold these characters, so they must not tell it from what was written to it. */
function isLostInFiles(code: number): boolean {
  return code < 0x20 || (code >= 0x7f && code <= 0x9f) || code >= 0xfffd;
}

/** Returns a 64-bit hash of the elements and attributes of `nodes`. It is not cryptographic. */
export function digest(nodes: readonly XmlNode[]): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  const mix = (code: number): void => {
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ code, 0x85ebca6b);
  };
  const add = (text: string): void => {
    mix(text.length);
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      mix(isLostInFiles(code) ? 0 : code);
    }
  };
  const visit = ({ type, attrs, children }: XmlNode): void => {
    add(type);
    for (const name of Object.keys(attrs).sort()) {
      add(name);
      add(attrs[name]!.toWellFormed());
    }
    mix(~children.length);
    children.forEach(visit);
  };
  nodes.forEach(visit);
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
}
