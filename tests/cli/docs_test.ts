import assert from "node:assert/strict";
import { generatedPages } from "../../tools/generate_docs.ts";
import { exists, ROOT } from "../support/script.ts";

const PAGES = [...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`).filter((
  name,
) => name.endsWith(".md"));

Deno.test("the tables of commands and keys are current (deno task docs)", () => {
  for (const { now, wanted } of generatedPages()) assert.equal(now, wanted);
});

Deno.test("the README lists every page, and every link leads to a file", () => {
  const readme = Deno.readTextFileSync(`${ROOT}README.md`);
  assert.deepEqual(PAGES.filter((page) => !readme.includes(`(${page})`)), []);
  for (const page of ["README.md", ...PAGES]) {
    for (
      const [, target] of Deno.readTextFileSync(ROOT + page).matchAll(
        /\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)/g,
      )
    ) {
      assert.ok(exists(new URL(target, `file://${ROOT}${page}`).pathname), `${page}: ${target}`);
    }
  }
});
