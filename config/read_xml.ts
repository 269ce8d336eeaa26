import { XMLParser, XMLValidator } from "npm:fast-xml-parser@^5.12.1";
import { messageOf, Problem } from "./problem.ts";
import { decodeFile, MOST_BYTES, tooLarge } from "./text_file.ts";
import type { XmlNode } from "./xml.ts";

/** How deep elements may nest. */
export const MOST_DEPTH = 100;
/** Elements, comments and the like in one file. */
const MOST_ELEMENTS = 20_000;
const MOST_ATTRIBUTES = 100;
const LONGEST_NAME = 100;

/** An entry of the parser's ordered output: one key names the element, `:@` holds attributes. */
type Parsed = Record<string | symbol, unknown>;
type Span = Readonly<{ startIndex: number; endIndex?: number }>;

const SPAN = XMLParser.getMetaDataSymbol() as unknown as symbol;
const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
/** Matches, at a `<`, a comment, CDATA, a declaration or a tag, with quotes respected. */
const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(?!!--|!\[|\?)(?:"[^"]*"|'[^']*'|[^"'<>])*>/y;

/** Decodes XML's own entities. Any other `&` stays, so that `command="a && b"` works. */
function decodeEntities(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(lt|gt|amp|quot|apos|#\d{1,7}|#x[\da-fA-F]{1,6});/g, (whole, name) => {
    if (name[0] !== "#") return ENTITIES[name];
    const code = Number(`0${name.slice(1)}`);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code).toWellFormed() : whole;
  });
}

/** Returns a function from offsets in `text`, asked in rising order, to line numbers. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let next = text.indexOf("\n");
  return (offset) => {
    for (; next >= 0 && next < offset; line++) next = text.indexOf("\n", next + 1);
    return line;
  };
}

/** Says what is wrong with the names in a tag, before any message repeats them. */
function tagFault(tag: string): string | undefined {
  const bare = tag.replace(/"[^"]*"|'[^']*'/g, "");
  if (/[^\P{Cc}\t\n]/u.test(bare)) return "this tag holds a control character, remove it";
  const names = bare.split(/[\s=<>/]+/, MOST_ATTRIBUTES + 4).filter(Boolean);
  if (names.length > MOST_ATTRIBUTES + 1) {
    return `this tag has more attributes than the limit of ${MOST_ATTRIBUTES}, remove some`;
  }
  if (names.some((name) => name.length > LONGEST_NAME)) {
    return `a name in this tag is longer than the limit of ${LONGEST_NAME}, shorten it`;
  }
}

/** Refuses what the library lets pass, or refuses without a line: the document's outline. */
function checkOutline(text: string, file: string): void {
  const fail = (offset: number, message: string): never => {
    throw new Problem(message, { file, line: lineCounter(text)(offset) });
  };
  const open: { name: string; at: number }[] = [];
  let roots = 0;
  let elements = 0;
  for (let end = 0; end < text.length;) {
    const at = text.indexOf("<", end);
    const stray = open.length ? -1 : text.slice(end, at < 0 ? undefined : at).search(/\S/);
    if (stray >= 0) fail(end + stray, "text outside the root element, remove it or comment it out");
    if (at < 0) break;
    if (text.slice(at, at + 9).toUpperCase() === "<!DOCTYPE") {
      fail(at, "a DOCTYPE and its entities are not read, remove it");
    }
    MARKUP.lastIndex = at;
    const tag = MARKUP.exec(text)?.[0] ?? fail(
      at,
      text.startsWith("<!--", at)
        ? "this comment is never closed, add -->"
        : "this tag is never closed, look for a missing quote or > (a plain < is written &lt;)",
    );
    end = at + tag.length;
    if (tag[1] !== "/" && ++elements > MOST_ELEMENTS) {
      fail(at, `there are more elements than the limit of ${MOST_ELEMENTS}, remove some`);
    }
    if (tag[1] === "!" || tag[1] === "?") continue;
    const fault = tagFault(tag);
    if (fault) fail(at, fault);
    const name = /^<\/?\s*([^\s/>]*)/.exec(tag)![1];
    if (tag[1] === "/") {
      const opened = open.pop() ?? fail(at, `</${name}> closes nothing, remove it`);
      if (opened.name === name) continue;
      const line = lineCounter(text)(opened.at);
      fail(at, `</${name}> comes while <${opened.name}> of line ${line} is open, close that first`);
    }
    if (open.length === 0 && roots++) fail(at, "a second root element, put both in one <config>");
    if (open.length === MOST_DEPTH) {
      fail(at, `elements nest deeper than the limit of ${MOST_DEPTH}, flatten them`);
    }
    if (!tag.endsWith("/>")) open.push({ name, at });
  }
  const last = open.pop();
  if (last) fail(last.at, `<${last.name}> is never closed, add </${last.name}>`);
  if (!roots) fail(0, "there is no element in it, write at least <config/>");
}

