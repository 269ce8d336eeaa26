import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import { ARROW, lastElement, policyFor, selects } from "../base/label.ts";

/** Where a session goes: to a child or, with none named, to the parent. */
export type Route = Readonly<{ child?: string; label: string }>;

/** Either a route, or the reason that there is none. */
export type Resolution = Route | Readonly<{ denied: string }>;

/** A session request. Without a label it is an environment session, labelled as its client. */
export type Asking = Readonly<{ client: XmlNode; service: string; label?: string }>;

/** nitwm's own services. Genode configs cannot know them, so they need no rule. */
const ENVIRONMENT = ["Checkpoint", "Control", "Host", "Program"];
const ENVIRONMENT_ROMS = "desktop/";

function names(node: XmlNode | undefined): string[] {
  return childrenOf(node, "service").map(({ attrs }) => attrs.name ?? "");
}

/** Whether a start's `<provides>` lists `service`. */
export function declares(start: XmlNode, service: string): boolean {
  return names(childOf(start, "provides")).includes(service);
}

function matches(rule: XmlNode, full: string, scoped: string | undefined): boolean {
  const { unscoped_label, label_last, label, label_prefix, label_suffix } = rule.attrs;
  if (unscoped_label !== undefined) return unscoped_label === full;
  if (label_last !== undefined) return label_last === lastElement(full);
  const old = childrenOf(rule, "if-arg").find(({ attrs }) => attrs.key === "label");
  if (old && old.attrs.value !== scoped) return false;
  if ((label ?? label_prefix ?? label_suffix) === undefined) return true;
  return scoped !== undefined && selects(rule, scoped);
}

function rewrite({ attrs }: XmlNode, full: string): string {
  if (attrs.label !== undefined) return attrs.label;
  if ((attrs.identity ?? attrs.resource ?? attrs.prepend_resource) === undefined) return full;
  const at = full.lastIndexOf(ARROW);
  const identity = attrs.identity ?? (at < 0 ? full : full.slice(0, at));
  const resource = (attrs.prepend_resource ?? "") +
    (attrs.resource ?? (at < 0 ? "" : lastElement(full)));
  if (at < 0 && !resource) return identity;
  return identity ? identity + ARROW + resource : resource;
}

/** Resolves requests by the routes of one config. */
export class Router {
  readonly #config: XmlNode;
  readonly #starts = new Map<string | undefined, XmlNode>();
  readonly #parent: readonly string[];

  constructor(config: XmlNode) {
    this.#config = config;
    this.#parent = names(childOf(config, "parent-provides"));
    for (const start of childrenOf(config, "start")) {
      if (childOf(start, "provides")) this.#starts.set(start.attrs.name, start);
    }
  }

  /** Finds the route for a child's request: the first match, not the best. */
  resolve({ client, service, label }: Asking): Resolution {
    const name = client.attrs.name!;
    const full = label === undefined ? name : name + ARROW + label;
    if (service === "ROM" && lastElement(full).startsWith(ENVIRONMENT_ROMS)) return { label: full };
    const rules = childOf(client, "route") ?? childOf(this.#config, "default-route");
    let ambiguous = false;
    for (const rule of childrenOf(rules, "service", "any-service")) {
      if (rule.type === "service" && rule.attrs.name !== service) continue;
      if (!matches(rule, full, label)) continue;
      for (const target of rule.children) {
        if (target.type === "parent" && this.#parent.includes(service)) {
          return { label: rewrite(target, full) };
        }
        const servers = this.#servers(target).filter((start) => declares(start, service));
        if (servers.length === 1) {
          return { child: servers[0].attrs.name, label: rewrite(target, full) };
        }
        ambiguous ||= servers.length > 1;
      }
      if (rule.type === "service") break;
    }
    if (ENVIRONMENT.includes(service)) return { label: full };
    return {
      denied: ambiguous
        ? `${name}: ambiguous routes to service "${service}"`
        : `${name}: no route to service "${service}" (label="${full}")`,
    };
  }

  /** Finds the child that serves a request of init's parent. Nothing means that it must wait. */
  forward(service: string, label: string): Resolution | undefined {
    const offer = childrenOf(this.#config, "service").find(({ attrs }) => attrs.name === service);
    if (!offer) return;
    const policy = policyFor(offer, label);
    if (!policy) return { denied: `no policy for service "${service}" (label="${label}")` };
    const { name, label: rewritten = label } = childOf(policy, "child")?.attrs ?? {};
    const server = this.#starts.get(name);
    if (server && declares(server, service)) return { child: name, label: rewritten };
  }

  #servers({ type, attrs }: XmlNode): XmlNode[] {
    if (type === "any-child") return [...this.#starts.values()];
    if (type !== "child") return [];
    const alias = childrenOf(this.#config, "alias").find((node) => node.attrs.name === attrs.name);
    const start = this.#starts.get(alias?.attrs.child ?? attrs.name);
    return start ? [start] : [];
  }
}
