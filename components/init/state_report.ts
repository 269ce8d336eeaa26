import { readBool, readBytes } from "../../config/values.ts";
import { childOf, childrenOf, element, type XmlNode } from "../../config/xml.ts";
import { ramOf } from "../base/program_limits.ts";
import { binaryOf, type Child } from "./child.ts";
import type { Init } from "./init.ts";
import { processOf } from "./process_status.ts";
import type { Link } from "./switchboard.ts";

/** Writes a size with the largest of G, M and K that divides it. */
function sizeText(bytes: number | undefined): string | undefined {
  if (bytes === undefined) return;
  const power = [3, 2, 1].find((power) => bytes > 0 && bytes % 1024 ** power === 0) ?? 0;
  return `${bytes / 1024 ** power}${["", "K", "M", "G"][power]}`;
}

function sessions(type: string, links: readonly Link[]): XmlNode {
  return element(
    type,
    {},
    links.map(({ service, route, session }) =>
      element("session", {
        service,
        label: route?.label,
        state: session ? "CAP_HANDED_OUT" : "CREATE_REQUESTED",
      })
    ),
  );
}

function childXml(init: Init, child: Child, wants: (flag: string) => boolean): XmlNode {
  const links = [...init.switchboard.links];
  const details = [];
  if (wants("child_ram")) {
    const quota = ramOf(child.node);
    const used = processOf(child)?.residentBytes;
    const avail = quota === undefined || used === undefined ? undefined : Math.max(0, quota - used);
    const [assigned, taken, left] = [quota, used, avail].map(sizeText);
    details.push(element("ram", { assigned, quota: assigned, used: taken, avail: left }));
  }
  if (wants("requested")) {
    details.push(sessions("requested", links.filter(({ client }) => client?.child === child)));
  }
  if (wants("provided")) {
    const served = links.filter(({ route }) => !child.launched && route?.child === child.name);
    details.push(sessions("provided", served));
  }
  return element("child", {
    name: child.name,
    binary: binaryOf(child.node),
    version: child.node.attrs.version,
    id: wants("ids") && child.id || undefined,
    state: child.incomplete ? "incomplete" : child.dormant ? "lazy" : undefined,
    exited: child.exited,
    restarts: child.restarts || undefined,
    skipped_heartbeats: child.unansweredPings > 1 ? child.unansweredPings - 1 : undefined,
  }, details);
}

/** Returns init's `state` report as its config's `<report>` asks for it. */
export function stateReport(init: Init): XmlNode {
  const { attrs } = childOf(init.config, "report") ?? element("report");
  const wants = (flag: string): boolean => readBool(attrs[flag]) ?? false;
  const state = element("state", { version: init.config.attrs.version }, [
    ...init.children.map((child) => childXml(init, child, wants)).reverse(),
    ...childrenOf(init.config, "alias").map(({ attrs }) => element("alias", attrs)),
  ]);
  // Nothing here needs a buffer, so only a limit that the config states is one.
  const buffer = readBytes(attrs.buffer) ?? Infinity;
  return sizeOf(state) > buffer ? element("state", { error: "report buffer exceeded" }) : state;
}

/** About the length of the element as text. */
function sizeOf({ type, attrs, children }: XmlNode): number {
  const own = type.length + JSON.stringify(attrs).length + 3;
  return children.reduce((sum, child) => sum + sizeOf(child), own);
}