function check(text: string, file: string): void {
  checkOutline(text, file);
  // The validator wants the declaration first, but people leave blank lines before it.
  const verdict = XMLValidator.validate(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1"));
  if (verdict === true) return;
  const { msg, line } = verdict.err;
  const cure = msg.includes("'&'") ? "write it as &amp;" : 'mend the XML, as in <a name="value"/>';
  const cause = msg.slice(0, 200).replace(/\p{Cc}/gu, " ").replace(/\.$/, "");
  throw new Problem(`${cause[0].toLowerCase()}${cause.slice(1)}, ${cure}`, { file, line });
}

function build(text: string, file: string, builtIn: boolean): XmlNode {
  const lineAt = lineCounter(text);
  const typeOf = (entry: Parsed): string => Object.keys(entry).find((key) => key !== ":@")!;
  const isElement = (entry: Parsed): boolean => !/^[#?]/.test(typeOf(entry));
  const textOf = (entry: Parsed): string =>
    "#cdata" in entry
      ? `${(entry["#cdata"] as Parsed[])[0]?.["#text"] ?? ""}`
      : decodeEntities(`${entry["#text"] ?? ""}`);
  const convert = (entry: Parsed): XmlNode => {
    const type = typeOf(entry);
    const content = entry[type] as Parsed[];
    const { startIndex, endIndex = 0 } = entry[SPAN] as Span;
    const line = lineAt(startIndex);
    const attrs: Record<string, string> = {};
    for (const [name, value] of Object.entries(entry[":@"] ?? {})) {
      attrs[name.slice(1)] = decodeEntities(value);
    }
    MARKUP.lastIndex = startIndex;
    const inside = startIndex + (MARKUP.exec(text)?.[0].length ?? 0);
    const raw = inside < endIndex
      ? text.slice(inside, text.lastIndexOf("<", endIndex - 1))
      : undefined;
    const children = content.filter(isElement).map(convert);
    return { type, attrs, children, text: content.map(textOf).join(""), raw, file, line, builtIn };
  };
  const entries: Parsed[] = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: "@",
    cdataPropName: "#cdata",
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    maxNestedTags: MOST_DEPTH + 1,
    jPath: false,
  }).parse(text);
  return convert(entries.find(isElement)!);
}

/** Returns the text of an XML file, in the encoding that its first bytes or its declaration give. */
function decodeXml(bytes: Uint8Array, file: string): string {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']/.exec(head)?.[1];
  // A declaration that can be read as ASCII is wrong if it claims UTF-16.
  return decodeFile(bytes, file, /^utf-?16/i.test(declared ?? "") ? undefined : declared);
}

/** Returns the root element of a document, or throws a `Problem` that names `file` and the line. */
export function parseXml(source: string | Uint8Array, file: string): XmlNode {
  if (source.length > MOST_BYTES) throw tooLarge(file);
  const text = typeof source === "string"
    ? source.replace(/\r\n?/g, "\n")
    : decodeXml(source, file);
  try {
    check(text, file);
    return build(text, file, false);
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw new Problem(`${messageOf(error).slice(0, 200)}, mend the XML`, { file, line: 1 });
  }
}

/** Reads XML that ships with nitwm, without the checks that only cost start-up time there. */
export function parseBuiltIn(text: string, file: string): XmlNode {
  return build(text, file, true);
}
