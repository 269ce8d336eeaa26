/** Test lists and runtime files, read into what the autopilot needs. */
import { quoted } from "../../config/nearest.ts";
import { located, Problem } from "../../config/problem.ts";
import { parseXml } from "../../config/read_xml.ts";
import { validate } from "../../config/schema.ts";
import { readBounded } from "../../config/text_file.ts";
import { readBool, readInt, readWord } from "../../config/values.ts";
import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import { statOf } from "../base/disk/status.ts";
import { absolute, folderOf } from "../base/path.ts";
import { LIST_SCHEMA, RUNTIME_SCHEMA } from "./schema.ts";

export const REPEATS = ["false", "until_forever", "until_failed"] as const;
export type Repeat = (typeof REPEATS)[number];

/** Something that decides a test: the passing of `seconds`, or a match of `pattern`. */
export interface Rule {
  readonly succeeds: boolean;
  readonly seconds?: number;
  /** As written, with its entities undecoded. */
  readonly pattern?: string;
  readonly prefix?: string;
}

/** What a test runs. Paths are absolute. */
export type Subject =
  | Readonly<{ kind: "command"; command: string; folder: string }>
  | Readonly<{ kind: "script"; file: string }>
  | Readonly<{ kind: "pkg"; binary: string; config?: XmlNode; folder: string }>;

/** A test that can run. Of rules that fire together, the last wins. */
export type Plan = Readonly<{ subject: Subject; rules: readonly Rule[] }>;

/** One `<start>` of a list. */
export interface Test {
  readonly name: string;
  readonly skip: boolean;
  /** Where it stands in the list. */
  readonly node: XmlNode;
  /** Returns nothing while its package is missing. */
  plan(): Plan | undefined;
}

/** What an earlier run has found. */
export interface Previous {
  readonly ms: number;
  readonly ok: number;
  readonly failed: number;
  readonly skipped: number;
  readonly text: string;
}

export interface TestList {
  readonly file: string;
  /** The list as it was read, which tells a changed one from the same. */
  readonly source: Uint8Array;
  readonly repeat: Repeat;
  readonly tests: readonly Test[];
  readonly previous: Previous;
}

type Warn = (text: string) => void;

const SUBJECTS = ["pkg", "script", "command"];
/** What only a list holds. By it, a broken list is told from any other broken document. */
const TELLTALE = /<(?:succeed|fail|previous-results)[\s/>]|<start\s[^<]*\b(?:pkg|script)\s*=/;

function secondsOf(node: XmlNode, name: string, warn: Warn): number | undefined {
  const text = node.attrs[name];
  const seconds = readInt(text) ?? -1;
  if (seconds > 0) return seconds;
  if (seconds === 0) warn(located(node, `a timeout of 0 is ignored, give ${name} some seconds`));
  else if (text !== undefined) {
    throw new Problem(`${name}=${quoted(text)} is no timeout, use whole seconds`, node);
  }
}

function rulesOf(parent: XmlNode, warn: Warn): Rule[] {
  const events = childOf(parent, "events");
  if (!events) {
    return [...childrenOf(parent, "succeed"), ...childrenOf(parent, "fail")].map((node) => ({
      succeeds: node.type === "succeed",
      seconds: secondsOf(node, "after_seconds", warn),
      pattern: node.raw,
      prefix: node.attrs.log_prefix,
    }));
  }
  return childrenOf(events, "timeout", "log").map((node) => {
    const meaning = readWord(node.attrs.meaning);
    if (meaning !== "succeeded" && meaning !== "failed") {
      throw new Problem(
        `<${node.type}> decides nothing, use meaning="succeeded" or "failed"`,
        node,
      );
    }
    const succeeds = meaning === "succeeded";
    return node.type === "log"
      ? { succeeds, pattern: node.raw, prefix: node.attrs.log_prefix }
      : { succeeds, seconds: secondsOf(node, "sec", warn) };
  });
}

function packagePlan(folder: string, own: readonly Rule[], warn: Warn): Plan | undefined {
  const file = `${folder}/runtime`;
  if (!statOf(file)) return;
  const runtime = parseXml(readBounded(file), file);
  const { binary } = runtime.attrs;
  if (runtime.type !== "runtime" || !binary) {
    throw new Problem('it names nothing to run, write <runtime binary="…">', runtime);
  }
  validate(runtime, RUNTIME_SCHEMA).forEach(warn);
  const subject = { kind: "pkg", binary, folder, config: childOf(runtime, "config") } as const;
  return { subject, rules: [...rulesOf(runtime, warn), ...own] };
}

function testOf(node: XmlNode, folder: string, warn: Warn): Test {
  const { name, pkg, script, command } = node.attrs;
  if (!name || /\p{Cc}/u.test(name)) {
    throw new Problem('a test needs a name of one line, add name="…"', node);
  }
  const skip = readBool(node.attrs.skip) ?? false;
  if (skip) return { name, skip, node, plan: () => undefined };
  if (SUBJECTS.filter((key) => node.attrs[key] !== undefined).length !== 1) {
    throw new Problem(`say what ${quoted(name)} runs, with one of pkg, script and command`, node);
  }
  const rules = rulesOf(node, warn);
  let plan: Plan | undefined;
  if (script !== undefined) {
    plan = { rules, subject: { kind: "script", file: absolute(script, folder) } };
  }
  if (command !== undefined) plan = { rules, subject: { kind: "command", command, folder } };
  const test = {
    name,
    skip,
    node,
    plan: (): Plan | undefined => plan ??= packagePlan(absolute(pkg!, folder), rules, warn),
  };
  // A fault in a runtime file is reported before any test has taken time.
  test.plan();
  return test;
}

function previousOf(node: XmlNode | undefined): Previous {
  const count = (name: string): number => Math.max(0, readInt(node?.attrs[name]) ?? 0);
  const text = (node?.raw ?? "").replace(/^\s*\n/, "").trimEnd();
  const [ok, failed, skipped] = ["succeeded", "failed", "skipped"].map(count);
  return { ms: count("time_sec") * 1000, ok, failed, skipped, text };
}

function isList(root: XmlNode, named: boolean): boolean {
  const isTest = (start: XmlNode): boolean =>
    ["pkg", "script", "skip"].some((key) => start.attrs[key] !== undefined) ||
    childrenOf(start, "succeed", "fail", "events").length > 0;
  const starts = childrenOf(root, "start");
  return root.type === "config" &&
    (starts.some(isTest) || !!childOf(root, "previous-results") || named && starts.length > 0);
}

/** Reads a list. Another kind of document is an error if the user has `named` it, else nothing. */
export function readList(file: string, named: boolean, warn: Warn): TestList | undefined {
  let source: Uint8Array | undefined;
  let root: XmlNode;
  try {
    root = parseXml(source = readBounded(file), file);
  } catch (error) {
    if (named || TELLTALE.test(new TextDecoder().decode(source))) throw error;
    return;
  }
  if (!isList(root, named)) {
    if (!named) return;
    throw new Problem("it lists no test, write a <config> with a <start> for each", root);
  }
  validate(root, LIST_SCHEMA).forEach(warn);
  const folder = folderOf(absolute(file, Deno.cwd()));
  return {
    file,
    source,
    repeat: REPEATS.find((mode) => mode === readWord(root.attrs.repeat)) ?? "false",
    tests: childrenOf(root, "start").map((node) => testOf(node, folder, warn)),
    previous: previousOf(childOf(root, "previous-results")),
  };
}
