import type { Schema } from "../../config/schema.ts";
import { statOf } from "../base/disk/status.ts";
import type { Component } from "../base/env.ts";

/** A built-in component. Nothing of it is loaded until it is needed. */
export interface Binary {
  code(): Promise<{ start: Component }>;
  /** Init has none here, since its schema is made from the others. */
  schema?(): Promise<{ SCHEMA: Schema }>;
  /** The services that a start of it has when it lists none. */
  readonly provides?: readonly string[];
  /** Its config names files of the host, relative to its start's `cwd`. */
  readonly hostPaths?: boolean;
  /** A start of it is a window. */
  readonly window?: boolean;
}

export const BINARIES: Readonly<Record<string, Binary>> = {
  init: {
    code: () => import("../init/mod.ts"),
  },
  report_rom: {
    code: () => import("../report_rom/mod.ts"),
    schema: () => import("../report_rom/schema.ts"),
    provides: ["Report", "ROM"],
  },
  event_filter: {
    code: () => import("../event_filter/mod.ts"),
    schema: () => import("../event_filter/schema.ts"),
    provides: ["Event"],
  },
  nitpicker: {
    code: () => import("../nitpicker/mod.ts"),
    schema: () => import("../nitpicker/schema.ts"),
    provides: ["Gui", "Capture", "Event"],
  },
  wm: {
    code: () => import("../wm/mod.ts"),
    schema: () => import("../wm/schema.ts"),
    provides: ["Gui"],
  },
  layouter: {
    code: () => import("../layouter/mod.ts"),
    schema: () => import("../layouter/schema.ts"),
    provides: ["Layout"],
  },
  decorator: {
    code: () => import("../decorator/mod.ts"),
    schema: () => import("../decorator/schema.ts"),
  },
  global_keys_handler: {
    code: () => import("../global_keys_handler/mod.ts"),
    schema: () => import("../global_keys_handler/schema.ts"),
  },
  panel: {
    code: () => import("../panel/mod.ts"),
    schema: () => import("../panel/schema.ts"),
  },
  key_hints: {
    code: () => import("../key_hints/mod.ts"),
    schema: () => import("../key_hints/schema.ts"),
  },
  dialog: {
    code: () => import("../dialog/mod.ts"),
    schema: () => import("../dialog/schema.ts"),
    provides: ["Dialog"],
  },
  clipboard: {
    code: () => import("../clipboard/mod.ts"),
    schema: () => import("../clipboard/schema.ts"),
    provides: ["Clipboard"],
  },
  hooks: {
    code: () => import("../hooks/mod.ts"),
    schema: () => import("../hooks/schema.ts"),
  },
  terminal: {
    code: () => import("../terminal/mod.ts"),
    schema: () => import("../terminal/schema.ts"),
    window: true,
  },
  text_area: {
    code: () => import("../text_area/mod.ts"),
    schema: () => import("../text_area/schema.ts"),
    window: true,
  },
  file_browser: {
    code: () => import("../file_browser/mod.ts"),
    schema: () => import("../file_browser/schema.ts"),
    window: true,
  },
  log_view: {
    code: () => import("../log_view/mod.ts"),
    schema: () => import("../log_view/schema.ts"),
    window: true,
  },
  terminal_log: {
    code: () => import("../terminal_log/mod.ts"),
    schema: () => import("../terminal_log/schema.ts"),
    provides: ["LOG"],
    window: true,
  },
  fs_log: {
    code: () => import("../fs_log/mod.ts"),
    schema: () => import("../fs_log/schema.ts"),
    provides: ["LOG"],
  },
  lx_fs: {
    code: () => import("../lx_fs/mod.ts"),
    schema: () => import("../lx_fs/schema.ts"),
    hostPaths: true,
    provides: ["File_system"],
  },
  ram_fs: {
    code: () => import("../ram_fs/mod.ts"),
    schema: () => import("../ram_fs/schema.ts"),
    provides: ["File_system"],
  },
  vfs: {
    code: () => import("../vfs/mod.ts"),
    schema: () => import("../vfs/schema.ts"),
    provides: ["File_system"],
  },
  fs_report: {
    code: () => import("../fs_report/mod.ts"),
    schema: () => import("../fs_report/schema.ts"),
    provides: ["Report"],
  },
  fs_rom: {
    code: () => import("../fs_rom/mod.ts"),
    schema: () => import("../fs_rom/schema.ts"),
    provides: ["ROM"],
  },
  fs_query: {
    code: () => import("../fs_query/mod.ts"),
    schema: () => import("../fs_query/schema.ts"),
  },
  fs_tool: {
    code: () => import("../fs_tool/mod.ts"),
    schema: () => import("../fs_tool/schema.ts"),
  },
  ahci: {
    code: () => import("../ahci/mod.ts"),
    schema: () => import("../ahci/schema.ts"),
    hostPaths: true,
    provides: ["Block"],
  },
  file_vault: {
    code: () => import("../file_vault/mod.ts"),
    schema: () => import("../file_vault/schema.ts"),
    hostPaths: true,
    provides: ["File_system"],
  },
  mixer: {
    code: () => import("../mixer/mod.ts"),
    schema: () => import("../mixer/schema.ts"),
    hostPaths: true,
    provides: ["Audio_out", "Mixer"],
  },
  mixer_view: {
    code: () => import("../mixer_view/mod.ts"),
    schema: () => import("../mixer_view/schema.ts"),
    window: true,
  },
};

/** Genode's other names for them. */
const ALIASES: ReadonlyMap<string, string> = new Map([
  ["window_layouter", "layouter"],
  ["floating_window_layouter", "layouter"],
  ["themed_decorator", "decorator"],
]);

/** Returns the built-in component of that name. */
export function builtIn(name: string): Binary | undefined {
  const own = ALIASES.get(name) ?? name;
  return Object.hasOwn(BINARIES, own) ? BINARIES[own] : undefined;
}

/** Returns the schema of a binary's config. A program of the host has that of its terminal. */
export async function schemaOf(name: string): Promise<Schema | undefined> {
  return (await (builtIn(name) ?? BINARIES.terminal).schema?.())?.SCHEMA;
}

/** Whether `name` is a path to a program of the host, or the name of one on `PATH`. */
function isProgram(name: string): boolean {
  if (name.includes("/")) return true;
  const folders = (Deno.env.get("PATH") ?? "").split(":");
  return folders.some((folder) => statOf(`${folder}/${name}`)?.isFile);
}

const loaded = new Map<Binary, Promise<Component>>();

/** Returns the code that runs `name`, or nothing if there is no such program. */
export function loadBinary(name: string): Promise<Component> | undefined {
  const binary = builtIn(name) ?? (isProgram(name) ? BINARIES.terminal : undefined);
  if (!binary) return;
  if (!loaded.has(binary)) loaded.set(binary, binary.code().then(({ start }) => start));
  return loaded.get(binary);
}
