import { Problem } from "../../config/problem.ts";
import { cleanText, surfaceLines } from "../../terminal/cells/text.ts";
import type { Caller } from "./command.ts";
import { delay } from "./delay.ts";
import type { Runner } from "./runner.ts";
import { scriptLines } from "./script_lines.ts";

/** A script that never waits gives programs and other clients a turn this often. */
const TURN_MS = 50;
const MOST_SHOWN = 200;

function screenOf(runner: Runner): string {
  const lines = surfaceLines(runner.controls.frame());
  return `The screen was:\n${lines.join("\n")}`;
}

/** Runs a script up to its end, a `quit` or the first failure. */
export async function runScript(
  runner: Runner,
  source: string | AsyncIterable<Uint8Array>,
  caller: Caller,
): Promise<void> {
  const file = caller.file ?? "<stdin>";
  let line = 0;
  let turnBegan = performance.now();
  for await (const text of scriptLines(source, file)) {
    line++;
    if (/^\s*(#|$)/.test(text)) continue;
    // Output that came between typing and `wait --new` would not count as new.
    if (performance.now() - turnBegan > TURN_MS && !/^\s*wait/.test(text)) {
      await delay(0);
      turnBegan = performance.now();
    }
    try {
      if (!runner.controls.ending) await runner.run(text, caller);
    } catch (error) {
      if (runner.controls.ending && !runner.controls.session) return;
      if (!(error instanceof Problem)) throw error;
      const [cause, ...rest] = error.message.split("\n");
      const shown = [
        `  ${line} | ${cleanText(text.trim(), MOST_SHOWN)}`,
        ...rest,
        screenOf(runner),
      ];
      throw new Problem([cause, ...shown].join("\n"), { file, line, status: error.status });
    }
    if (runner.controls.ending) return;
  }
}
