/** The file from which a run goes on after the runner was killed. It has a line of JSON an event. */
import { causeOf } from "../../config/problem.ts";
import { absolute } from "../base/path.ts";
import type { TestResult } from "../base/testing/test_result.ts";
import type { TestList } from "./list.ts";

const VERSION = 1;

/** A test that has begun. Its processes carry `mark`. */
export type Running = Readonly<{ name: string; mostSeconds: number; mark: string }>;

type Entry = Readonly<{ version?: number; list?: string; running?: Running; result?: TestResult }>;

async function digest(bytes: Uint8Array | string): Promise<string> {
  const data = typeof bytes === "string" ? new TextEncoder().encode(bytes) : bytes.slice();
  return new Uint8Array(await crypto.subtle.digest("SHA-256", data)).toHex().slice(0, 32);
}

/** A line that a crash has cut short ends the list. */
function entriesOf(text: string): Entry[] {
  const entries = [];
  try {
    for (const line of text.split("\n")) entries.push({ ...JSON.parse(line) });
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  return entries;
}

function isResult(result: TestResult | undefined): result is TestResult {
  return typeof result?.name === "string" && typeof result.cause === "string" && result.ms >= 0 &&
    ["ok", "failed", "skipped"].includes(result.outcome);
}

/** One run's hold on the progress of a list. Without a file to keep it in, a run still works. */
export class Progress implements Disposable {
  /** The results of the run that was cut short, if it was of the same tests. */
  results: TestResult[] = [];
  /** The test in which that run was cut short. */
  interrupted?: Running;
  /** The mark of any processes that were left, even by a run of other tests. */
  leftover?: string;
  #file?: Deno.FsFile;

  private constructor(private readonly path: string, private readonly list: string) {}

  /** Takes the list's file in `folder`, unless another living run has it. */
  static async open(
    list: TestList,
    folder: string,
    warn: (text: string) => void,
  ): Promise<Progress> {
    const path = `${folder}/${await digest(absolute(list.file, Deno.cwd()))}.jsonl`;
    const names = list.tests.map(({ name }) => name);
    const progress = new Progress(path, await digest(`${await digest(list.source)} ${names}`));
    try {
      Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
      progress.#file = Deno.openSync(path, { append: true, create: true, mode: 0o600 });
      if (progress.#file.tryLockSync(true)) progress.#read(names);
      else progress[Symbol.dispose]();
    } catch (error) {
      progress[Symbol.dispose]();
      warn(`nitwm: cannot keep progress in ${folder}: ${causeOf(error)}, so a crash starts over`);
    }
    return progress;
  }

  /** Begins a pass that has these results already. */
  begin(results: readonly TestResult[]): void {
    this.#file?.truncateSync();
    this.#append({ version: VERSION, list: this.list }, ...results.map((result) => ({ result })));
  }

  started(running: Running): void {
    this.#append({ running });
  }

  finished({ name, outcome, ms, cause }: TestResult): void {
    this.#append({ result: { name, outcome, ms, cause } });
  }

  /** Makes the next run start from the first test. */
  forget(): void {
    try {
      if (this.#file) Deno.removeSync(this.path);
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }

  [Symbol.dispose](): void {
    this.#file?.close();
    this.#file = undefined;
  }

  #read(names: readonly string[]): void {
    const [head, ...entries] = entriesOf(Deno.readTextFileSync(this.path));
    if (head?.version !== VERSION) return;
    const running = entries.at(-1)?.running;
    if (typeof running?.mark === "string") this.leftover = running.mark;
    const results = entries.map(({ result }) => result).filter(isResult);
    if (head.list !== this.list || results.some(({ name }, at) => name !== names[at])) return;
    this.results = results;
    if (running && running.name === names[results.length] && running.mostSeconds >= 0) {
      this.interrupted = running;
    }
  }

  #append(...entries: Entry[]): void {
    const lines = entries.map((entry) => `${JSON.stringify(entry)}\n`).join("");
    try {
      this.#file?.writeSync(new TextEncoder().encode(lines));
    } catch {
      // A full disk must not fail the tests. What was kept so far would mislead the next run.
      this.forget();
      this[Symbol.dispose]();
    }
  }
}
