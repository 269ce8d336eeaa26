/** `nitwm test`: joins the tester and the autopilot to private desktops. */
import { quoted } from "../../config/nearest.ts";
import { causeOf, messageOf, Problem } from "../../config/problem.ts";
import { runList } from "../autopilot/autopilot.ts";
import { readList, REPEATS, type TestList } from "../autopilot/list.ts";
import { Progress } from "../autopilot/progress.ts";
import { decodeText, encodeText } from "../base/bytes.ts";
import { clamp } from "../base/geometry.ts";
import { absolute, folderOf } from "../base/path.ts";
import { replaceFile } from "../base/disk/replace_file.ts";
import { BROKEN_PIPE_STATUS, complain, print } from "../base/standard_streams.ts";
import type { SnapshotLedger } from "../base/testing/snapshot_files.ts";
import type { TestResult } from "../base/testing/test_result.ts";
import { parseChoice, parseNumber, parseRegExp, parseTimeout } from "../control/arguments.ts";
import { launchTest } from "../core/testing/launch.ts";
import { runScripted } from "../core/testing/scripted.ts";
import { stateHomeOf } from "../core/user_folders.ts";
import { findTests, type Found, unusedSnapshots } from "../tester/discovery.ts";
import { junitReport, type Suite } from "../tester/junit.ts";
import { runPool } from "../tester/pool.ts";
import { INTERRUPTED_STATUS, onEndingSignal } from "./signals.ts";

/** The flags of `nitwm test`. */
export interface TestFlags {
  readonly update?: boolean;
  readonly filter?: string;
  readonly junit?: string;
  readonly jobs?: string;
  readonly timeout?: string;
  readonly repeat?: string;
}

/** Scripts mostly wait for programs, so even one core has room for several. */
const [LEAST_JOBS, USUAL_MOST_JOBS, MOST_JOBS] = [4, 16, 256];
/** So much of the end of what a failing script printed is shown. */
const MOST_PRINTED = 64 << 10;

function filterOf(text = ""): (name: string) => boolean {
  const pattern = /^\/.+\/$/.test(text) ? parseRegExp(text.slice(1, -1)) : undefined;
  return (name) => name.includes(text) || !!pattern?.test(name);
}

/** Returns what is to run. A script that a list runs is left to that list, unless it was named. */
function select(found: Found, flags: TestFlags): { scripts: string[]; lists: TestList[] } {
  const wanted = filterOf(flags.filter);
  const repeat = flags.repeat && parseChoice(flags.repeat, "repeat mode", REPEATS);
  const lists = found.documents
    .flatMap((file) => readList(file, found.named.has(file), complain) ?? [])
    .flatMap((list) => {
      const tests = list.tests.filter(({ name }) => wanted(list.file) || wanted(name));
      const chosen = tests.length > 0 || wanted(list.file);
      return chosen ? { ...list, tests, repeat: repeat || list.repeat } : [];
    });
  const listed = new Set(
    lists.flatMap(({ file, tests }) =>
      tests.map(({ node }) =>
        absolute(node.attrs.script ?? "", folderOf(absolute(file, Deno.cwd())))
      )
    ),
  );
  const scripts = found.scripts.filter((script) =>
    wanted(script) && (found.named.has(script) || !listed.has(absolute(script, Deno.cwd())))
  );
  return { scripts, lists };
}

function writeReport(file: string, suites: readonly Suite[]): void {
  const path = absolute(file, Deno.cwd());
  try {
    Deno.mkdirSync(folderOf(path), { recursive: true });
    replaceFile(path, encodeText(junitReport(suites)));
  } catch (error) {
    throw new Problem(`cannot write the report: ${causeOf(error)}, check the path`, { file });
  }
}

/** One call of `nitwm test`. */
class Run {
  readonly suites: Suite[] = [];
  readonly snapshots: SnapshotLedger;
  /** The worst exit status so far. */
  status = 0;
  /** Aborted, with an exit status as the reason, by a signal or when nobody reads the output. */
  readonly ending = new AbortController();
  readonly #timeoutMs: number | undefined;

  constructor({ update = false, timeout }: TestFlags) {
    this.snapshots = { update, taken: new Set(), written: new Set() };
    this.#timeoutMs = timeout === undefined ? undefined : parseTimeout(timeout);
  }

