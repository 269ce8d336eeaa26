import { childrenOf, type XmlNode } from "../../config/xml.ts";

/** What separates the elements of a session label. */
export const ARROW = " -> ";

/** Returns the part of `label` after its last arrow. */
export function lastElement(label: string): string {
  const at = label.lastIndexOf(ARROW);
  return at < 0 ? label : label.slice(at + ARROW.length);
}

/** Returns `label` without its last element; a label of one element stays whole. */
export function withoutLastElement(label: string): string {
  const at = label.lastIndexOf(ARROW);
  return at < 0 ? label : label.slice(0, at);
}

/** Whether `node` has any of `label`, `label_prefix` and `label_suffix`. */
function hasSelector({ attrs }: XmlNode): boolean {
  return (attrs.label ?? attrs.label_prefix ?? attrs.label_suffix) !== undefined;
}

/** Whether every selector that `node` has holds for `label`. */
export function selects({ attrs }: XmlNode, label: string): boolean {
  return (attrs.label ?? label) === label && label.startsWith(attrs.label_prefix ?? "") &&
    label.endsWith(attrs.label_suffix ?? "");
}

/** Returns the best of `candidates`: exact label, longest prefix, longest suffix, then the first. */
export function bestMatch(candidates: readonly XmlNode[], label: string): XmlNode | undefined {
  const length = (node: XmlNode, name: string): number => node.attrs[name]?.length ?? -1;
  let best: XmlNode | undefined;
  for (const node of candidates) {
    if (!hasSelector(node) || !selects(node, label)) continue;
    if (node.attrs.label !== undefined) return node;
    const lead = !best ? 1 : length(node, "label_prefix") - length(best, "label_prefix") ||
      length(node, "label_suffix") - length(best, "label_suffix");
    if (lead > 0) best = node;
  }
  return best;
}

/**
 * Splits the policies of `config` into the user's and the built-in ones, since the user's are
 * matched in full first. Each tier is in document order and includes its `<default-policy>`.
 */
export function policyTiers(config: XmlNode): XmlNode[][] {
  const policies = childrenOf(config, "policy", "default-policy");
  return [policies.filter((node) => !node.builtIn), policies.filter((node) => node.builtIn)];
}

/** Returns the `<policy>` or `<default-policy>` of `config` that applies to `label`. */
export function policyFor(config: XmlNode, label: string): XmlNode | undefined {
  for (const tier of policyTiers(config)) {
    const policy = bestMatch(tier.filter((node) => node.type === "policy"), label) ??
      tier.find((node) => node.type === "default-policy");
    if (policy) return policy;
  }
}
