import { readBool } from "../../../config/values.ts";
import { element, sameXml, type XmlNode } from "../../../config/xml.ts";
import type { Env, Request } from "../env.ts";
import { lastElement, policyFor, policyTiers } from "../label.ts";
import { ServiceDenied } from "../services.ts";
import { FileError, type FileSystem, type FileSystemSession } from "../sessions/file_system.ts";
import { below } from "./confine.ts";
import { fileError, unless } from "./errors.ts";
import { checkedPath, FileSession, type Grant, MoveGate } from "./session.ts";

/** A tree that begins at a policy's root. Its paths are absolute and hold no `.` or `..`. */
export type Tree = FileSystem & Pick<FileSystemSession, "secret" | "hostPath" | "resolve">;

export interface ServerOptions {
  /** A config with no policy at all lets every client read and write. */
  readonly openByDefault?: boolean;
  /** The number of open sessions has changed. */
  onClients?(count: number): void;
}

const OPEN_POLICY = element("default-policy", { root: "/", writeable: true });

/** A label that ends in ` -> /docs/` asks for that folder of the policy's root. */
async function narrowed(tree: Tree, label: string): Promise<Tree> {
  const last = lastElement(label);
  if (last === label || !last.startsWith("/") || !last.endsWith("/")) return tree;
  return await below(tree, checkedPath(last));
}

/**
 * Provides File_system under the config's policies, which also bind the sessions that are open
 * when they change. `treeAt` returns the tree below a root.
 */
export function serveFiles(
  env: Env,
  treeAt: (root: string) => Tree | Promise<Tree>,
  { openByDefault, onClients }: ServerOptions = {},
): void {
  const sessions = new Map<FileSession, Request<"File_system">>();
  const gate = new MoveGate();
  const policyOf = (config: XmlNode, label: string): XmlNode | undefined =>
    openByDefault && !policyTiers(config).flat().length ? OPEN_POLICY : policyFor(config, label);

  /** Resolves to a grant, or to why there is none. */
  const decide = async ({ label, writeable }: Request<"File_system">): Promise<Grant | string> => {
    const policy = policyOf(env.config.value, label);
    const refusal = (cause: string): string => `${env.name} denied "${label}" access: ${cause}`;
    if (!policy) return refusal("no policy matches that label, add a <policy> for it");
    const { root } = policy.attrs;
    if (!root?.startsWith("/")) return refusal('its policy lacks a root, add root="/"');
    try {
      const tree = await narrowed(await treeAt(checkedPath(root)), label);
      // A tree that is unavailable for now, such as a locked vault, still has its clients.
      const status = await unless("Unavailable", tree.status("/"));
      if (status && status.type !== "directory") {
        throw fileError("Lookup_failed", root, "it is no folder");
      }
      return { tree, writeable: Boolean(writeable && readBool(policy.attrs.writeable)) };
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      return refusal(`its root ${root} cannot be used (${error.reason}), name a folder there`);
    }
  };

  let config = env.config.value;
  env.config.watch((next) => {
    for (const [session, request] of sessions) {
      if (sameXml(policyOf(config, request.label), policyOf(next, request.label))) continue;
      env.track(session.regrant(decide(request)));
    }
    config = next;
  });

  env.provide("File_system", async (request) => {
    let decidedBy: XmlNode;
    let grant: Grant | string;
    // A change of the config reaches only the sessions that are open by then.
    do {
      decidedBy = env.config.value;
      grant = await decide(request);
    } while (decidedBy !== env.config.value);
    if (typeof grant === "string") throw new ServiceDenied(grant, { status: 1 });
    const session: FileSession = new FileSession(grant, gate, env.name, () => {
      sessions.delete(session);
      onClients?.(sessions.size);
    });
    sessions.set(session, request);
    onClients?.(sessions.size);
    return session;
  });
}
