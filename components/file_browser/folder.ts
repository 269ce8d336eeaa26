import type { Env } from "../base/env.ts";
import { attempt } from "../base/files/errors.ts";
import { folderOf, inFolder } from "../base/path.ts";
import { rerunning } from "../base/rerun.ts";
import { FileError, type FileSystem } from "../base/sessions/file_system.ts";
import type { Matcher } from "../base/widgets/fuzzy.ts";
import { List } from "../base/widgets/list.ts";
import { type Look, type Row, rowsOf } from "./entries.ts";
import { type Preview, previewOf } from "./preview.ts";

/** The folder on show: its live listing, its filter, and a preview of the chosen entry. */
export class Folder {
  hidden = false;
  /** Whether there is a preview on show, for which files are read. */
  previewing = true;
  readonly look: Look = {};
  list = new List<Row>();
  query = "";
  preview?: Preview;
  /** Why there is no listing. */
  fault?: string;
  /** Reads the chosen entry anew. */
  readonly peek: () => void;
  readonly #reload: () => void;
  #watch?: Disposable;
  #matcher?: Matcher;
  /** Counts the listings asked for, since an older one may arrive after a newer one. */
  #asked = 0;

  constructor(
    env: Env,
    private readonly files: FileSystem,
    public path: string,
    private readonly onChange: () => void,
  ) {
    this.#reload = rerunning(env, () => this.reload());
    this.peek = rerunning(env, () => this.#peek());
  }

  /** The path of the chosen entry. */
  get chosen(): string | undefined {
    const row = this.list.selected;
    return row && inFolder(this.path, row.entry.name);
  }

  /** Goes to `path`, and chooses `name` there. If it cannot be listed, it rejects and stays. */
  async enter(path: string, name?: string): Promise<void> {
    let changed = false;
    const watch = this.files.watch(
      path,
      () => this.#watch === watch ? this.#reload() : changed = true,
    );
    const rows = await rowsOf(this.files, path, this).catch((error) => {
      watch[Symbol.dispose]();
      throw error;
    });
    this.#watch?.[Symbol.dispose]();
    this.#watch = watch;
    this.#asked++;
    this.path = path;
    this.query = "";
    this.list = new List();
    this.#show(rows, name);
    if (changed) this.#reload();
  }

  /** Lists the folder anew. If it is gone, the nearest one above it takes its place. */
  async reload(name?: string): Promise<void> {
    const asked = ++this.#asked;
    const listing = this.#watch ? rowsOf(this.files, this.path, this) : this.enter(this.path, name);
    const rows = await attempt<Row[] | void>(listing);
    if (asked !== this.#asked && name === undefined || !rows) return;
    if (!(rows instanceof FileError)) {
      return this.#show(rows, name ?? this.list.selected?.entry.name);
    }
    if (rows.code === "Lookup_failed" && this.path !== "/") {
      this.#watch?.[Symbol.dispose]();
      this.#watch = undefined;
      this.path = folderOf(this.path);
      return await this.reload();
    }
    // A locked vault, say, tells its watchers when it opens.
    this.#watch ??= this.files.watch(this.path, this.#reload);
    this.#show([], undefined, rows.reason);
  }

  /** Shows only the entries that `query` matches. Without one, the chosen entry stays chosen. */
  async filter(query: string): Promise<void> {
    this.#matcher ??= new (await import("../base/widgets/fuzzy.ts")).Matcher();
    const { index } = this.list;
    this.list.filter(this.query = query, this.#matcher);
    if (!query && index !== undefined) this.list.select(index);
  }

  #show(rows: readonly Row[], name: string | undefined, fault?: string): void {
    this.fault = fault;
    this.list.items = rows;
    const index = name === undefined ? -1 : rows.findIndex(({ entry }) => entry.name === name);
    if (index >= 0) this.list.select(index);
    this.peek();
    this.onChange();
  }

  async #peek(): Promise<void> {
    const path = this.previewing ? this.chosen : undefined;
    const preview = path === undefined ? undefined : await previewOf(this.files, path, this);
    if (path !== undefined && path !== this.chosen) return;
    this.preview = preview;
    this.onChange();
  }
}
