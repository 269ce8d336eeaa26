import assert from "node:assert/strict";
import { NITPICKER_FOCUS } from "../../components/base/reports/nitpicker.ts";
import type { ClipboardSession } from "../../components/base/sessions/clipboard.ts";
import { startBench } from "../support/bench_env.ts";
import { eventually } from "../support/script.ts";

const NAMES = ["web", "web2", "work", "vault", "stranger"] as const;
const RULES = `
  <policy label_prefix="web" domain="web"/> <policy label_prefix="work" domain="work"/>
  <policy label_prefix="vault" domain="vault"/>
  <flow from="web" to="work"/> <flow from="work" to="vault"/>`;

async function start(attributes = "", means: string | null = "OSC 52") {
  const copied: string[] = [];
  const host = {
    copy: (text: string) => (copied.push(text), Promise.resolve(means ?? undefined)),
    [Symbol.dispose]() {},
  };
  const bench = await startBench(
    `<start name="clipboard">
       <provides><service name="Clipboard"/></provides> <config ${attributes}>${RULES}</config>
     </start>` + NAMES.map((name) =>
      `<start name="${name}"><binary name="peer"/></start>`
    ).join(""),
    {},
    (service) => service === "Host" ? host : undefined,
  );
  const open = (name: string) => bench.env(name).open("Clipboard", { label: "clipboard" });
  const clients = {} as Record<typeof NAMES[number], ClipboardSession>;
  for (const name of NAMES) clients[name] = await open(name);
  const focus = (name: string, domain: string, active: boolean) =>
    bench.setRom(NITPICKER_FOCUS, { who: { label: `wm -> ${name}`, domain, color: 0 }, active });
  return Object.assign(bench, clients, { copied, focus, open });
}

Deno.test("only the focused domain writes, and the text flows one step", async () => {
  using bench = await start();
  await bench.focus("web", "web", true);
  assert.deepEqual([bench.web.write("a"), bench.work.write("b")], [true, false]);
  assert.deepEqual(NAMES.map((name) => bench[name].read()), ["a", "a", "a", "", ""]);
  assert.deepEqual(bench.copied, ["a"]);

  await bench.focus("work", "work", true);
  bench.work.write("b");
  assert.deepEqual(NAMES.map((name) => bench[name].read()), ["", "", "b", "b", ""]);
});

Deno.test("while the user is idle, only the focused window itself writes", async () => {
  using bench = await start();
  await bench.focus("web2", "web", false);
  assert.deepEqual([bench.web2.write("a"), bench.web.write("b")], [true, false]);
  using strict = await start('idle_writes="no"');
  await strict.focus("web", "web", false);
  assert.equal(strict.web.write("a"), false);
});

Deno.test("match_labels keeps reading and writing to the window in use", async () => {
  using bench = await start('match_labels="yes"');
  await bench.focus("web2", "web", true);
  assert.deepEqual([bench.web2.write("a"), bench.web.write("b")], [true, false]);
  assert.deepEqual([bench.web2.read(), bench.web.read()], ["a", ""]);
  await bench.focus("web2", "web", false);
  assert.equal(bench.web2.read(), "");
});

Deno.test("the user is told where a copy went", async () => {
  using reaching = await start();
  using alone = await start("", null);
  for (const [bench, text] of [[reaching, "a\nb\n"], [alone, "👩x"]] as const) {
    await bench.focus("web", "web", true);
    bench.web.write(text);
    await bench.settled();
  }
  assert.deepEqual(reaching.notices, ["Copied 2 lines by OSC 52"]);
  assert.deepEqual(alone.notices, ["Copied 2 characters inside nitwm only"]);
});

Deno.test("of a flood of copies, the system gets the first and the last", async () => {
  using bench = await start();
  await bench.focus("web", "web", true);
  for (let n = 1; n <= 1000; n++) bench.web.write(`${n}`);
  await bench.settled();
  assert.deepEqual(bench.copied, ["1", "1000"]);
});

Deno.test("a text past the limit is refused, and the old one stays", async () => {
  using bench = await start();
  await bench.focus("web", "web", true);
  bench.web.write("a");
  assert.equal(bench.web.write("x".repeat((16 << 20) + 1)), false);
  assert.equal(bench.web.read(), "a");
  assert.match(bench.warnings[0], /cannot copy more than/);
});

Deno.test("the text outlives its writer and a restart of the clipboard", async () => {
  using bench = await start();
  await bench.focus("web", "web", true);
  bench.web.write("kept");
  bench.web[Symbol.dispose]();
  const old = bench.env("clipboard");
  old.guard(() => assert.fail("a fault in the clipboard"))();
  const running = (name: string): boolean => bench.env(name) && bench.env(name) !== old;
  await eventually(() => ["clipboard", "work"].every(running));
  assert.equal((await bench.open("work")).read(), "kept");
});
