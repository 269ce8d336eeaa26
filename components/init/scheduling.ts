import type { Warn } from "../../config/schema.ts";
import { readInt } from "../../config/values.ts";
import { childOf, element, type XmlNode } from "../../config/xml.ts";
import { ramOf } from "../base/program_limits.ts";

const NICEST = 19;

/** Spreads the priority levels over the nice values that need no privilege. */
function niceOf(start: XmlNode, config: XmlNode, warn: Warn): number | undefined {
  const priority = readInt(start.attrs.priority) ?? 0;
  if (priority === 0) return;
  const levels = readInt(config.attrs.prio_levels) ?? 0;
  if (levels < 2 || !Number.isInteger(Math.log2(levels))) {
    warn(start, 'priority is ignored, give <config> a power of two such as prio_levels="4"');
    return;
  }
  const level = Math.max(0, Math.min(levels - 1, -priority));
  if (level !== -priority) warn(start, `priority is taken as ${-level}, use 0 to ${1 - levels}`);
  return Math.ceil(level * NICEST / (levels - 1));
}

/** Numbers the places of the affinity space row by row, and wraps them round the machine's CPUs. */
function cpusOf(start: XmlNode, config: XmlNode, warn: Warn): string | undefined {
  const affinity = childOf(start, "affinity");
  if (!affinity) return;
  const space = childOf(config, "affinity-space") ?? childOf(config, "affinity_space");
  const [columns, rows] = [["xpos", "width"], ["ypos", "height"]].map(([position, extent]) => {
    const whole = readInt(space?.attrs[extent]) ?? 1;
    const from = readInt(affinity.attrs[position]);
    const count = readInt(affinity.attrs[extent]) ?? (from === undefined ? whole : 1);
    return { whole, from: from ?? 0, count };
  });
  if (
    [columns, rows].some(({ whole, from, count }) => from < 0 || count < 1 || from + count > whole)
  ) {
    warn(affinity, "the affinity lies outside <affinity-space> and is ignored, enlarge the space");
    return;
  }
  if (columns.count === columns.whole && rows.count === rows.whole) return;
  const machine = navigator.hardwareConcurrency;
  const cpus = new Set<number>();
  for (let y = 0; y < Math.min(rows.count, machine); y++) {
    for (let x = 0; x < Math.min(columns.count, machine); x++) {
      cpus.add(((rows.from + y) * columns.whole + columns.from + x) % machine);
    }
  }
  return [...cpus].join(" ");
}

/** Returns `start` with what the config as a whole makes of its RAM, priority and affinity. */
export function withScheduling(start: XmlNode, config: XmlNode, warn: Warn): XmlNode {
  const nice = niceOf(start, config, warn);
  const cpus = cpusOf(start, config, warn);
  const ram = ramOf(start) === undefined ? childOf(config, "default")?.attrs.ram : undefined;
  if ((nice ?? cpus ?? ram) === undefined) return start;
  return {
    ...start,
    attrs: ram === undefined ? start.attrs : { ...start.attrs, ram },
    children: [element("scheduling", { nice, cpus }), ...start.children],
  };
}
