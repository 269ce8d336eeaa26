/** One test, from its start to its verdict. */
import { REAL_CLOCK } from "../base/clock.ts";
import type { TestResult } from "../base/testing/test_result.ts";
import { Judge } from "./judge.ts";
import type { Plan, Rule, Subject } from "./list.ts";
import { logLine } from "./overview.ts";
import { TestLog } from "./test_log.ts";

/** A test to run on a desktop of its own. */
export interface Launch {
  readonly name: string;
  readonly subject: Subject;
  /** Added to the environment of its programs. */
  readonly env: Readonly<Record<string, string>>;
  /** Takes its output, under the label `init` or `init -> CHILD`. */
  readonly log: Pick<TestLog, "line" | "write" | "flush">;
  /** The verdict is in. */
  readonly signal: AbortSignal;
  /** The desktop is up, and the test's time begins. */
  onStart(): void;
  /** Nothing runs any more. The status is that of the last program, or of the script. */
  onEnd(status: number): void;
}

/** What a trial is handed. */
export interface Bench {
  /** Resolves when the signal has been aborted and all the test's processes are gone. */
  launch(launch: Launch): Promise<void>;
  print(text: string): void;
  /** Ends the run. */
  readonly signal: AbortSignal;
}

/** So many of the log's last lines explain a failure in a JUnit report. */
const LINES_KEPT = 50;

/**
 * A program that is the whole test logs as `init` and exits under the test's name, yet people will
 * write either of that name and its `binary` for both.
 */
function withRootLabel(rule: Rule, name: string, binary: string = name): Rule {
  const spelt = (text: string | undefined): string | undefined =>
    text?.replaceAll(`[init -> ${name}]`, "[init]").replaceAll(`[init -> ${binary}]`, "[init]")
      .replaceAll(`child "${binary}" exited`, () => `child "${name}" exited`);
  return { ...rule, pattern: spelt(rule.pattern), prefix: spelt(rule.prefix) };
}

/** Runs a test until the first event decides it, and then ends it. */
export async function runTrial(
  { name, env }: Pick<Launch, "name" | "env">,
  { subject, rules }: Plan,
  bench: Bench,
): Promise<TestResult> {
  const binary = subject.kind === "pkg" ? subject.binary : undefined;
  const alone = subject.kind !== "script" && binary !== "init";
  const judge = new Judge(alone ? rules.map((rule) => withRootLabel(rule, name, binary)) : rules);
  const decided = new AbortController();
  const signal = AbortSignal.any([decided.signal, bench.signal]);
  const lines: string[] = [];
  let began = performance.now();
  let result: TestResult = { name, outcome: "failed", ms: 0, cause: "interrupted" };
  const decide = (succeeds: boolean, cause: string): void => {
    if (signal.aborted) return;
    const ms = performance.now() - began;
    const detail = lines.slice(-LINES_KEPT).join("");
    result = { name, outcome: succeeds ? "ok" : "failed", ms, cause, detail };
    decided.abort();
  };
  using held = new DisposableStack();
  const log = held.use(
    new TestLog((message) => {
      if (signal.aborted) return;
      const line = logLine(message, performance.now() - began);
      bench.print(line);
      if (lines.push(line) > 2 * LINES_KEPT) lines.splice(0, LINES_KEPT);
      const rule = judge.hear(message);
      if (rule) decide(rule.succeeds, "log");
    }),
  );
  const timeout = rules.filter(({ seconds }) => seconds).reverse()
    .sort((a, b) => a.seconds! - b.seconds!).at(0);
  await bench.launch({
    name,
    subject,
    env,
    log,
    signal,
    onStart(): void {
      began = performance.now();
      if (!timeout) return;
      const expire = (): void => {
        // Timers may fire a little early by the clock that measures the test.
        const left = began + timeout.seconds! * 1000 - performance.now();
        if (left > 0) return void held.use(REAL_CLOCK.after(Math.ceil(left), expire));
        log.flush();
        decide(timeout.succeeds, `timeout ${timeout.seconds} sec`);
      };
      expire();
    },
    onEnd(status: number): void {
      const canSucceed = rules.some(({ succeeds }) => succeeds);
      if (subject.kind === "script" && (status !== 0 || !canSucceed)) decide(status === 0, "log");
      // An exit is no event, but without a timeout there would never be one.
      else if (!timeout) decide(status === 0 && !canSucceed, `exit ${status}`);
    },
  });
  return result;
}
