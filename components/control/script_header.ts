/** The lines such as `#: size 100x30` with which a script says what it runs on. */
import { Problem } from "../../config/problem.ts";
import type { Size } from "../base/geometry.ts";
import { absolute, folderOf, hostPath } from "../base/path.ts";
import { parseChoice, parseSize, parseTimeout, parseVariable } from "./arguments.ts";
import { scriptLines } from "./script_lines.ts";
import { splitWords } from "./words.ts";

/** What a script asks for. */
export interface Header {
  size?: Size;
  /** An absolute path. */
  config?: string;
  timeoutMs?: number;
  readonly env: Record<string, string>;
}

function take(header: Header, line: string, folder: string): void {
  const [name = "", value, ...rest] = splitWords(line).map(({ text }) => text);
  const setting = parseChoice(name, "setting", ["size", "config", "timeout", "env"]);
  if (value === undefined || rest.length > 0) {
    throw new Problem(`${setting} takes one word, quote it if it has spaces`);
  }
  if (setting === "size") header.size = parseSize(value);
  if (setting === "config") header.config = hostPath(value, folder);
  if (setting === "timeout") header.timeoutMs = parseTimeout(value);
  if (setting !== "env") return;
  const [variable, text] = parseVariable(value);
  header.env[variable] = text;
}

/** Reads the settings before a script's first command. A pipe, which is read once, has none. */
export async function readHeader(file: string): Promise<Header> {
  const header: Header = { env: {} };
  if (!Deno.statSync(file).isFile) return header;
  let line = 0;
  for await (const text of scriptLines(Deno.openSync(file).readable, file)) {
    line++;
    if (!/^\s*(#|$)/.test(text)) break;
    if (!/^#:\s/.test(text)) continue;
    try {
      take(header, text.slice(2), folderOf(absolute(file, Deno.cwd())));
    } catch (error) {
      throw error instanceof Problem ? new Problem(error.message, { file, line }) : error;
    }
  }
  return header;
}
