import assert from "node:assert/strict";
import { ROOT } from "../support/script.ts";

function* sources(folder: string): Generator<string> {
  for (const { name, isDirectory } of Deno.readDirSync(ROOT + folder)) {
    if (isDirectory) yield* sources(`${folder}/${name}`);
    else if (name.endsWith(".ts")) yield `${folder}/${name}`;
  }
}

/** `components/wm/mod.ts` is in `wm`, and `terminal/vt/parser.ts` in `/terminal`. */
const partOf = (path: string) =>
  path.replace(/^components\/([^/]+).*|^([^/]+).*/, (_, c, top) => c ?? `/${top}`);

Deno.test("a component imports base, terminal and config, never a sibling", () => {
  const allowed = (from: string, to: string) =>
    from === to || to === "/config" || ["core", "cli"].includes(from) ||
    (to === "/terminal" ? from !== "/config" : to === "base" && !from.startsWith("/"));
  const wrong = [];
  let imports = 0;
  for (
    const file of ["components", "terminal", "config"].flatMap((folder) => [...sources(folder)])
  ) {
    for (
      const [, specifier] of Deno.readTextFileSync(ROOT + file).matchAll(
        /(?:from |import\()"([^"]+)"/g,
      )
    ) {
      imports++;
      if (specifier === "commander" && partOf(file) !== "cli") wrong.push(`${file} -> commander`);
      if (!specifier.startsWith(".") || specifier.endsWith(".json")) continue;
      const target = new URL(specifier, `file:///${file}`).pathname.slice(1);
      if (!allowed(partOf(file), partOf(target))) wrong.push(`${file} -> ${target}`);
    }
  }
  assert.ok(imports > 500);
  assert.deepEqual(wrong, []);
});
