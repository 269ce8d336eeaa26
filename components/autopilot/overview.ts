/** The autopilot's output, in Genode's format. */
import { fitToWidth } from "../../terminal/cells/width.ts";
import type { TestResult } from "../base/testing/test_result.ts";
import type { Message } from "./judge.ts";
import type { Previous } from "./list.ts";

const NAME_WIDTH = 31;
/** Colours are captured. Any other control would act on the terminal of whoever reads along. */
const CONTROLS = /(\x1b\[[\d;:]*m)|\x1b\[[ -?]*[@-~]?|[\0-\x08\x0b-\x1f\x7f-\x9f]/g;

function seconds(ms: number): string {
  return `${Math.floor(ms / 1000)}.${`${Math.floor(ms % 1000)}`.padStart(3, "0")}`;
}

/** Returns a message as it is forwarded, `ms` after its test began. */
export function logLine({ label, text }: Message, ms: number): string {
  const line = `${seconds(ms)} [${label}] ${text}`.replace(CONTROLS, "$1");
  const styled = /\x1b\[(?!0?m)[^\x1b]*$/.test(line);
  return `${line}${styled ? "\x1b[0m" : ""}\n`;
}

export function heading(name: string, mostSeconds: number): string {
  return `\n--- Run "${name}" (max ${mostSeconds} sec) ---\n\n`;
}

export function resultLine({ name, outcome, ms, cause }: TestResult): string {
  const head = ` ${fitToWidth(name, NAME_WIDTH)} ${outcome.padEnd(7)}`;
  return outcome === "skipped" ? `${head}\n` : `${head}  ${seconds(ms).padStart(7)}  ${cause}\n`;
}

/** Returns the overview of a pass that took `ms`. */
export function overview(previous: Previous, results: readonly TestResult[], ms: number): string {
  const total = (outcome: TestResult["outcome"]): number =>
    previous[outcome] + results.filter((result) => result.outcome === outcome).length;
  return `\n--- Finished after ${seconds(previous.ms + ms)} sec ---\n\n` +
    (previous.text && `${previous.text.replace(CONTROLS, "$1")}\n`) +
    results.map(resultLine).join("") +
    `\nsucceeded: ${total("ok")} failed: ${total("failed")} skipped: ${total("skipped")}\n\n`;
}
