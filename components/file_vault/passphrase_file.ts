import { readBounded } from "../../config/text_file.ts";
import { decodeText } from "../base/bytes.ts";

/** Returns what a file or pipe holds, less one line end at its end. Throws a `Problem`. */
export function readPassphraseFile(path: string): string {
  return decodeText(readBounded(path)).replace(/\r?\n$/, "");
}
