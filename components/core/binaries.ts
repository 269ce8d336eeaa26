import type { Component } from "../base/env.ts";

/** A built-in component. Its code is `mod.ts` in its folder, and its schema `schema.ts`. */
export interface Binary {
  /** Its folder in components/, if that is not its name. */
  readonly folder?: string;
  /** The services that a start of it has when it lists none. */
  readonly provides?: readonly string[];
  /** A start of it is a window. */
  readonly window?: boolean;
}

const FILE_SERVER: Binary = { provides: ["File_system"] };

export const BINARIES: Readonly<Record<string, Binary>> = {
  init: {},
  report_rom: { provides: ["Report", "ROM"] },
  event_filter: { provides: ["Event"] },
  nitpicker: { provides: ["Gui", "Capture", "Event"] },
  wm: { provides: ["Gui"] },
  layouter: { provides: ["Layout"] },
  window_layouter: { folder: "layouter", provides: ["Layout"] },
  floating_window_layouter: { folder: "layouter", provides: ["Layout"] },
  decorator: {},
  themed_decorator: { folder: "decorator" },
  global_keys_handler: {},
  panel: {},
  key_hints: {},
  dialog: { provides: ["Dialog"] },
  clipboard: { provides: ["Clipboard"] },
  hooks: {},
  terminal: { window: true },
  text_area: { window: true },
  file_browser: { window: true },
  log_view: { window: true },
  terminal_log: { provides: ["LOG"], window: true },
  fs_log: { provides: ["LOG"] },
  lx_fs: FILE_SERVER,
  ram_fs: FILE_SERVER,
  vfs: FILE_SERVER,
  fs_report: { provides: ["Report"] },
  fs_rom: { provides: ["ROM"] },
  fs_query: {},
  fs_tool: {},
  ahci: { provides: ["Block"] },
  file_vault: FILE_SERVER,
  mixer: { provides: ["Audio_out", "Mixer"] },
  mixer_view: { window: true },
};

/** Returns the built-in component of that name. */
export function builtIn(name: string): Binary | undefined {
  return Object.hasOwn(BINARIES, name) ? BINARIES[name] : undefined;
}

/** Imports a file from the folder of the component that runs `binary`. Any other is a terminal's. */
export function importFrom<T>(binary: string, file: string): Promise<T> {
  const folder = builtIn(binary) ? BINARIES[binary].folder ?? binary : "terminal";
  return import(new URL(`../${folder}/${file}`, import.meta.url).href);
}

/** Whether `name` is a path to a program of the host, or the name of one on `PATH`. */
function isProgram(name: string): boolean {
  if (name.includes("/")) return true;
  return (Deno.env.get("PATH") ?? "").split(":").some((folder) => {
    try {
      return Deno.statSync(`${folder}/${name}`).isFile;
    } catch {
      return false;
    }
  });
}

const loaded = new Map<string, Promise<Component>>();

/** Returns the code that runs `binary`, or nothing if there is no such program. */
export function loadBinary(binary: string): Promise<Component> | undefined {
  if (!builtIn(binary)) return isProgram(binary) ? loadBinary("terminal") : undefined;
  if (!loaded.has(binary)) {
    const module = importFrom<{ start: Component }>(binary, "mod.ts");
    loaded.set(binary, module.then(({ start }) => start));
  }
  return loaded.get(binary);
}
