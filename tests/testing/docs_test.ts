import assert from "node:assert/strict";
import { shellQuote } from "../../components/base/shell_quote.ts";
import { NITWM, ROOT, runScript } from "../support/script.ts";
import { project } from "./support.ts";

const FENCE = /^```(\w+)(?: name=(\S+))?\n([^]*?)^```$(?:\n\n```output\n([^]*?)^```$)?/gm;

/** A block with a name is saved, any other is run, and an `output` block says what that prints. */
for (const page of ["scripting.md", "testing.md"]) {
  Deno.test(`the examples of ${page} do what it says`, async (t) => {
    using p = project({ "deno.json": JSON.stringify({ imports: { nitwm: `${ROOT}mod.ts` } }) });
    const shell = async (lines: string) => {
      const { code, stdout, stderr } = await new Deno.Command("sh", {
        args: ["-ec", `nitwm() { ${NITWM.map(shellQuote).join(" ")} "$@"; }\n${lines}`],
        cwd: p.path,
        env: { ...p.env, XDG_RUNTIME_DIR: p.env.TMPDIR, XDG_CONFIG_HOME: p.path },
      }).output();
      const [printed, complaints] = [stdout, stderr].map((bytes) =>
        new TextDecoder().decode(bytes)
      );
      assert.equal(code, 0, printed + complaints);
      return printed;
    };
    const blocks = [...Deno.readTextFileSync(`${ROOT}docs/${page}`).matchAll(FENCE)];
    assert.ok(blocks.length >= 5);
    for (const [, kind, name, code, output = ""] of blocks) {
      await t.step(name ?? code.split("\n")[0], async () => {
        if (!name) {
          const printed = await (kind === "sh" ? shell(code) : runScript(code));
          return assert.equal(printed.trimEnd(), output.trimEnd());
        }
        p.write(name, code);
        if (kind !== "ts") return;
        await shell(`${shellQuote(Deno.execPath())} test -A --no-check --update-snapshots ${name}`);
        assert.match(p.read(`__snapshots__/${name}.snap`), /│hello/);
      });
    }
  });
}
