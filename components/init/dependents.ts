/** Who has to restart when a server or a route changes. */
import type { Child } from "./child.ts";
import type { Init } from "./init.ts";

/** Returns `child` with its clients, and theirs. */
export function withDependents({ switchboard }: Init, child: Child): Child[] {
  const found = new Set([child]);
  for (const server of found) {
    for (const { client, server: serving } of switchboard.links) {
      if (client && serving && serving === server.instance) found.add(client.child);
    }
  }
  return [...found];
}

/**
 * Returns the children whose sessions would now go elsewhere, with their dependents. Those whose
 * sessions have no route are marked as incomplete instead, and the parent's are cut.
 */
export function findStale(init: Init): Child[] {
  const stuck = new Map<Child, string>();
  const stale = new Set<Child>();
  for (const link of [...init.switchboard.links]) {
    if (link.resume || !link.route) continue;
    const route = init.switchboard.resolve(link);
    const lost = !route || "denied" in route;
    const same = !lost && route.child === link.route.child && route.label === link.route.label;
    if (same && link.server?.alive !== false) continue;
    if (!link.client) {
      link.close();
      link.onCut?.();
    } else if (lost) stuck.set(link.client.child, route?.denied ?? "");
    else if (same && init.summon(route.child!)?.over) {
      stuck.set(link.client.child, `its server ${route.child} has exited`);
    } else stale.add(link.client.child);
  }
  for (const child of init.children) {
    if (child.instance) child.incomplete = stuck.get(child);
  }
  const roots = [...stale].filter((child) => !stuck.has(child));
  return [...new Set(roots.flatMap((child) => withDependents(init, child)))];
}
