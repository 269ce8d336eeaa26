import { quoted, unknown } from "../../config/nearest.ts";
import { type Schema, SELECTORS, type Warn } from "../../config/schema.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { binaryOf, slotOf } from "./child.ts";
import { withScheduling } from "./scheduling.ts";

const NAMED: Schema = { attrs: { name: "text" }, required: ["name"] };
const SERVICES: Schema = { children: { service: NAMED } };
const RELABEL = {
  label: "text",
  identity: "text",
  resource: "text",
  prepend_resource: "text",
} as const;
const RULE: Schema = {
  attrs: { name: "text", ...SELECTORS, unscoped_label: "text", label_last: "text" },
  children: {
    parent: { attrs: RELABEL },
    child: { attrs: { name: "text", ...RELABEL }, required: ["name"] },
    "any-child": { attrs: RELABEL },
    "if-arg": { attrs: { key: "text", value: "text" } },
  },
};
const ROUTE: Schema = { children: { service: RULE, "any-service": RULE } };
const FORWARD: Schema = { attrs: SELECTORS, children: { child: RULE.children!.child } };
const RESOURCE: Schema = {
  attrs: { name: "text", quantum: "bytes", preserve: "bytes", constrain_phys: "bool" },
};
const SPACE: Schema = { attrs: { width: "int", height: "int" } };
const REPORT_FLAGS = "ids init_ram init_caps child_ram child_caps requested provided session_args";

function startSchema(config: Schema): Schema {
  return {
    required: ["name"],
    attrs: {
      name: "text",
      version: "text",
      caps: "int",
      ram: "bytes",
      priority: "int",
      managing_system: "bool",
      ld: "bool",
      command: "text",
      cwd: "text",
      restart: ["no", "on-failure", "always"],
      after: "text",
      ready: "text",
      log: "bool",
      window: "bool",
      hold: "bool",
      lazy: "bool",
    },
    children: {
      binary: NAMED,
      resource: RESOURCE,
      provides: SERVICES,
      config,
      configfile: NAMED,
      route: ROUTE,
      exit: { attrs: { propagate: "bool" } },
      heartbeat: { attrs: { restart_after_skipped: "int" } },
      affinity: { attrs: { xpos: "int", ypos: "int", width: "int", height: "int" } },
      arg: { attrs: { value: "text" }, required: ["value"] },
      env: { attrs: { key: "text", value: "text" }, required: ["key"] },
    },
  };
}

function checkOrder(starts: readonly XmlNode[], warn: Warn): void {
  const awaited = new Map(
    starts.map(({ attrs }) => [attrs.name!, attrs.after?.match(/[^\s,]+/g) ?? []]),
  );
  for (const start of starts.filter(({ attrs }) => attrs.after)) {
    const reached = new Set(awaited.get(start.attrs.name!));
    for (const name of reached) {
      if (!awaited.has(name)) warn(start, `after: ${unknown("start", name, awaited.keys())}`);
    }
    for (const name of reached) for (const next of awaited.get(name) ?? []) reached.add(next);
    if (reached.has(start.attrs.name!)) {
      warn(start, `${quoted(start.attrs.name!)} waits for itself, break the circle of "after"`);
    }
  }
}

function check(config: XmlNode, warn: Warn): void {
  const starts = childrenOf(config, "start").filter(({ attrs }) => attrs.name !== undefined);
  const seen = new Set<string>();
  for (const start of starts) {
    const name = start.attrs.name!;
    if (seen.has(slotOf(start))) {
      warn(start, `this replaces the earlier start ${quoted(name)}, give it a name of its own`);
    }
    seen.add(slotOf(start));
    withScheduling(start, config, warn);
  }
  checkOrder(starts, warn);
}

/** Returns the schema of an init config, given that of each binary's own. */
export function initSchema(configOf: (binary: string) => Schema): Schema {
  return {
    attrs: {
      version: "text",
      verbose: "bool",
      prio_levels: "int",
      ld_verbose: "bool",
      arch: "text",
    },
    children: {
      "parent-provides": SERVICES,
      "default-route": ROUTE,
      default: { attrs: { caps: "int", ram: "bytes" } },
      resource: RESOURCE,
      alias: { attrs: { name: "text", child: "text" }, required: ["name", "child"] },
      "affinity-space": SPACE,
      affinity_space: SPACE,
      heartbeat: { attrs: { rate_ms: "int" } },
      report: {
        attrs: {
          delay_ms: "int",
          buffer: "bytes",
          ...Object.fromEntries(REPORT_FLAGS.split(" ").map((flag) => [flag, "bool" as const])),
        },
      },
      service: { ...NAMED, children: { policy: FORWARD, "default-policy": FORWARD } },
      start: (start) => startSchema(configOf(binaryOf(start))),
    },
    check,
  };
}
