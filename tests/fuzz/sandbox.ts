/**
 * A whole desktop that may be given any input. It never runs a program that the input names, and
 * every path that a command or a file server takes lies in one scratch folder.
 */
import { type Clock, VirtualClock } from "../../components/base/clock.ts";
import type { Request } from "../../components/base/env.ts";
import type { ProgramSession } from "../../components/base/sessions/program.ts";
import type { Call, Command, Controls } from "../../components/control/command.ts";
import { COMMANDS } from "../../components/control/table.ts";
import { Desktop } from "../../components/core/desktop.ts";
import { MemoryCheckpoints } from "../../components/core/memory_checkpoints.ts";
import { Problem } from "../../config/problem.ts";
import { writeXml } from "../../config/write_xml.ts";
import { element, type XmlNode } from "../../config/xml.ts";
import { scratchFolder } from "../support/script.ts";

/** What stands in for the Program service. */
export type StandIn = Readonly<{ open(request: Request<"Program">): ProgramSession }>;

/** The components that cannot reach the host's files but through `lx_fs`. */
export const HARMLESS = `clipboard decorator dialog event_filter global_keys_handler hooks key_hints
  layouter mixer mixer_view nitpicker panel report_rom terminal wm`.split(/\s+/);

/** No process at all: what is written to a program comes back as its output. */
export const ECHOES: StandIn = {
  open({ onOutput }) {
    let open = true;
    return {
      pid: undefined,
      launch() {},
      write(bytes) {
        const copy = bytes.slice();
        setTimeout(() => open && onOutput(copy));
      },
      resize() {},
      redraw() {},
      cwd: () => undefined,
      job: () => undefined,
      [Symbol.dispose]: () => void (open = false),
    };
  },
};

type Watch = Readonly<{ folder: string; faults: string[] }>;
const watches = new WeakMap<Controls, Watch>();

// Keys, hooks and the palette run commands too, so the table itself is where paths are confined.
for (const command of COMMANDS as Command[]) {
  const run = command.run.bind(command);
  command.run = async (controls, call) => {
    const watch = watches.get(controls);
    if (!watch) throw new Problem("this desktop is no sandbox, or not yet");
    const path: Call["path"] = (text) => {
      const full = call.path(text);
      return `${full}/`.startsWith(`${watch.folder}/`) ? full : watch.folder + full;
    };
    try {
      await run(controls, { ...call, path });
    } catch (error) {
      if (!(error instanceof Problem) && !call.caller.signal?.aborted) {
        watch.faults.push(`${command.name} ${call.args.join(" ")}: ${(error as Error)?.stack}`);
      }
      throw error;
    }
  };
}

/** Returns `node` without whatever could start a server of files, or name a file or a player. */
function tame(node: XmlNode): XmlNode {
  const harmless = ({ type, attrs }: XmlNode) =>
    type === "start"
      ? attrs.command !== undefined && !/_fs$/.test(attrs.name ?? "") ||
        HARMLESS.includes(attrs.name ?? "")
      : type === "binary"
      ? HARMLESS.includes(attrs.name ?? "")
      : type !== "vfs" && (attrs.file ?? attrs.player) === undefined;
  // A server that is told to wait keeps its clients, commands too, waiting with it.
  const attrs = { ...node.attrs, after: node.attrs.command && node.attrs.after };
  return { ...node, attrs, children: node.children.filter(harmless).map(tame) };
}

export interface SandboxOptions {
  readonly programs?: StandIn;
  readonly clock?: Clock;
  /** A `<config>`. */
  readonly config?: XmlNode;
  /** The rules are kept in a file. */
  readonly state?: boolean;
}

/** Starts the desktop. It ignores `quit`. Rejects with a `Problem` if the config is refused. */
export async function startSandbox(options: SandboxOptions = {}) {
  const folder = scratchFolder();
  const faults: string[] = [];
  const warnings: string[] = [];
  // The host's tree, as clients see it, has the folder at its own path and nothing else.
  folder.write(`${folder.path}/notes.txt`, "one\ntwo\n");
  const configure = (config: XmlNode) => {
    const tamed = tame(config);
    const jail = element("start", { name: "lx_fs", cwd: folder.path });
    folder.write("config.xml", writeXml({ ...tamed, children: [...tamed.children, jail] }));
  };
  configure(options.config ?? element("config"));
  if (options.state) folder.write("state/made", "");
  const desktop = await Desktop.start({
    config: { file: "config.xml" },
    stateFolder: options.state ? `${folder.path}/state` : undefined,
    cwd: folder.path,
    size: { width: 80, height: 25 },
    clock: options.clock ?? new VirtualClock(),
    programs: options.programs ?? ECHOES,
    checkpoints: new MemoryCheckpoints(),
    onWarning: (text) => void (warnings.push(text) > 100 && warnings.shift()),
    onQuit() {},
  }).catch((error) => {
    folder[Symbol.dispose]();
    throw error;
  });
  desktop.quit = () => {};
  const { init } = desktop;
  const crashed = init.crashed.bind(init);
  init.crashed = (instance, error) => {
    if (instance.alive) faults.push(`${instance.name} crashed: ${(error as Error)?.stack}`);
    crashed(instance, error);
  };
  for (const { name, crashes } of init.children) {
    if (crashes.count) faults.push(`${name} crashed at its start: ${warnings.join("\n")}`);
  }
  watches.set((await desktop.runner()).controls, { folder: folder.path, faults });
  return {
    desktop,
    folder,
    warnings,
    /** Crashes of components, and errors of commands that are no `Problem`. */
    faults,
    /** Resolves to what the script prints. What still waits after `patienceMs` is given up. */
    async run(script: string | Uint8Array, patienceMs = 30_000): Promise<string> {
      const patience = new AbortController();
      const timer = setTimeout(() => patience.abort(new Problem("it waits on")), patienceMs);
      let printed = "";
      try {
        await desktop.runScript(
          typeof script === "string" ? script : ReadableStream.from([script]),
          {
            print: (output) => printed += typeof output === "string" ? output : "",
            cwd: folder.path,
            file: `${folder.path}/fuzz.nit`,
            signal: patience.signal,
          },
        );
      } finally {
        clearTimeout(timer);
      }
      return printed;
    },
    async [Symbol.asyncDispose]() {
      await desktop.stop();
      folder[Symbol.dispose]();
    },
  };
}

export type Sandbox = Awaited<ReturnType<typeof startSandbox>>;
