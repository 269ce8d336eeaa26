/** Paths. `node:path` would do, but loading it costs every start about ten milliseconds. */

/** Returns `path` as an absolute one without `.`, `..` or doubled slashes. */
export function absolute(path: string, base = "/"): string {
  const parts: string[] = [];
  for (const part of (path.startsWith("/") ? path : `${base}/${path}`).split("/")) {
    if (part === "..") parts.pop();
    else if (part && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

/** The same for a path of the host that a user wrote, which may begin with `~`. */
export function hostPath(path: string, base: string = Deno.cwd()): string {
  const home = /^~(\/|$)/.test(path) ? Deno.env.get("HOME") : undefined;
  return absolute(home ? home + path.slice(1) : path, base);
}

/** Returns the folder that holds an absolute path. */
export function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/")) || "/";
}

/** Returns the last element of a path. */
export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** Returns the path of the entry `name` in the absolute `folder`. */
export function inFolder(folder: string, name: string): string {
  return folder === "/" ? `/${name}` : `${folder}/${name}`;
}

/** Returns `path` as seen from `root`, which becomes `/`; nothing if it lies elsewhere. */
export function within(root: string, path: string): string | undefined {
  if (root === "/") return path;
  if (path === root) return "/";
  if (path.startsWith(root) && path[root.length] === "/") return path.slice(root.length);
}
