/** The clipboard holds one text, and lets it pass only where the user's focus and flows allow. */
import { readBool } from "../../config/values.ts";
import { childrenOf } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { ARROW, policyFor } from "../base/label.ts";
import { openRom } from "../base/report.ts";
import { NITPICKER_FOCUS } from "../base/reports/nitpicker.ts";
import { optional } from "../base/services.ts";

const VERSION = 1;
/** In UTF-16 units. */
const LONGEST_TEXT = 16 << 20;

/** The text, and the domain that it came from. */
type Value = Readonly<{ version: number; text: string; domain: string }>;

function amount(text: string): string {
  const lines = text.replace(/\n$/, "").split("\n").length;
  if (lines > 1) return `${lines} lines`;
  let count = 0;
  for (const _ of text) count++;
  return count === 1 ? "1 character" : `${count} characters`;
}

export async function start(env: Env): Promise<void> {
  let value: Value | undefined;
  let passing = false;
  const [focus, host, checkpoint] = await Promise.all([
    openRom(env, NITPICKER_FOCUS),
    optional(env.open("Host", {})),
    optional(env.open("Checkpoint", {
      // What is copied is often a secret, so it never goes to disk.
      save: (lifetime) => lifetime === "live" && value ? { json: value } : undefined,
    })),
  ]);
  const restored = checkpoint?.restored?.json as Value | undefined;
  if (restored?.version === VERSION) value = restored;

  const option = (name: string): boolean | undefined => readBool(env.config.value.attrs[name]);

  /** Whether the focus is on the client's window, or on a session below the client. */
  function hasFocus(label: string): boolean {
    const client = label.replace(/ -> clipboard$/, "");
    const focused = `${focus.value.who?.label}${ARROW}`;
    return [client, `wm${ARROW}${client}`].some((name) => focused.startsWith(name + ARROW));
  }

  function mayWrite(label: string): boolean {
    const policy = policyFor(env.config.value, label);
    const { who, active } = focus.value;
    if (!policy || !who) return false;
    const own = hasFocus(label);
    // The built-in policy cannot know which domains a user has given nitpicker.
    const inDomain = who.domain === (policy.attrs.domain ?? "") || (own && !!policy.builtIn);
    if (option("match_labels")) return inDomain && own && active;
    // `make | copy` ends long after the last key, but the user is still looking at that window.
    return inDomain && (active || (own && option("idle_writes") !== false));
  }

  function mayRead(label: string, from: string): boolean {
    const policy = policyFor(env.config.value, label);
    if (!policy || (option("match_labels") && !(hasFocus(label) && focus.value.active))) {
      return false;
    }
    const to = policy.attrs.domain ?? "";
    return from === to ||
      childrenOf(env.config.value, "flow").some(({ attrs }) =>
        attrs.from === from && attrs.to === to
      );
  }

  /** A copy may start a program, so one runs at a time and texts that came between are skipped. */
  async function passOn(): Promise<void> {
    passing = true;
    let passed: Value | undefined;
    while (value && value !== passed) {
      passed = value;
      const means = await host?.copy(passed.text);
      env.notice(`Copied ${amount(passed.text)} ${means ? `by ${means}` : "inside nitwm only"}`);
    }
    passing = false;
  }

  function write(label: string, text: string): boolean {
    if (text.length > LONGEST_TEXT) {
      env.warn(`cannot copy more than ${LONGEST_TEXT} characters, save them to a file instead`);
      return false;
    }
    if (!mayWrite(label)) {
      env.log(`dropped a copy by "${label}", which does not have the user's focus`);
      return false;
    }
    value = {
      version: VERSION,
      text,
      domain: policyFor(env.config.value, label)!.attrs.domain ?? "",
    };
    checkpoint?.changed();
    if (!passing) env.track(passOn());
    return true;
  }

  env.provide("Clipboard", ({ label }) => ({
    write: (text) => write(label, text),
    read: () => value && mayRead(label, value.domain) ? value.text : "",
    [Symbol.dispose]: () => {},
  }));
}