  readonly print = (text: string): void => {
    try {
      print(text);
    } catch {
      this.ending.abort(BROKEN_PIPE_STATUS);
    }
  };

  async scripts(scripts: readonly string[], jobs: number): Promise<TestResult[]> {
    const results = await runPool(scripts, {
      jobs,
      colored: Deno.stdout.isTerminal() && !Deno.noColor,
      signal: this.ending.signal,
      run: (script) => this.#script(script),
      print: this.print,
    });
    for (const { detail } of results) if (detail) complain(`\n${detail}`);
    if (scripts.length > 0) this.suites.push({ name: "scripts", results });
    return results;
  }

  async list(list: TestList): Promise<void> {
    const { signal } = this.ending;
    const folder = `${stateHomeOf(Deno.env.toObject())}/.autopilot`;
    using progress = await Progress.open(list, folder, complain);
    const results = await runList(list, progress, {
      signal,
      print: this.print,
      // Each pass takes its snapshots anew.
      launch: async (launch) => {
        const snapshots = { ...this.snapshots, taken: new Set<string>() };
        await launchTest(launch, { snapshots, timeoutMs: this.#timeoutMs });
        for (const path of snapshots.taken) this.snapshots.taken.add(path);
      },
    });
    if (signal.reason === INTERRUPTED_STATUS || signal.reason === BROKEN_PIPE_STATUS) {
      progress.forget();
    }
    this.suites.push({ name: list.file, results });
    if (list.previous.failed > 0 || results.some(({ outcome }) => outcome === "failed")) {
      this.status ||= 1;
    }
  }

  async #script(name: string): Promise<TestResult> {
    const began = performance.now();
    let printed = "";
    try {
      await runScripted(name, {
        snapshots: this.snapshots,
        timeoutMs: this.#timeoutMs,
        signal: this.ending.signal,
        print(output: string | Uint8Array): void {
          printed += typeof output === "string" ? output : decodeText(output);
          printed = printed.slice(-MOST_PRINTED);
        },
      });
      return { name, outcome: "ok", ms: performance.now() - began, cause: "" };
    } catch (error) {
      const known = error instanceof Problem;
      this.status = Math.max(this.status, known && error.status === 2 ? 2 : 1);
      const message = known ? error.message : `${name}: internal error: ${messageOf(error)}`;
      const detail = message + (printed && `\nIt had printed:\n${printed.trimEnd()}`);
      const [cause] = message.split("\n");
      return { name, outcome: "failed", ms: performance.now() - began, cause, detail };
    }
  }
}

/** Runs the tests under `paths`, and returns the exit status. */
export async function test(paths: readonly string[], flags: TestFlags): Promise<number> {
  const jobs = flags.jobs === undefined
    ? clamp(navigator.hardwareConcurrency, LEAST_JOBS, USUAL_MOST_JOBS)
    : parseNumber(flags.jobs, "number of jobs", 1, MOST_JOBS);
  const run = new Run(flags);
  const found = findTests(paths.length ? paths : ["."]);
  const { scripts, lists } = select(found, flags);
  if (scripts.length + lists.length === 0) {
    throw new Problem(
      flags.filter === undefined
        ? "no tests found, name a folder with *.nit scripts or *.xml autopilot lists"
        : `no tests found that match ${quoted(flags.filter)}, try a shorter --filter`,
    );
  }
  const { signal } = run.ending;
  onEndingSignal((status) => run.ending.abort(status));
  const results = await run.scripts(scripts, jobs);
  for (const list of lists) if (!signal.aborted) await run.list(list);
  if (signal.aborted) return signal.reason;
  const passed = results.filter(({ outcome }) => outcome === "ok").map(({ name }) => name);
  const shown = (path: string): string => path.replace(`${Deno.cwd()}/`, "");
  const lines = [
    ...[...run.snapshots.written].sort().map((path) => `wrote ${shown(path)}`),
    ...unusedSnapshots(found, passed, run.snapshots).map((path) =>
      `unused snapshot ${shown(path)}`
    ),
    ...scripts.length ? [`${passed.length} passed, ${scripts.length - passed.length} failed`] : [],
  ];
  if (lines.length > 0) run.print(`\n${lines.join("\n")}\n`);
  if (flags.junit !== undefined) writeReport(flags.junit, run.suites);
  return run.status;
}
