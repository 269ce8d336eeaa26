import { quoted, unknown } from "../../config/nearest.ts";
import { messageOf, Problem } from "../../config/problem.ts";
import { readBool, readDuration, readInt, readWord } from "../../config/values.ts";
import { LARGEST_SIDE, type Size } from "../base/geometry.ts";
import type { Command } from "./command.ts";
import type { Word } from "./words.ts";

/** A command's words, sorted by its entry in the table. */
export interface Arguments {
  readonly args: string[];
  readonly program: string[];
  readonly flags: Map<string, string[]>;
}

const PROGRAM = /\[?-- PROGRAM[^\]]*\]?/;
/** A few times more would overflow the stack of the engine's regular expression compiler. */
const LONGEST_TEXT = 4096;

/** Returns how a command is written, with its flags. */
export function synopsis({ name, usage, flags = {} }: Command): string {
  const options = Object.entries(flags).map(([flag, value]) =>
    `[--${flag}${value && ` ${value}`}]`
  );
  return [name, ...options, usage].join(" ").trim();
}

/** Returns the least and the most arguments that a usage line allows. */
export function arity(usage: string): readonly [number, number] {
  let least = 0;
  let most = 0;
  let depth = 0;
  for (const word of usage.replace(PROGRAM, "").match(/\S+/g) ?? []) {
    if (depth === 0 && !word.startsWith("[")) least++;
    most += word.includes("…") ? Infinity : 1;
    depth += word.split("[").length - word.split("]").length;
  }
  return [least, most];
}

/** Sorts `words` into flags, arguments and a program, and checks their number. */
export function parseArguments(command: Command, words: readonly Word[]): Arguments {
  const { flags: known = {}, usage } = command;
  const takesProgram = PROGRAM.test(usage);
  const parsed: Arguments = { args: [], program: [], flags: new Map() };
  const misuse = (cause: string): Problem => new Problem(`${cause}, use: ${synopsis(command)}`);
  for (let at = 0; at < words.length; at++) {
    const { text, quoted: isQuoted } = words[at];
    const [, flag, inline] = /^--([a-z][\w-]*)(?:=([^]*))?$/i.exec(text) ?? [];
    if (text === "--" && !isQuoted) {
      const rest = words.slice(at + 1).map((word) => word.text);
      if (takesProgram) return counted({ ...parsed, program: rest });
      return counted({ ...parsed, args: [...parsed.args, ...rest] });
    }
    if (isQuoted || !flag) {
      parsed.args.push(text);
      continue;
    }
    if (!Object.hasOwn(known, flag)) {
      if (Object.keys(known).length === 0) throw misuse(`${command.name} has no flag --${flag}`);
      throw new Problem(
        unknown("flag", `--${flag}`, Object.keys(known).map((name) => `--${name}`)),
      );
    }
    if (!known[flag] && inline !== undefined) throw misuse(`--${flag} takes no value`);
    const value = known[flag] ? inline ?? words[++at]?.text : "";
    if (value === undefined) throw misuse(`--${flag} lacks its ${known[flag]}`);
    if (!parsed.flags.get(flag)?.push(value)) parsed.flags.set(flag, [value]);
  }
  return counted(parsed);

  function counted(result: Arguments): Arguments {
    const [least, most] = arity(usage);
    if (result.args.length < least) throw misuse("an argument is missing");
    if (result.args.length <= most) return result;
    const hint = takesProgram ? "a program goes after --" : "quote text that has spaces";
    throw misuse(`${quoted(result.args[most])} is one word too many (${hint})`);
  }
}

/** Reads `WxH`. */
export function parseSize(text: string): Size {
  const [width, height] = /^(\d+)x(\d+)$/i.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (width >= 1 && height >= 1 && Math.max(width, height) <= LARGEST_SIDE) {
    return { width, height };
  }
  throw new Problem(
    `${quoted(text)} is no size, use WxH such as 80x24, each from 1 to ${LARGEST_SIDE}`,
  );
}

/** Reads `200ms`, `10s` and the like as milliseconds. */
export function parseDuration(text: string): number {
  const ms = text === "0" ? 0 : readDuration(text);
  if (ms !== undefined) return ms;
  throw new Problem(`${quoted(text)} is no duration, give its unit, as in 200ms, 10s or 2m`);
}

/** Reads a duration, or `none`. */
export function parseTimeout(text: string): number {
  return text.toLowerCase() === "none" ? Infinity : parseDuration(text);
}

/** Reads `NAME=VALUE`. `lead` goes before the text in the error. */
export function parseVariable(text: string, lead = ""): [name: string, value: string] {
  const at = text.indexOf("=");
  if (at < 1) throw new Problem(`${lead}${quoted(text)} sets nothing, use NAME=VALUE`);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** Reads a whole number from `least` to `most`; `what` names it in the error. */
export function parseNumber(text: string, what: string, least: number, most: number): number {
  const number = readInt(text) ?? NaN;
  if (number >= least && number <= most) return number;
  throw new Problem(`${quoted(text)} is no ${what}, use a whole number from ${least} to ${most}`);
}

/** Returns the one of `choices` that `text` spells in any letter case. */
export function parseChoice<T extends string>(
  text: string,
  what: string,
  choices: readonly T[],
): T {
  const choice = choices.find((choice) => choice === readWord(text));
  if (choice !== undefined) return choice;
  throw new Problem(`${unknown(what, text, choices)} (one of ${choices.join(", ")})`);
}

/** Returns a name or a text to look for, unless it is too long. */
export function parseShort(text: string, most: number = LONGEST_TEXT): string {
  if (text.length <= most) return text;
  throw new Problem(`${quoted(text)} is longer than the limit of ${most} characters, shorten it`);
}

/** Reads a regular expression in which `^` and `$` match at each line. */
export function parseRegExp(text: string): RegExp {
  parseShort(text);
  // The Unicode flag forbids needless escapes such as `\-`, which people write all the same.
  try {
    return new RegExp(text, "mu");
  } catch {
    try {
      return new RegExp(text, "m");
    } catch (error) {
      const cause = messageOf(error).replace(/^.*: /s, "").toLowerCase();
      throw new Problem(`${quoted(text)} is no regular expression: ${cause}, escape it with \\`);
    }
  }
}

/** Returns the state that `on`, `off`, any other boolean or `toggle` makes of `now`. */
export function parseSwitch(text: string, now: boolean): boolean {
  const state = readBool(text);
  if (state === undefined) parseChoice(text, "state", ["on", "off", "toggle"]);
  return state ?? !now;
}
