import { readBounded, utf16Of } from "../../config/text_file.ts";
import { decodeText } from "../base/bytes.ts";

function textOf(bytes: Uint8Array): string {
  // A key file may hold any bytes, so only a byte order mark and sound text make it UTF-16.
  const encoding = bytes[0] + bytes[1] === 0xff + 0xfe ? utf16Of(bytes) : undefined;
  try {
    if (encoding) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch { /* It only began like UTF-16. */ }
  return decodeText(bytes).replace(/^\ufeff/, "");
}

/** Returns what a file or pipe holds, less a byte order mark and one line end. Throws a `Problem`. */
export function readPassphraseFile(path: string): string {
  return textOf(readBounded(path)).replace(/\r?\n$/, "");
}
