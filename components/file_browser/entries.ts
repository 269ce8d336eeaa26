import { giveWay } from "../base/clock.ts";
import { type Listed, listFollowing, printable } from "../base/files/listing.ts";
import type { FileSystem } from "../base/sessions/file_system.ts";
import { bold, type Theme } from "../base/theme.ts";
import type { ListItem } from "../base/widgets/list.ts";

/** So many entries are prepared in one go; then keys and output get their turn. */
const SLICE = 4000;

/** What the rows are drawn with. The theme is known once the window has been painted. */
export type Look = { theme?: Theme };

/** An entry of a folder as a row of a list. */
export class Row implements ListItem {
  readonly text: string;
  /** Sorts folders first, and then by name whatever its case. */
  readonly order: string;

  constructor(readonly entry: Listed, private readonly look: Look) {
    this.text = printable(entry.name) + (entry.folder ? "/" : "");
    this.order = `${entry.folder ? 0 : 1}${entry.name.toLowerCase()}\0${entry.name}`;
  }

  get note(): string | undefined {
    const { type } = this.entry;
    return type === "symlink" ? "link" : type === "special" ? "special" : undefined;
  }

  get style(): ListItem["style"] {
    const { theme } = this.look;
    const { folder, type, name } = this.entry;
    if (!theme) return undefined;
    if (folder) return bold(theme.accent);
    return type === "special" ? theme.warning : name.startsWith(".") ? theme.muted : undefined;
  }
}

function compare(a: Row, b: Row): number {
  return a.order < b.order ? -1 : 1;
}

/** Returns the rows of a folder, sorted. Names that begin with a dot need `hidden`. */
export async function rowsOf(
  files: FileSystem,
  path: string,
  { hidden, look }: Readonly<{ hidden: boolean; look: Look }>,
): Promise<Row[]> {
  const entries = await listFollowing(files, path);
  const breathe = (): unknown => entries.length > SLICE && giveWay();
  let runs: Row[][] = [];
  for (let at = 0; at < entries.length; at += SLICE) {
    await breathe();
    const shown = entries.slice(at, at + SLICE).filter(({ name }) => hidden || name[0] !== ".");
    runs.push(shown.map((entry) => new Row(entry, look)).sort(compare));
  }
  while (runs.length > 1) {
    await breathe();
    // The sort finds the two runs, and only merges them.
    runs = [...runs.slice(2), runs[0].concat(runs[1]).sort(compare)];
  }
  return runs[0] ?? [];
}
