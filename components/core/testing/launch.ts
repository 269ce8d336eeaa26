/** Runs the autopilot's tests, each as the starts or the script of a private desktop. */
import { messageOf, Problem } from "../../../config/problem.ts";
import { childOf, childrenOf, element, type XmlNode } from "../../../config/xml.ts";
import type { Subject } from "../../autopilot/list.ts";
import type { Launch } from "../../autopilot/trial.ts";
import { statOf } from "../../base/disk/status.ts";
import { absolute, nameOf } from "../../base/path.ts";
import { shellQuote } from "../../base/shell_quote.ts";
import { binaryOf, permanentOwner } from "../../init/child.ts";
import { builtIn } from "../binaries.ts";
import type { Desktop } from "../desktop.ts";
import { configFrom, isProgramStart, withFolders } from "../load_config.ts";
import { PrivateDesktop } from "../private_desktop.ts";
import { runScripted, type ScriptedOptions } from "./scripted.ts";

type Programs = Exclude<Subject, { kind: "script" }>;

const ROOT_LABEL = "init";
const EXIT_LINE = /^child ".*" exited with exit value (-?\d+)$/;

/** Returns the path of a binary that lies in the package; the name of any other. */
function resolved(binary: string, folder: string): string {
  const path = absolute(binary, folder);
  return statOf(path)?.isFile ? path : binary;
}

/** Returns the arguments and variables that Genode's libc takes from a program's `<config>`. */
function libcWords(config: XmlNode | undefined, binary: string): XmlNode[] {
  const args = childrenOf(config, "arg");
  // There the first `<arg>` is the program's own name.
  const named = nameOf(args[0]?.attrs.value ?? "") === nameOf(binary);
  return [...args.slice(named ? 1 : 0), ...childrenOf(config, "env")];
}

/** Fits the starts of a package's init to the host: Genode's routes and quotas would stop a program. */
function fitted(config: XmlNode, folder: string): XmlNode {
  const children = config.children.map((start) => {
    if (start.type !== "start") return start;
    const binary = start.attrs.command === undefined ? resolved(binaryOf(start), folder) : "sh";
    if (binary === "init") {
      const inner = start.children.map((node) =>
        node.type === "config" ? fitted(node, folder) : node
      );
      return { ...start, children: inner };
    }
    if (builtIn(binary) && binary !== "terminal") return start;
    const { ram: _ram, log: _log, ...attrs } = start.attrs;
    const kept = start.children.filter(({ type }) =>
      !["route", "resource", "binary"].includes(type)
    );
    const named = attrs.command === undefined ? [element("binary", { name: binary })] : [];
    const words = libcWords(childOf(start, "config"), binary);
    return { ...start, attrs, children: [...named, ...words, ...kept] };
  });
  return { ...config, children };
}

/** Returns the config that runs a test, and whether one program is all of it. */
function configOf(name: string, subject: Programs): Readonly<{ config: XmlNode; alone: boolean }> {
  const single = (command: string, variables: XmlNode[] = []): ReturnType<typeof configOf> => ({
    config: element("config", {}, [element("start", { name, command }, variables)]),
    alone: true,
  });
  if (subject.kind === "command") return single(subject.command);
  const binary = resolved(subject.binary, subject.folder);
  if (binary === "init") {
    return { config: fitted(subject.config ?? element("config"), subject.folder), alone: false };
  }
  const words = libcWords(subject.config, binary);
  const args = words.filter(({ type }) => type === "arg").map(({ attrs }) => attrs.value ?? "");
  return single(
    `exec ${[binary, ...args].map(shellQuote).join(" ")}`,
    words.filter(({ type }) => type === "env"),
  );
}

/** Passes on what init and the components log. `onLine` hears each line after the test has. */
function followLog(desktop: Desktop, { log }: Launch, onLine?: (text: string) => void): void {
  let next = 0;
  const reader = desktop.log.openReader({
    label: "autopilot",
    owner: permanentOwner("autopilot"),
    onAppend(): void {
      for (next = Math.max(next, reader.first); next < reader.end;) {
        const { label, text } = reader.line(next++);
        log.line(label === ROOT_LABEL ? label : `${ROOT_LABEL} -> ${label}`, text);
        if (label === ROOT_LABEL) onLine?.(text);
      }
    },
  });
}

function aborted(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve(undefined);
    signal.addEventListener("abort", resolve, { once: true });
  });
}

async function launchPrograms(launch: Launch, subject: Programs): Promise<void> {
  const { name, log, env } = launch;
  const { config, alone } = configOf(name, subject);
  const path = subject.kind === "pkg" ? { PATH: `${subject.folder}:${Deno.env.get("PATH")}` } : {};
  await using running = await PrivateDesktop.start({
    cwd: subject.folder,
    env: { ...path, ...env },
  });
  const { desktop } = running;
  desktop.windows.listen((label, event) => {
    if (event.type === "exit") log.flush();
    if (event.type !== "output") return;
    log.write(alone ? ROOT_LABEL : `${ROOT_LABEL} -> ${label}`, event.bytes);
  });
  followLog(desktop, launch, (text) => {
    const status = EXIT_LINE.exec(text)?.[1];
    const live = desktop.init.children.some(({ node, exited }) =>
      !node.builtIn && (isProgramStart(node) || childOf(node, "config")?.children.length) &&
      (exited === undefined || node.attrs.restart !== undefined)
    );
    if (status !== undefined && !live) launch.onEnd(Number(status));
  });
  launch.onStart();
  desktop.init.configure(withFolders(configFrom(config), subject.folder, undefined));
  await aborted(launch.signal);
}

async function launchScript(launch: Launch, file: string, shared: Shared): Promise<void> {
  const { name, log, env, signal } = launch;
  let status = 0;
  try {
    await runScripted(file, {
      ...shared,
      env,
      signal,
      print: (output) => log.write(ROOT_LABEL, output),
      onStart(desktop: Desktop): void {
        followLog(desktop, launch);
        launch.onStart();
      },
    });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    log.write(ROOT_LABEL, `${messageOf(error)}\n`);
    status = error.status;
  }
  log.flush();
  log.line(ROOT_LABEL, `child "${name}" exited with exit value ${status}`);
  launch.onEnd(status);
  await aborted(signal);
}

/** What all scripts of a run have in common. */
type Shared = Pick<ScriptedOptions, "snapshots" | "timeoutMs">;

/** Runs a test until its signal is aborted, and resolves when all its processes are gone. */
export function launchTest(launch: Launch, shared: Shared): Promise<void> {
  const { subject } = launch;
  return subject.kind === "script"
    ? launchScript(launch, subject.file, shared)
    : launchPrograms(launch, subject);
}
