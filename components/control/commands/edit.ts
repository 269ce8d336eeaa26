import { Problem } from "../../../config/problem.ts";
import { element } from "../../../config/xml.ts";
import { attempt } from "../../base/files/errors.ts";
import { nameOf } from "../../base/path.ts";
import { optional } from "../../base/services.ts";
import { FileError } from "../../base/sessions/file_system.ts";
import type { Call, Command, Controls } from "../command.ts";
import { type FilePlace, placeOf, routeTo } from "../file_place.ts";
import { openWindow, WINDOW_FLAGS } from "../opening.ts";

type Target = FilePlace & Readonly<{ line?: number; column?: number }>;

async function exists(
  desktop: Controls,
  call: Call,
  { server, path }: FilePlace,
): Promise<boolean> {
  const label = call.value("name") ?? nameOf(path);
  using files = await optional(desktop.connect("File_system", { label }, server));
  return files !== undefined && !(await attempt(files.status(path)) instanceof FileError);
}

/** Reads `FILE[:LINE[:COL]]`. The longest name that exists wins, and else the shortest. */
async function targetOf(desktop: Controls, call: Call, text: string): Promise<Target> {
  if (!text) throw new Problem("the file's name is empty, name one or leave it out");
  // Compilers and grep put a colon after the place.
  const readings = [/^([^]+):(\d+):?$/, /^([^]+):(\d+):(\d+):?$/].flatMap((form): Target[] => {
    const [, name, ...numbers] = form.exec(text) ?? [];
    const [line, column] = numbers.map((digits) => Math.min(Number(digits), 2 ** 31));
    return name ? [{ ...placeOf(call, name), line, column }] : [];
  });
  let target: Target = placeOf(call, text);
  for (const shorter of readings) {
    if (await exists(desktop, call, target)) break;
    target = shorter;
  }
  return target;
}

/** Goes to the target in a window that shows its file. Resolves to whether there is one. */
async function revisit(desktop: Controls, call: Call, target: Target): Promise<boolean> {
  const name = target.server === undefined ? target.path : `${target.server}:${target.path}`;
  const window = desktop.windows.all().find(({ port }) => port.file?.names.includes(name));
  if (!window) return false;
  window.port.file?.goTo(target.line, target.column);
  if (!call.has("no-focus")) (await optional(desktop.service("Layout")))?.focus(window.id);
  if (call.has("print-id")) call.caller.print(`@${window.id}\n`);
  return true;
}

async function edit(desktop: Controls, call: Call): Promise<void> {
  const target = call.args.length ? await targetOf(desktop, call, call.args[0]) : undefined;
  if (target && !call.has("name") && await revisit(desktop, call, target)) return;
  const { path, line, column } = target ?? {};
  await openWindow(desktop, call, {
    binary: "text_area",
    label: nameOf(path ?? "") || "untitled",
    children: target
      ? [element("config", { path, line, column }), await routeTo(desktop, target)]
      : [element("config", { folder: call.path(".") })],
  });
}

export const COMMANDS: readonly Command[] = [{
  name: "edit",
  usage: "[FILE[:LINE[:COL]]]",
  summary: "Open a file in the text area",
  flags: WINDOW_FLAGS,
  run: edit,
}];
