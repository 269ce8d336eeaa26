import { cleanText } from "../../terminal/cells/text.ts";
import { attempt } from "../base/files/errors.ts";
import { FileError, type FileSystem } from "../base/sessions/file_system.ts";
import type { ListItem } from "../base/widgets/list.ts";
import { type Look, rowsOf } from "./entries.ts";

const MOST_BYTES = 32 * 1024;
const MOST_LINES = 300;
const LONGEST_LINE = 400;
const UNITS = ["B", "KiB", "MiB", "GiB", "TiB"];

/** A glance into a file or folder. */
export interface Preview {
  /** Its size and the like, or why it cannot be shown. */
  readonly facts: string;
  readonly lines: readonly ListItem[];
  /** The lines are a file's. */
  readonly numbered?: boolean;
}

/** Returns `3 items`. */
export function itemCount(count: number): string {
  return `${count} item${count === 1 ? "" : "s"}`;
}

function sizeText(size: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(size || 1) / 10));
  return `${(size / 1024 ** power).toFixed(power ? 1 : 0)} ${UNITS[power]}`;
}

async function look(
  files: FileSystem,
  path: string,
  options: Readonly<{ hidden: boolean; look: Look }>,
): Promise<Preview> {
  const { type, size, writeable } = await files.status(path);
  const access = writeable ? "" : ", read-only";
  if (type === "directory") {
    const rows = await rowsOf(files, path, options);
    const lines = rows.slice(0, MOST_LINES);
    return { facts: itemCount(rows.length) + access, lines };
  }
  // What /proc and /sys claim to be empty may block a reader, or lose what is read.
  const bytes = size || type !== "file" ? await files.read(path, 0, MOST_BYTES) : new Uint8Array();
  if (bytes.includes(0)) return { facts: `${sizeText(size)}, binary${access}`, lines: [] };
  const text = new TextDecoder().decode(bytes, { stream: true }).replace(/\n$/, "");
  const lines = (text ? text.split("\n", MOST_LINES) : [])
    .map((line) => ({ text: cleanText(line.replaceAll("\t", "    "), LONGEST_LINE) }));
  return { facts: sizeText(size) + access, lines, numbered: true };
}

/** Reads the start of a file or folder. A failure is a preview too. */
export async function previewOf(...args: Parameters<typeof look>): Promise<Preview> {
  const result = await attempt(look(...args));
  return result instanceof FileError ? { facts: result.reason, lines: [] } : result;
}
