/** Which policy or global-key rule means which session, in the spellings of both formats. */
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { type KeyName, readKeyName } from "../../terminal/keys/names.ts";
import { readWord } from "../../config/values.ts";
import { ARROW, bestMatch, selects } from "../base/label.ts";

const WM = `wm${ARROW}`;
export const FRAMES_LABEL = "wm -> decorator -> frames";
export const LAYOUTER_LABEL = "wm -> layouter -> input";

/** Sculpt runs wm inside `runtime`, and its configs name the decorator in these ways. */
const SCULPT_PREFIX = /^runtime -> (?=wm( |$))/;
const DECORATOR_ALIAS = /^(wm -> )?wm -> decorator$/;

/** Whether `label` is that of a session that wm holds for a window. */
export function isWindow(label: string): boolean {
  return label.startsWith(WM) && label !== FRAMES_LABEL && label !== LAYOUTER_LABEL;
}

/** Returns a user's `label` or `label_prefix` as it must read to be compared with `label`. */
function spelled(selector: string | undefined, label: string): string | undefined {
  if (!selector) return selector;
  const text = selector.replace(SCULPT_PREFIX, "");
  if (DECORATOR_ALIAS.test(text)) return FRAMES_LABEL;
  return isWindow(label) && !/^wm( ->|\s*$)/.test(text) ? WM + text : text;
}

/** The older rule: `label` is a prefix, the longest wins, and of equals the later. */
function longestPrefix(policies: readonly XmlNode[], label: string): XmlNode | undefined {
  let best: XmlNode | undefined;
  for (const node of policies) {
    const { label: prefix, ...others } = node.attrs;
    if (prefix === undefined || !label.startsWith(prefix)) continue;
    if (!selects({ ...node, attrs: others }, label)) continue;
    if (!best || prefix.length >= best.attrs.label!.length) best = node;
  }
  return best;
}

/** Returns the policy of one tier that applies to `label`. */
export function matchPolicy(tier: readonly XmlNode[], label: string): XmlNode | undefined {
  const policies = tier.filter((node) => node.type === "policy").map((node) =>
    node.builtIn ? node : {
      ...node,
      attrs: {
        ...node.attrs,
        label: spelled(node.attrs.label, label),
        label_prefix: spelled(node.attrs.label_prefix, label),
      },
    }
  );
  return bestMatch(policies, label) ??
    longestPrefix(policies.filter((node) => !node.builtIn), label) ??
    tier.find((node) => node.type === "default-policy");
}

/** Whether a policy that `matchPolicy` returned names `label` in full. */
export function namesExactly(policy: XmlNode | undefined, label: string): boolean {
  return (policy?.attrs.label ?? policy?.attrs.label_prefix) === label;
}

/** Returns the name that stands for `key`: the global key has two. */
export function canonicalKey(key: KeyName): KeyName {
  return key === "KEY_LEFTMETA" ? "KEY_SCREEN" : key;
}

export type Operation = "xray" | "kill";

/** Returns what each global key does, given a way to find the sessions that exist now. */
export function resolveGlobalKeys<Session>(
  config: XmlNode,
  find: (label: string) => Session | undefined,
): Map<KeyName, Session | Operation> {
  const rules = new Map<KeyName, Session | Operation>();
  for (const { attrs } of childrenOf(config, "global-key")) {
    const key = readKeyName(attrs.name ?? "");
    if (!key || rules.has(canonicalKey(key))) continue;
    const operation = readWord(attrs.operation);
    const label = attrs.label?.replace(SCULPT_PREFIX, "");
    const target = operation === "xray" || operation === "kill"
      ? operation
      : label === undefined
      ? undefined
      : DECORATOR_ALIAS.test(label)
      ? find(LAYOUTER_LABEL)
      : find(label) ?? find(WM + label);
    if (target) rules.set(canonicalKey(key), target);
  }
  return rules;
}
