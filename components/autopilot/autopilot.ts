/** Runs the tests of a list one at a time, pass after pass. */
import { quoted } from "../../config/nearest.ts";
import { located } from "../../config/problem.ts";
import { endProcesses, hasVariable, listProcesses } from "../../terminal/os/process_table.ts";
import type { TestResult } from "../base/testing/test_result.ts";
import type { Plan, Test, TestList } from "./list.ts";
import { heading, overview, resultLine } from "./overview.ts";
import type { Progress } from "./progress.ts";
import { type Bench, runTrial } from "./trial.ts";

/** Marks a test's processes, so that the next run finds those that a killed runner left. */
const MARK_VARIABLE = "NITWM_TEST";
/** Genode's supervisor allows a test this much beyond its timeout before it reboots. */
const REBOOT_ALLOWANCE_SECONDS = 30;
/** How long a missing package is waited for, and how often it is looked for. */
const PACKAGE_WAIT_MS = 5000;
const PACKAGE_POLL_MS = 100;

function endLeftovers(mark: string): Promise<void> {
  const marked = (pid: number): boolean => hasVariable(pid, `${MARK_VARIABLE}=${mark}`);
  // A process may have dropped the variable, but it still shares a session with one that has it.
  const sessions = new Set(listProcesses().filter(({ pid }) => marked(pid)).map((p) => p.session));
  return endProcesses({
    chosen: ({ pid, session }) => sessions.has(session) || marked(pid),
    spared: () => false,
  });
}

async function awaitPlan(test: Test, { print, signal }: Bench): Promise<Plan | undefined> {
  if (test.plan()) return test.plan();
  const cause = `the package ${quoted(test.node.attrs.pkg!)} is missing`;
  print(`\n${located(test.node, `${cause}, give it a folder with a runtime file`)}\n`);
  const end = performance.now() + PACKAGE_WAIT_MS;
  while (!test.plan() && performance.now() < end && !signal.aborted) {
    await new Promise((resolve) => setTimeout(resolve, PACKAGE_POLL_MS));
  }
  return test.plan();
}

async function runTest(test: Test, progress: Progress, bench: Bench): Promise<TestResult> {
  const { name } = test;
  if (test.skip) {
    bench.print(heading(name, 1));
    return { name, outcome: "skipped", ms: 0, cause: "" };
  }
  const plan = await awaitPlan(test, bench);
  const mostSeconds = plan?.rules.reduce((most, { seconds = 0 }) => Math.max(most, seconds), 0) ??
    0;
  const mark = crypto.randomUUID();
  progress.started({ name, mostSeconds, mark });
  bench.print(heading(name, mostSeconds));
  const result: TestResult = plan
    ? await runTrial({ name, env: { [MARK_VARIABLE]: mark } }, plan, bench)
    : { name, outcome: "failed", ms: PACKAGE_WAIT_MS, cause: "missing package" };
  bench.print("\n");
  return result;
}

/** Returns what a run that was cut short has found, with the test that it was in as failed. */
function resumed({ results, interrupted }: Progress): TestResult[] {
  if (!interrupted) return results;
  const ms = (interrupted.mostSeconds + REBOOT_ALLOWANCE_SECONDS) * 1000;
  return [...results, { name: interrupted.name, outcome: "failed", ms, cause: "reboot" }];
}

/** Resolves to the results of the last pass, after its overview; to none if the run was ended. */
export async function runList(
  list: TestList,
  progress: Progress,
  bench: Bench,
): Promise<TestResult[]> {
  if (progress.leftover) await endLeftovers(progress.leftover);
  const runnable = list.tests.filter(({ skip }) => !skip).length;
  bench.print(`Number of tests to run: ${runnable}\n`);
  let results = resumed(progress);
  if (results.length) bench.print(`Resuming after ${quoted(results.at(-1)!.name)}\n`);
  for (;; results = []) {
    const began = performance.now() - results.reduce((sum, { ms }) => sum + ms, 0);
    progress.begin(results);
    for (const test of list.tests.slice(results.length)) {
      const result = await runTest(test, progress, bench);
      if (bench.signal.aborted) return [];
      results.push(result);
      progress.finished(result);
      bench.print(resultLine(result));
    }
    const failed = results.some(({ outcome }) => outcome === "failed");
    const again = list.repeat === "until_forever" || list.repeat === "until_failed" && !failed;
    if (again && runnable > 0) continue;
    progress.forget();
    bench.print(overview(list.previous, results, performance.now() - began));
    return results;
  }
}
