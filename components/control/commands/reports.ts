import { unknown } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { writeXml } from "../../../config/write_xml.ts";
import type { XmlNode } from "../../../config/xml.ts";
import type { Call, Command, Controls } from "../command.ts";

const STATE = "init/state";
const SHORT_NAMES: Readonly<Record<string, string>> = {
  rules: "layouter/rules",
  window_list: "wm/window_list",
  window_layout: "layouter/window_layout",
  state: STATE,
};

function toJson({ type, attrs, children, text }: XmlNode): unknown {
  return { type, attrs, children: children.map(toJson), ...text.trim() ? { text } : {} };
}

function fullName(names: readonly string[], name: string): string {
  if (Object.hasOwn(SHORT_NAMES, name)) return SHORT_NAMES[name];
  const namesakes = names.filter((full) => full.endsWith(`/${name}`));
  return namesakes.length === 1 ? namesakes[0] : name;
}

async function report(desktop: Controls, call: Call): Promise<void> {
  const { reports } = desktop;
  const { print, signal, interactive } = call.caller;
  const names = [...new Set([STATE, ...reports.names()])].sort();
  if (call.args.length === 0) return print(names.map((name) => `${name}\n`).join(""));
  const name = fullName(names, call.args[0]);
  if (!names.includes(name)) {
    throw new Problem(unknown("report", call.args[0], [...Object.keys(SHORT_NAMES), ...names]));
  }
  let printed: string | undefined;
  const printLatest = (): void => {
    const node = name === STATE ? desktop.initState() : reports.get(name)?.xml();
    const text = node && (call.has("json") ? `${JSON.stringify(toJson(node))}\n` : writeXml(node));
    if (text && text !== printed) print(printed = text);
  };
  if (!call.has("follow")) return printLatest();
  if (!desktop.session || interactive) {
    throw new Problem("--follow would never end here, use it with nitwm ctl");
  }
  signal?.throwIfAborted();
  printLatest();
  // The listener runs inside the reporting component, which must not wait for the printing.
  using _watch = reports.watch((changed) => changed === name && queueMicrotask(printLatest));
  await call.park(new Promise((end) => signal?.addEventListener("abort", end, { once: true })));
}

export const COMMANDS: readonly Command[] = [{
  name: "report",
  usage: "[NAME]",
  summary: "Print a report, or list them all",
  flags: { json: "", follow: "" },
  run: report,
}];
