import { Problem } from "../../config/problem.ts";
import type { XmlNode } from "../../config/xml.ts";
import { watchFile } from "../base/file_watch.ts";
import { folderOf, hostPath } from "../base/path.ts";
import { checkConfig } from "./check_config.ts";
import { configFrom, readConfig } from "./load_config.ts";

/** A user's config file. */
export interface ConfigFile {
  /** As the user gave it. */
  readonly file: string;
  /** It need not exist yet. */
  readonly optional?: boolean;
}

/** A config that can run, and what is doubtful in it. */
export type Loaded = Readonly<{ config: XmlNode; warnings: readonly string[] }>;

function exists(path: string): boolean {
  try {
    Deno.statSync(path);
    return true;
  } catch (error) {
    return !(error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory);
  }
}

/** Where a desktop's config comes from: the built-in one, and perhaps a file over it. */
export class ConfigSource {
  readonly #path?: string;

  constructor(private readonly source: ConfigFile | undefined, private readonly cwd: string) {
    this.#path = source && hostPath(source.file, cwd);
  }

  /** The folder of the files that the config names as ROMs. */
  get folder(): string {
    return this.#path ? folderOf(this.#path) : this.cwd;
  }

  /** Throws a `Problem` if the file cannot be used at all. */
  async load(): Promise<Loaded> {
    const absent = !this.#path || this.source!.optional && !exists(this.#path);
    const config = absent ? configFrom(undefined) : readConfig(this.#path, this.source!.file);
    return { config, warnings: await checkConfig(config) };
  }

  /** Loads the file whenever it is saved. While it is gone or unusable, `apply` is not called. */
  watch(
    apply: (loaded: Loaded) => void,
    refuse: (message: string) => void,
  ): Disposable | undefined {
    const path = this.#path;
    if (!path) return;
    return watchFile(path, () => {
      if (!exists(path)) return;
      this.load().then(apply, (error) => {
        refuse(`${error instanceof Problem ? error.message : error} (the running config stays)`);
      });
    });
  }
}
