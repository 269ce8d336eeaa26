import { messageOf, Problem } from "../../config/problem.ts";
import { parseXml } from "../../config/read_xml.ts";
import { readBounded } from "../../config/text_file.ts";
import type { XmlNode } from "../../config/xml.ts";
import { watchFile } from "../base/disk/file_watch.ts";
import { folderOf, hostPath } from "../base/path.ts";
import { checkConfig } from "./check_config.ts";
import { configFrom } from "./load_config.ts";

/** A user's config file. */
export interface ConfigFile {
  /** As the user gave it. */
  readonly file: string;
  /** It need not exist yet. */
  readonly optional?: boolean;
  /** Its last good content, used with a warning if it cannot be loaded at the start. */
  readonly fallback?: Uint8Array;
}

/** A config that can run, and what is doubtful in it. */
export type Loaded = Readonly<{ config: XmlNode; warnings: readonly string[]; bytes?: Uint8Array }>;

const UNCHANGED = " (the last good config stays)";

/** A file that is there but cannot be reached is not missing: reading it tells the user why. */
function isMissing(path: string): boolean {
  try {
    Deno.statSync(path);
    return false;
  } catch (error) {
    return error instanceof Deno.errors.NotFound || error instanceof Deno.errors.NotADirectory;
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
    try {
      return await this.#read();
    } catch (error) {
      const bytes = this.source?.fallback;
      if (!bytes || !(error instanceof Problem)) throw error;
      const config = configFrom(parseXml(bytes, this.source.file));
      return { config, bytes, warnings: [error.message + UNCHANGED] };
    }
  }

  async #read(): Promise<Loaded> {
    if (!this.#path || this.source!.optional && isMissing(this.#path)) {
      return { config: configFrom(undefined), warnings: [] };
    }
    const { file } = this.source!;
    const bytes = readBounded(this.#path, file);
    const config = configFrom(parseXml(bytes, file));
    return { config, bytes, warnings: await checkConfig(config) };
  }

  /** Loads the file whenever it is saved. While it is gone or unusable, `apply` is not called. */
  watch(
    apply: (loaded: Loaded) => void,
    refuse: (message: string) => void,
  ): Disposable | undefined {
    const path = this.#path;
    if (!path) return;
    let saves = 0;
    return watchFile(path, () => {
      if (isMissing(path)) return;
      // Checking may have to load schemas, so a later save can overtake this one.
      const save = ++saves;
      this.#read().then(
        (loaded) => save === saves && apply(loaded),
        (error) => save === saves && refuse(messageOf(error) + UNCHANGED),
      );
    });
  }
}
