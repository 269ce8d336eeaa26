/** Runs random and mutated scripts, made from the command table, on sandboxed desktops. */
import assert from "node:assert/strict";
import { ACTIONS } from "../../components/base/actions.ts";
import type { Command } from "../../components/control/command.ts";
import { COMMANDS } from "../../components/control/table.ts";
import { quoteWord } from "../../components/control/words.ts";
import { Problem } from "../../config/problem.ts";
import { KEY_NAMES } from "../../terminal/keys/names.ts";
import { Random } from "../vt/workloads.ts";
import { INPUT_SAMPLES } from "./decoder.ts";
import { attempt, mutated, ODD_VALUES, orProblem } from "./mutation.ts";
import { startSandbox } from "./sandbox.ts";

const LINES_A_DESKTOP = 150;
const PIECES = [..."'\"\\# \t\r\n\0", "--", "=", "\\x", "\\xff", "\\u{", "\\u{110000}", "\ufeff"];
const LABELS = ["a", "b", "shell 1", "shell 2", "mixer", "scratch", "master", "@1", "@2", "@3"];
const CHORDS = `ctrl+b ctrl+b ctrl+b enter esc tab shift+tab space left right up down pageup home
  backspace ctrl+left shift+up super+tab alt+x ctrl+s ctrl+f ctrl+z f5 t v c x y n z f = m 1 2 [ ] /
  : ? , e b g u w o ; X`.split(/\s+/);

/** Returns a word that fits a placeholder of a usage line, such as `LABEL` or `on|off`. */
function wordFor(random: Random, placeholder: string): string {
  const small = () => random.between(-2, random.pick([8, 30, 120]));
  const size = () => `${Math.max(1, small())}x${Math.max(1, small())}`;
  const choice = random.pick(placeholder.split("|"));
  if (random.between(0, 7) === 0) return random.pick(ODD_VALUES);
  if (/^[a-z-]+$/.test(choice)) return choice;
  if (choice.includes("LABEL")) return random.pick(LABELS);
  if (choice === "WxH") return size();
  if (choice === "X,Y,WxH") return `${small()},${small()},${size()}`;
  if (/^([XYN]|STATUS)$/.test(choice)) return `${small()}`;
  if (choice === "TIME") return random.pick(["0", "1ms", "3ms", "9h"]);
  if (choice === "CHORD") return random.pick(CHORDS);
  if (choice === "KEY_NAME") return random.pick([random.pick(KEY_NAMES), "KEY_SCREEN", "BTN_LEFT"]);
  if (choice === "BYTES") return random.text(4, () => random.pick(INPUT_SAMPLES));
  if (choice === "K=V") return `A=${random.pick(ODD_VALUES)}`;
  if (/FILE|PATH|DIR|FROM|TO/.test(choice)) {
    return random.pick([
      "notes.txt",
      "notes.txt:2:1",
      "new",
      ".",
      "ram_fs:/x",
      "ram_fs:/",
      "no:/x",
    ]);
  }
  const names = [random.pick(Object.keys(ACTIONS)), `screen_${small()}`, "rules", "state"];
  return random.pick([...names, random.pick(LABELS), random.pick(INPUT_SAMPLES)]);
}

function lineFor(random: Random, { name, usage, flags = {} }: Command): string {
  const words = [name];
  const names = Object.keys(flags);
  while (names.length && random.between(0, 1)) {
    const flag = random.pick(names);
    words.push(`--${flag}`, ...flags[flag] ? [quoteWord(wordFor(random, flags[flag]))] : []);
  }
  for (const part of usage.split(" ").filter(Boolean)) {
    if (part.startsWith("[") && random.between(0, 2) === 0) break;
    const placeholder = part.replace(/[[\]…]/g, "") || "N";
    const count = part.includes("…") ? random.between(placeholder === "N" ? 0 : 1, 5) : 1;
    for (let i = 0; i < count; i++) {
      words.push(placeholder === "--" ? "--" : quoteWord(wordFor(random, placeholder)));
    }
  }
  return words.join(" ");
}

/** Returns a line that is mostly sound. Those that act on the desktop come more often. */
export function anyLine(random: Random): string {
  const often = random.pick(["key", "key", "mouse", "action", "input", "", "", "", "", ""]);
  return lineFor(random, COMMANDS.find(({ name }) => name === often) ?? random.pick(COMMANDS));
}

/** Rejects if a line ends in anything but a `Problem`. Resolves to how many ran without one. */
export async function fuzzScripts(seed: number, lines: number): Promise<number> {
  const random = new Random(seed);
  let passed = 0;
  for (let done = 0; done < lines;) {
    await using sandbox = await startSandbox();
    const script = ["open --name a", "open --name b"];
    await sandbox.run(script.join("\n"));
    for (const end = Math.min(lines, done + LINES_A_DESKTOP); done < end; done++) {
      let bytes: Uint8Array = new TextEncoder().encode(anyLine(random));
      if (random.between(0, 4) === 0) bytes = mutated(random, bytes, PIECES);
      script.push(new TextDecoder().decode(bytes));
      await attempt(
        () => `the last line of this, with seed ${seed}:\n${script.join("\n")}`,
        async () => {
          if (!(await orProblem(() => sandbox.run(bytes, 10)) instanceof Problem)) passed++;
          sandbox.desktop.monitor.frame();
          assert.deepEqual(sandbox.faults, []);
        },
      );
    }
  }
  return passed;
}
