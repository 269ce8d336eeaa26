/** How compilers, test runners and people write places in files and on the web. */

/** Where a link leads. */
export type Target =
  | Readonly<{ kind: "file"; path: string; line?: number; column?: number }>
  | Readonly<{ kind: "url"; url: string }>;

/** A link in a line of text, from index `start` up to `end`. */
export type TextLink = Readonly<{ start: number; end: number; target: Target }>;

const PATH = String.raw`[\p{L}\p{N}\p{M}_.+@%~/-]`;
/** Starting only where a word does keeps the search linear in the line. */
const WORD = String.raw`(?<!${PATH})(${PATH}{1,1024})`;
const NUMBER = String.raw`(\d{1,9})(?!\d)`;

const URL_FORM = /(?<![a-z])(?:https?|ftps?|ssh|git|file):\/\/[^\s<>"'`│]+/giu;
/** Each captures a path, a line and perhaps a column. Earlier forms win where two overlap. */
const PLACE_FORMS = [
  String.raw`(?<=File ")([^"<][^"]{0,1023})", line ${NUMBER}`,
  String.raw`(?<=['"])([^'"\s:]{1,512}(?: [^'"\s:]{1,512}){1,8}):${NUMBER}(?::${NUMBER})?(?=['"])`,
  String.raw`${WORD}:${NUMBER}(?::${NUMBER})?`,
  String.raw`${WORD}\(${NUMBER}(?:, ?${NUMBER})?\)(?= ?:)`,
  String.raw`${WORD}\(${NUMBER}, ?${NUMBER}\)`,
  String.raw`${WORD}:? line ${NUMBER}`,
].map((source) => new RegExp(source, "gu"));

/** Tells `main.c:3` and `Makefile:3` from `12:30`, `127.0.0.1:80` and `error:3`. */
function looksLikeFile(path: string, exists?: (path: string) => boolean): boolean {
  if (!/\p{L}/u.test(path) || path.endsWith("/")) return false;
  return /\/|\.\p{L}[\p{L}\p{N}_+]*$|^\p{Lu}\p{L}*file$/u.test(path) || exists?.(path) === true;
}

/** Leaves out the punctuation and the closing brackets of the sentence around an address. */
function trimUrl(url: string): string {
  const count = (char: string): number => url.split(char).length;
  const surplus: Record<string, number> = {
    ")": count(")") - count("("),
    "]": count("]") - count("["),
    "}": count("}") - count("{"),
  };
  let end = url.length;
  while (".,;:!?".includes(url[end - 1]) || surplus[url[end - 1]]-- > 0) end--;
  return url.slice(0, end);
}

function fileTarget(path: string, line?: string, column?: string): Target {
  return {
    kind: "file",
    path,
    line: line === undefined ? undefined : Number(line),
    column: column === undefined ? undefined : Number(column),
  };
}

/** Returns where an address leads: a `file:` URL to its file, any other to itself. */
export function targetOf(url: string): Target {
  const parts = /^file:(?:\/\/[^/]*)?(\/.*?)(?:(?::|#L?)(\d{1,9})(?::(\d{1,9}))?)?$/i.exec(url);
  if (!parts) return { kind: "url", url };
  let path = parts[1];
  try {
    path = decodeURIComponent(path);
  } catch {
    // A stray percent sign is then part of the name.
  }
  return fileTarget(path, parts[2], parts[3]);
}

/** Finds the links in a line, in order. `exists` vouches for names that do not look like files. */
export function linksInText(text: string, exists?: (path: string) => boolean): TextLink[] {
  const links: TextLink[] = [];
  const taken = new Uint8Array(text.length);
  const add = (start: number, length: number, target: Target): void => {
    const end = start + length;
    if (taken.subarray(start, end).includes(1)) return;
    taken.fill(1, start, end);
    links.push({ start, end, target });
  };
  for (const match of text.matchAll(URL_FORM)) {
    const url = trimUrl(match[0]);
    if (url.includes("://") && !url.endsWith("://")) add(match.index, url.length, targetOf(url));
  }
  for (const [index, form] of PLACE_FORMS.entries()) {
    for (const { 0: whole, 1: path, 2: line, 3: column, index: start } of text.matchAll(form)) {
      // What a Python traceback names is a file, whatever it looks like.
      if (index > 0 && !looksLikeFile(path, exists)) continue;
      add(start, whole.length, fileTarget(path, line, column));
    }
  }
  return links.sort((a, b) => a.start - b.start);
}

/** Returns a target as text: the address, or `PATH:LINE:COLUMN` as `edit` takes it. */
export function targetText(target: Target): string {
  if (target.kind === "url") return target.url;
  return [target.path, target.line, target.column].filter((part) => part !== undefined).join(":");
}
