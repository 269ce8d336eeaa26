import { causeOf, Problem } from "./problem.ts";

/** The most that a config, a rules file or a script may hold. */
export const MOST_BYTES = 4 * 1024 * 1024;

/** The error for a file past `MOST_BYTES`. */
export function tooLarge(file: string): Problem {
  return new Problem("it is larger than the limit of 4 MiB, make it smaller", { file, line: 1 });
}

/** Tells UTF-16 by its byte order mark, or by the zero bytes that it puts beside ASCII. */
export function utf16Of(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe || a && b === 0 && c && d === 0) return "utf-16le";
  if (a === 0xfe && b === 0xff || a === 0 && b && c === 0 && d) return "utf-16be";
}

/** Returns the text of a file as people save them: with any BOM dropped, and LF for line ends. */
export function decodeFile(bytes: Uint8Array, file: string, declared = "utf-8"): string {
  if (bytes.length > MOST_BYTES) throw tooLarge(file);
  const encoding = utf16Of(bytes) ?? declared;
  const decode = (fatal: boolean): string =>
    new TextDecoder(encoding, { fatal }).decode(bytes).replace(/\r\n?/g, "\n");
  try {
    return decode(true);
  } catch (error) {
    if (error instanceof RangeError) {
      throw new Problem(`the encoding "${encoding}" is unknown, use UTF-8`, { file, line: 1 });
    }
    const line = decode(false).split("\ufffd", 1)[0].split("\n").length;
    throw new Problem(`the text is not ${encoding.toUpperCase()}, save it as UTF-8`, {
      file,
      line,
    });
  }
}

/** Reads a file, a pipe too, but never more than one chunk past `MOST_BYTES`. */
export function readBounded(path: string, file: string = path): Uint8Array {
  try {
    using handle = Deno.openSync(path);
    let bytes = new Uint8Array(32 * 1024);
    for (let length = 0;;) {
      const count = handle.readSync(bytes.subarray(length));
      if (count === null) return bytes.subarray(0, length);
      length += count;
      if (length > MOST_BYTES) throw tooLarge(file);
      if (length === bytes.length) bytes = new Uint8Array(bytes.buffer.transfer(length * 2));
    }
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem(`cannot read it: ${causeOf(error)}, check the path`, { file });
  }
}
