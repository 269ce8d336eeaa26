/**
 * Text that may hold bytes which are not UTF-8. Such a byte stands in a string as the lone
 * surrogate U+DC00 + byte, so that decoding and encoding again changes nothing.
 */

const ESCAPE_BASE = 0xdc00;
const REPLACEMENT = 0xfffd;
const MOST_ARGUMENTS = 8192;
/** For a key's few characters, the call into the runtime costs more than encoding them here. */
const SHORT_TEXT = 16;
const shortBytes = new Uint8Array(SHORT_TEXT * 3);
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
  if (text.length > SHORT_TEXT && text.isWellFormed()) return encoder.encode(text);
  const bytes = text.length > SHORT_TEXT ? new Uint8Array(text.length * 3) : shortBytes;
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    let code = text.codePointAt(at)!;
    if (code < 0x80 || code >= ESCAPE_BASE + 0x80 && code <= ESCAPE_BASE + 0xff) {
      bytes[length++] = code;
      continue;
    }
    if (code > 0xffff) at++;
    else if (code >= 0xd800 && code < 0xe000) code = REPLACEMENT;
    let rest = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes[length++] = 0xff80 >> rest | code >> 6 * rest;
    while (rest--) bytes[length++] = 0x80 | code >> 6 * rest & 0x3f;
  }
  return bytes.slice(0, length);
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

/** Builds the string from code units, since binary data would take a decoder call for each few bytes. */
function decodeMixed(bytes: Uint8Array): string {
  let text = "";
  const units: number[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = characterLength(bytes, at);
    let code = bytes[at++];
    if (length === 0) code += ESCAPE_BASE;
    if (length > 1) code &= 0x7f >> length;
    for (let i = 1; i < length; i++) code = code << 6 | bytes[at++] & 0x3f;
    if (code > 0xffff) units.push(0xd7c0 + (code >> 10), 0xdc00 | code & 0x3ff);
    else units.push(code);
    if (units.length < MOST_ARGUMENTS && at < bytes.length) continue;
    text += String.fromCharCode.apply(null, units);
    units.length = 0;
  }
  return text;
}

export function decodeText(bytes: Uint8Array): string {
  try {
    return strict.decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/** Whether two arrays hold the same bytes. */
export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
