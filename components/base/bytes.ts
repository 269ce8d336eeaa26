/**
 * Text that may hold bytes which are not UTF-8. Such a byte stands in a string as the lone
 * surrogate U+DC00 + byte, so that decoding and encoding again changes nothing.
 */

const ESCAPE_BASE = 0xdc00;
const ESCAPES = /([\udc80-\udcff]+)/u;
const encoder = new TextEncoder();
const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Returns the string that stands for `byte`. */
export function byteChar(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte);
}

/** Returns `parts` as one array. */
export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function encodeText(text: string): Uint8Array {
  if (text.isWellFormed()) return encoder.encode(text);
  return concatBytes(
    text.split(ESCAPES).map((part, index) =>
      index % 2 ? Uint8Array.from(part, (char) => char.charCodeAt(0)) : encoder.encode(part)
    ),
  );
}

/** The length of the well-formed UTF-8 character at `at`, or 0 (Unicode, table 3-7). */
function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const low = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const high = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= low && bytes[at + 1] <= high)) return 0;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

export function decodeText(bytes: Uint8Array): string {
  try {
    return strict.decode(bytes);
  } catch {
    let text = "";
    let start = 0;
    for (let at = 0; at < bytes.length;) {
      const length = characterLength(bytes, at);
      if (length === 0) {
        if (start < at) text += strict.decode(bytes.subarray(start, at));
        text += byteChar(bytes[at]);
        start = at + 1;
      }
      at += length || 1;
    }
    return text + strict.decode(bytes.subarray(start));
  }
}
