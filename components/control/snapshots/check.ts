import { quoted } from "../../../config/nearest.ts";
import { causeOf, Problem } from "../../../config/problem.ts";
import { utf16Of } from "../../../config/text_file.ts";
import { encodeText } from "../../base/bytes.ts";
import { absolute, folderOf, nameOf } from "../../base/path.ts";
import { replaceFile } from "../../base/disk/replace_file.ts";
import { SNAPSHOT_FOLDER, snapshotStem } from "../../base/testing/snapshot_files.ts";
import { parseRegExp } from "../arguments.ts";
import type { Call, Controls } from "../command.ts";
import { parseRect } from "../opening.ts";
import { DIVIDER, snapshotText, VERSION } from "./form.ts";

const LONGEST_NAME = 100;
/** Far more than the text of the largest screen. */
const MOST_BYTES = 64 << 20;

function pathOf({ args: [name], caller: { file } }: Call): string {
  if (/^\.*$|[/\\\p{Cc}\p{Cs}]/u.test(name) || name.length > LONGEST_NAME) {
    throw new Problem(
      `${quoted(name)} cannot name a snapshot, use 1 to ${LONGEST_NAME} characters and no slash`,
    );
  }
  if (file === undefined || file.startsWith("<")) {
    throw new Problem("snapshots lie beside their script, put it in a file and use nitwm test");
  }
  return `${snapshotStem(absolute(file, Deno.cwd()))}${name}.txt`;
}

/** Reads a snapshot as version control or an editor may have left it. */
function storedAt(path: string): string | undefined {
  try {
    const { isFile, size } = Deno.statSync(path);
    if (!isFile || size > MOST_BYTES) throw new Error("it is no file of at most 64 MiB");
    const bytes = Deno.readFileSync(path);
    const text = new TextDecoder(utf16Of(bytes)).decode(bytes).replaceAll("\r\n", "\n");
    return text.endsWith("\n") ? text : `${text}\n`;
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return;
    throw new Problem(`cannot read ${path}: ${causeOf(error)}, remove it`);
  }
}

function store(path: string, text: string): void {
  try {
    Deno.mkdirSync(folderOf(path), { recursive: true });
    // A link in a checkout could lead anywhere.
    const [entry] = [...Deno.readDirSync(folderOf(path))].filter((e) => e.name === nameOf(path));
    if (entry?.isSymlink) Deno.removeSync(path);
    replaceFile(path, encodeText(text));
  } catch (error) {
    throw new Problem(`cannot write ${path}: ${causeOf(error)}, check its folder`);
  }
}

/** Compares the screen or a window with its snapshot, or under `--update` stores it. */
export async function check(desktop: Controls, call: Call): Promise<void> {
  const path = pathOf(call);
  const port = call.has("in") ? desktop.windows.get(call.value("in")).port : undefined;
  const surface = port?.terminal?.content({ history: false }) ?? port?.surface() ?? desktop.frame();
  const text = snapshotText(surface, {
    styles: call.has("styles"),
    cursor: call.has("cursor"),
    patterns: call.values("mask").map(parseRegExp),
    areas: call.values("mask-at").map(parseRect),
  });
  const ledger = call.caller.snapshots;
  // A name's second use says that the screen is as it was, which no update can make true.
  const again = ledger?.taken.has(path);
  ledger?.taken.add(path);
  const stored = storedAt(path);
  if (stored === text) return;
  if (ledger?.update && !again) {
    store(path, text);
    return void ledger.written.add(path);
  }
  const shown = `${SNAPSHOT_FOLDER}/${nameOf(path)}`;
  const version = stored?.split("\n").findLast((line) => line.startsWith(DIVIDER));
  if (Number(version?.slice(DIVIDER.length)) > VERSION) {
    throw new Problem(`${shown} is of a later version than ${VERSION}, upgrade nitwm`);
  }
  const { difference } = await import("./difference.ts");
  const cause = stored === undefined
    ? `the snapshot ${shown} is missing, write it with nitwm test --update`
    : again
    ? `the snapshot ${shown} differs from its earlier use, give each screen its own name`
    : `the snapshot ${shown} differs, if that is meant use nitwm test --update`;
  const detail = stored === undefined
    ? text.replace(/\n$/, "").replace(/^/gm, "+ ")
    : difference(stored, text);
  throw new Problem(`${cause}\n${detail}`, { status: 1 });
}
