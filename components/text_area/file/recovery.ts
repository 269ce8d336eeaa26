/**
 * The recovery files, which outlast a kill or a reboot. `FILE.ID.json` is a draft, FILE being a
 * digest of the file's name. `FILE.ID.DIGEST.base` is the content that a draft of changes needs,
 * in case the file itself changes before the draft is restored.
 */
import { encodeText } from "../../base/bytes.ts";
import { attempt, unless } from "../../base/files/errors.ts";
import { makeParents } from "../../base/files/parents.ts";
import { FileError, type FileSystem } from "../../base/sessions/file_system.ts";
import { Rope } from "../text/rope.ts";
import { bytesOf, digestOf } from "./disk.ts";
import { type Base, type Draft, needsBase, readDraft } from "./draft.ts";

const FOLDER = "/recovery";
const DIGEST_LENGTH = 16;

async function stemOf(file: string): Promise<string> {
  return (await digestOf(encodeText(file))).slice(0, DIGEST_LENGTH);
}

function baseName({ id, base }: Draft): string {
  return `${id}.${base?.slice(0, DIGEST_LENGTH)}.base`;
}

export class Recovery {
  constructor(private readonly files: FileSystem) {}

  /** Returns the drafts of `file`, and the paths of those that this release cannot read. */
  async find(file: string): Promise<{ drafts: Draft[]; damaged: string[] }> {
    const stem = await stemOf(file);
    const found = { drafts: [] as Draft[], damaged: [] as string[] };
    for (const name of await this.#names()) {
      if (!name.startsWith(stem) || !name.endsWith(".json")) continue;
      const bytes = await attempt(this.files.read(`${FOLDER}/${name}`));
      if (bytes instanceof FileError && bytes.code === "Lookup_failed") continue;
      const draft = bytes instanceof FileError ? undefined : readDraft(parsed(bytes));
      if (draft) found.drafts.push(draft);
      else found.damaged.push(`${FOLDER.slice(1)}/${name}`);
    }
    return found;
  }

  async baseOf(draft: Draft): Promise<Rope | undefined> {
    const path = `${FOLDER}/${await stemOf(draft.file)}.${baseName(draft)}`;
    const bytes = await attempt(this.files.read(path));
    return bytes instanceof FileError ? undefined : Rope.decode(bytes);
  }

  /** Stores `draft` in place of any earlier one with its id. */
  async write(draft: Draft, base: Base): Promise<void> {
    const stem = await stemOf(draft.file);
    const [own, copy] = [`${stem}.${draft.id}.json`, `${stem}.${baseName(draft)}`];
    const names = await this.#names();
    await makeParents(this.files, `${FOLDER}/${own}`);
    if (needsBase(draft) && !names.includes(copy)) {
      await this.files.replace(`${FOLDER}/${copy}`, await bytesOf(base.text));
    }
    await this.files.replace(`${FOLDER}/${own}`, encodeText(JSON.stringify(draft)));
    await this.#unlink(draft.id, names.filter((name) => name !== own && name !== copy));
  }

  async remove(id: string): Promise<void> {
    await this.#unlink(id, await this.#names());
  }

  async #unlink(id: string, names: readonly string[]): Promise<void> {
    for (const name of names.filter((name) => name.split(".")[1] === id)) {
      await unless("Lookup_failed", this.files.unlink(`${FOLDER}/${name}`));
    }
  }

  async #names(): Promise<string[]> {
    const entries = await attempt(this.files.list(FOLDER));
    return entries instanceof FileError ? [] : entries.map(({ name }) => name);
  }
}

function parsed(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}
