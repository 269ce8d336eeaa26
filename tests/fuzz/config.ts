/** Reads, checks and runs random and mutated configs, made from the components' own schemas. */
import assert from "node:assert/strict";
import { ACTIONS } from "../../components/base/actions.ts";
import { THEME_SCHEMA } from "../../components/base/theme_schema.ts";
import { BINARIES, schemaOf } from "../../components/core/binaries.ts";
import { checkConfig } from "../../components/core/check_config.ts";
import { configFrom } from "../../components/core/load_config.ts";
import { initSchema } from "../../components/init/schema.ts";
import { Problem } from "../../config/problem.ts";
import { parseXml } from "../../config/read_xml.ts";
import type { AttrType, Schema } from "../../config/schema.ts";
import { writeXml } from "../../config/write_xml.ts";
import { element, type XmlNode } from "../../config/xml.ts";
import { Random } from "../vt/workloads.ts";
import { attempt, mutated, ODD_VALUES, orProblem } from "./mutation.ts";
import { HARMLESS, startSandbox } from "./sandbox.ts";

// deno-fmt-ignore
const PIECES = [
  ..."<>/\"'=& \r\0", "<!--", "-->", "<![CDATA[", "]]>", "<?", "?>", "<!DOCTYPE", "&#", "&#x0;", "&amp;",
  "<config>", "</config>", "<a/>", ' __proto__="a"', "<constructor/>", "\ufeff", ":",
  '<?xml version="1.0" encoding="latin1"?>',
];
// deno-fmt-ignore
const NAMES = [
  "a", "b", "shell 1", "screen_1", "screen_2", "desktop", "tty", "wm", "layouter", "nitpicker", "Gui",
  "ROM", "Report", "KEY_SCREEN", "KEY_A", "KEY_F1", "t", "alt+h", "any", "open", "mixer", "red", "0.5",
];
/** Makes each component do its work under the config. */
const EXERCISE = `open --name c
  open --float
  input "\\x07\\e[97u"
  key ctrl+b t alt+h f1 a ctrl+b tab ctrl+b z ctrl+b X
  mouse drag 20 0 60 12
  mouse click 40 24
  action next_layout
  mixer
  resize 9x4
  frame --format svg
  report rules
  close c`.split("\n");

function valueFor(random: Random, name: string, type: AttrType): string {
  const number = () => `${random.between(-3, random.pick([5, 50, 5000]))}`;
  if (random.between(0, 5) === 0) return random.pick(ODD_VALUES);
  if (name === "action") return random.pick(Object.keys(ACTIONS));
  if (Array.isArray(type)) return random.pick(type);
  if (type === "bool") return random.pick(["yes", "no"]);
  if (type === "rgb") return "#4080ff";
  if (type === "bytes") return `${random.between(0, 99)}M`;
  return type === "int" || type !== "text" && random.between(0, 1) ? number() : random.pick(NAMES);
}

function nodeFor(random: Random, type: string, schema: Schema, depth: number): XmlNode {
  const attrs = Object.entries(schema.attrs ?? {})
    .filter(([name]) => random.between(0, 9) < (schema.required?.includes(name) ? 9 : 4))
    .map(([name, kind]) => [name, valueFor(random, name, kind)]);
  const kinds = Object.entries(schema.children ?? {});
  const count = kinds.length ? random.between(0, Math.max(0, 6 - depth)) : 0;
  const children = Array.from({ length: count }, () => {
    const [type, inner] = random.pick(kinds);
    const resolved = typeof inner === "function" ? inner(element(type, { name: "a" })) : inner;
    return nodeFor(random, type, resolved, depth + 1);
  });
  return element(type, Object.fromEntries(attrs), children);
}

async function loadSchemas(): Promise<Map<string, Schema>> {
  const names = Object.keys(BINARIES).filter((name) => name !== "init");
  const schemas = await Promise.all(names.map(schemaOf));
  return new Map(names.map((name, i) => [name, schemas[i] ?? {}]));
}

function anyConfig(random: Random, schemas: Map<string, Schema>): XmlNode {
  const configOf = (name: string) => nodeFor(random, "config", schemas.get(name)!, 0);
  const start = (name: string) => [element("start", { name }, [configOf(name)])];
  const parts = [
    () => start(random.pick([...schemas.keys()])),
    () => start(random.pick(HARMLESS)),
    () => start(random.pick(["layouter", "nitpicker"])),
    () => configOf(random.pick(["layouter", "nitpicker", "hooks", "mixer"])).children,
    () => nodeFor(random, "config", initSchema(() => ({})), 3).children,
    () => [element("start", { name: random.pick(NAMES), command: "cat" })],
    () => [nodeFor(random, "theme", THEME_SCHEMA, 0)],
    () => [nodeFor(random, "terminal", schemas.get("terminal")!, 0)],
  ];
  const attrs = { prefix: "text", escape_ms: "int", mouse: "bool" } as const;
  const children = Array.from({ length: random.between(1, 5) }, () => random.pick(parts)());
  return { ...nodeFor(random, "config", { attrs }, 0), children: children.flat() };
}

/** Reads and checks a config as `nitwm check` does, and returns its document. */
export async function checked(bytes: Uint8Array | string): Promise<XmlNode> {
  const own = parseXml(bytes, "fuzz.xml");
  for (const warning of await checkConfig(configFrom(own))) {
    assert.match(warning, /^fuzz\.xml:\d+: [^\0-\x1f]+$/);
  }
  return own;
}

/** Runs a desktop on a config, and rejects if that breaks anything. */
export async function runLive(config: XmlNode): Promise<void> {
  const started = await orProblem(() => startSandbox({ config }));
  if (started instanceof Problem) return;
  await using sandbox = started;
  for (const line of EXERCISE) {
    await orProblem(() => sandbox.run(line, 50));
    sandbox.desktop.monitor.frame();
  }
  assert.deepEqual(sandbox.faults, []);
}

/** Rejects if a config ends in anything but a `Problem`. Resolves to how many ran on a desktop. */
export async function fuzzConfigs(seed: number, count: number): Promise<number> {
  const random = new Random(seed);
  const schemas = await loadSchemas();
  let live = 0;
  for (let done = 0; done < count; done++) {
    let bytes: Uint8Array = new TextEncoder().encode(writeXml(anyConfig(random, schemas)));
    if (done % 2) bytes = mutated(random, bytes, PIECES);
    const name = () => `config ${done} of seed ${seed}:\n${new TextDecoder().decode(bytes)}`;
    await attempt(name, async () => {
      const own = await orProblem(() => checked(bytes));
      if (own instanceof Problem) return assert.match(own.message, /^fuzz\.xml:\d+: /);
      if (done % 5 > 0 || own.type !== "config") return;
      await runLive(own);
      live++;
    });
  }
  return live;
}
