/** What every file system must do, whatever it keeps its files in. */
import assert from "node:assert/strict";
import { decodeText, encodeText } from "../../components/base/bytes.ts";
import type { FileErrorCode, FileSystem } from "../../components/base/sessions/file_system.ts";
import { eventually } from "../support/script.ts";

/** Two sessions on one empty file system, and a way to end it. */
export interface Subject extends AsyncDisposable {
  readonly files: FileSystem;
  readonly readOnly: FileSystem;
}

export const fails = (code: FileErrorCode, operation: Promise<unknown>) =>
  assert.rejects(operation, { code });

const text = async (files: FileSystem, path: string) => decodeText(await files.read(path));
const names = async (files: FileSystem, path: string) =>
  (await files.list(path)).map(({ name, type }) => `${name} ${type}`).sort();

const CASES: Record<string, (subject: Subject) => Promise<void>> = {
  async "gives back every byte, whole or by range"({ files }) {
    const bytes = Uint8Array.from({ length: 70_000 }, (_, index) => index * 7);
    const given = bytes.slice();
    await files.replace("/a", given);
    given.fill(0);
    (await files.read("/a")).fill(1);
    assert.deepEqual(await files.read("/a"), bytes);
    assert.deepEqual(await files.read("/a", 4090, 10), bytes.slice(4090, 4100));
    assert.deepEqual(await files.read("/a", 69_998, 10), bytes.slice(69_998));
    assert.equal((await files.read("/a", 80_000)).length, 0);
    assert.equal((await files.read("/a", 5, 0)).length, 0);
    const { type, size, writeable } = await files.status("/a");
    assert.deepEqual({ type, size, writeable }, { type: "file", size: 70_000, writeable: true });
  },
  async "replaces and appends"({ files }) {
    await files.append("/a", encodeText("one "));
    await files.append("/a", encodeText("two"));
    assert.equal(await text(files, "/a"), "one two");
    await files.replace("/a", encodeText("x"));
    assert.equal(await text(files, "/a"), "x");
    await files.replace("/a", new Uint8Array());
    assert.equal(await text(files, "/a"), "");
    assert.deepEqual(await names(files, "/"), ["a file"]);
  },
  async "creates exclusively, and no parents"({ files }) {
    await files.create("/d", "directory");
    await files.create("/d/f", "file");
    for (const type of ["file", "directory"] as const) {
      for (const path of ["/", "/d", "/d/f"]) {
        await fails("Node_already_exists", files.create(path, type));
      }
      await fails("Lookup_failed", files.create("/x/y", type));
      await fails("Lookup_failed", files.create("/d/f/y", type));
    }
    await fails("Lookup_failed", files.replace("/x/y", new Uint8Array(1)));
    assert.deepEqual(await names(files, "/"), ["d directory"]);
  },
  async "tells files from folders"({ files }) {
    await files.create("/d", "directory");
    await files.create("/f", "file");
    await fails("Lookup_failed", files.read("/d"));
    await fails("Lookup_failed", files.replace("/d", new Uint8Array(1)));
    await fails("Lookup_failed", files.append("/d", new Uint8Array(1)));
    await fails("Lookup_failed", files.list("/f"));
    await fails("Lookup_failed", files.status("/none"));
    await assert.rejects(files.read("/none"), /^Error: \/none: no such file/);
  },
  async "removes only files and empty folders"({ files }) {
    await files.create("/d", "directory");
    await files.create("/d/f", "file");
    await fails("Not_empty", files.unlink("/d"));
    await files.unlink("/d/f");
    await files.unlink("/d");
    await fails("Lookup_failed", files.unlink("/d"));
    await fails("Permission_denied", files.unlink("/"));
    assert.deepEqual(await names(files, "/"), []);
  },
  async "moves without overwriting"({ files }) {
    await files.create("/d", "directory");
    await files.replace("/d/a", encodeText("A"));
    await files.replace("/b", encodeText("B"));
    await fails("Node_already_exists", files.move("/b", "/d/a"));
    await fails("Lookup_failed", files.move("/none", "/c"));
    await fails("Lookup_failed", files.move("/b", "/none/b"));
    await fails("Permission_denied", files.move("/d", "/d/inner"));
    await fails("Permission_denied", files.move("/", "/root"));
    await files.move("/d", "/e");
    await files.move("/b", "/e/b");
    assert.deepEqual(await names(files, "/"), ["e directory"]);
    assert.deepEqual([await text(files, "/e/a"), await text(files, "/e/b")], ["A", "B"]);
  },
  async "takes odd names and refuses impossible ones"({ files }) {
    const odd = ["a b", "-rf", "日本", "x\ny", "<&>", "__proto__", "...", "n".repeat(127)];
    for (const name of odd) await files.replace(`/${name}`, encodeText(name));
    assert.deepEqual(await names(files, "/"), odd.map((name) => `${name} file`).sort());
    for (const name of odd) assert.equal(await text(files, `/${name}`), name);
    await fails("Invalid_name", files.create("/a\0b", "file"));
    await fails("Name_too_long", files.create(`/${"n".repeat(300)}`, "file"));
  },
  async "lets no .. out of the root"({ files }) {
    await files.create("/d", "directory");
    await files.replace("/d/../a", encodeText("A"));
    assert.equal(await text(files, "//./a"), "A");
    await fails("Permission_denied", files.list("/.."));
    await fails("Permission_denied", files.read("/d/../../a"));
    await fails("Permission_denied", files.move("/a", "/../a"));
  },
  async "changes nothing through a read-only session"({ files, readOnly }) {
    await files.replace("/a", encodeText("A"));
    await fails("Permission_denied", readOnly.replace("/a", new Uint8Array()));
    await fails("Permission_denied", readOnly.append("/a", new Uint8Array(1)));
    await fails("Permission_denied", readOnly.create("/b", "file"));
    await fails("Permission_denied", readOnly.unlink("/a"));
    await fails("Permission_denied", readOnly.move("/a", "/b"));
    assert.equal((await readOnly.status("/a")).writeable, false);
    assert.deepEqual([await names(readOnly, "/"), await text(readOnly, "/a")], [["a file"], "A"]);
  },
  async "tells watchers of a file and of its folder"({ files, readOnly }) {
    const heard = new Set<string>();
    using _file = readOnly.watch("/d/a", () => heard.add("file"));
    using _folder = readOnly.watch("/d", () => heard.add("folder"));
    await files.create("/d", "directory");
    for (
      const change of [
        () => files.replace("/d/a", encodeText("1")),
        () => files.append("/d/a", encodeText("2")),
        () => files.move("/d/a", "/d/b"),
        () => files.move("/d/b", "/d/a"),
        () => files.unlink("/d/a"),
      ]
    ) {
      heard.clear();
      await change();
      await eventually(() => heard.size === 2, `${change}`);
    }
  },
};

/** Registers the tests for one back end. `open` is called anew for each. */
export function conformance(name: string, open: () => Promise<Subject>) {
  for (const [behaviour, check] of Object.entries(CASES)) {
    Deno.test(`${name} ${behaviour}`, async () => {
      await using subject = await open();
      await check(subject);
    });
  }
}
