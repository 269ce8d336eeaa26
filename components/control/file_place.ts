import { element, type XmlNode } from "../../config/xml.ts";
import { optional } from "../base/services.ts";
import type { Call, Controls } from "./command.ts";

/** Where a user's path leads. */
export interface FilePlace {
  /** The start that serves it. Absent for the host, which the default route reaches. */
  readonly server?: string;
  /** Absolute. On a named server it is as the user wrote it: the server judges any `..`. */
  readonly path: string;
}

/** Reads `PATH`, which is the host's and may be relative or begin with `~`, or `SERVER:/path`. */
export function placeOf(call: Call, text: string): FilePlace {
  const [, server, path] = /^([^/:]+):(\/[^]*)$/.exec(text) ?? [];
  return server ? { server, path } : { path: call.path(text) };
}

/** Returns the `<route>` of a window whose files are at `place`. Throws for an unknown server. */
export async function routeTo(desktop: Controls, { server }: FilePlace): Promise<XmlNode> {
  if (server === undefined) return desktop.routeWith([]);
  // This names the nearest server for a misspelt one. A denial is for the window to hear.
  using _probe = await optional(desktop.connect("File_system", { label: "fs" }, server));
  return desktop.routeWith([element("service", { name: "File_system" }, [
    // Only the session without a label: one such as "recovery" keeps its usual route.
    element("if-arg", { key: "label" }),
    element("child", { name: server }),
  ])]);
}
