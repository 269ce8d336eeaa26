/** Reads tar archives: ustar, with the long names of GNU and of pax. */
import { decodeText } from "../bytes.ts";
import { absolute } from "../path.ts";
import { fileError } from "./errors.ts";

/** A member of an archive. Its path is absolute, and no `..` leads out of the archive. */
export type Member = Readonly<{
  path: string;
  kind: "file" | "directory" | "symlink" | "hard link";
  bytes: Uint8Array;
  target: string;
}>;

const BLOCK = 512;
const CHECKSUM = { at: 148, length: 8 };
const KINDS: Readonly<Record<string, Member["kind"]>> = {
  "": "file",
  0: "file",
  7: "file",
  1: "hard link",
  2: "symlink",
  5: "directory",
};

function text(bytes: Uint8Array, at = 0, length = bytes.length): string {
  return decodeText(bytes.subarray(at, at + length)).split("\0", 1)[0];
}

function isSound(header: Uint8Array): boolean {
  const { at, length } = CHECKSUM;
  const sum = header.reduce((sum, byte, i) => sum + (i >= at && i < at + length ? 0x20 : byte), 0);
  return sum === parseInt(text(header, at, length), 8);
}

/** Yields the members of the archive called `name`. Throws a `FileError` where it is damaged. */
export function* membersOf(archive: Uint8Array, name: string): Generator<Member> {
  /** What earlier headers said about the next member. */
  let long: Record<string, string | undefined> = {};
  for (let at = 0; archive[at];) {
    const header = archive.subarray(at, at += BLOCK);
    const size = parseInt(text(header, 124, 12), 8);
    if (!isSound(header) || !(size >= 0 && at + size <= archive.length)) {
      throw fileError("Unavailable", name, "it is no whole, uncompressed tar archive");
    }
    const bytes = archive.subarray(at, at + size);
    at += Math.ceil(size / BLOCK) * BLOCK;
    const flag = text(header, 156, 1);
    if (flag === "L" || flag === "K") long[flag === "L" ? "path" : "linkpath"] = text(bytes);
    else if (flag === "x") {
      for (const [, key, value] of text(bytes).matchAll(/^\d+ (\w+)=(.*)$/gm)) long[key] = value;
    } else {
      const prefix = text(header, 257, 6) === "ustar" ? text(header, 345, 155) : "";
      const path = absolute(long.path ?? `${prefix}/${text(header, 0, 100)}`);
      const target = long.linkpath ?? text(header, 157, 100);
      if (KINDS[flag] && path !== "/") yield { path, kind: KINDS[flag], bytes, target };
      long = {};
    }
  }
}
