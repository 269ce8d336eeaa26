/** What the session commands do in a server. */
import { unknown } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import type { SessionHooks } from "../../control/session_hooks.ts";
import type { Target } from "./protocol.ts";
import type { Server } from "./server.ts";
import { checkName, isLive, parentOf, socketNames, socketPath } from "./sockets.ts";

/** Returns the hooks through which commands reach `server`. */
export function sessionHooks(server: Server): SessionHooks {
  const { identity, viewers } = server;
  const sockets = parentOf(identity.record.folder);

  function named(name: string, create?: boolean): Target {
    const socket = socketPath(sockets, checkName(name));
    if (create || isLive(socket)) return { name, socket, create };
    const known = socketNames(sockets).filter((other) => isLive(socketPath(sockets, other)));
    throw new Problem(`${unknown("session", name, known)} (--create starts it)`, { status: 1 });
  }

  function previous(socket: string | undefined): Target {
    if (socket !== undefined && isLive(socket)) return { name: "last", socket };
    throw new Problem("this terminal has shown no other session that still runs", { status: 1 });
  }

  return {
    get name(): string {
      return identity.record.name;
    },
    detach(which): void {
      const message = `Detached from session "${identity.record.name}"`;
      for (const viewer of which === "all" ? viewers.present : [viewers.current]) {
        viewer?.release({ reason: "detached", message });
      }
    },
    restart: (caller) => void server.restart(caller),
    switchTo(name, { create } = {}): void {
      const viewer = viewers.current;
      if (!viewer) throw new Problem("no terminal is attached, use nitwm -s NAME", { status: 1 });
      if (name === identity.record.name) return;
      const target = name === undefined ? previous(viewer.request.previous) : named(name, create);
      viewer.release({ reason: "switch", target });
    },
    rename: (name) => server.rename(name),
    list: async () => (await import("./remote.ts")).listSessions(sockets),
    environment: () => identity.login,
  };
}
