/** Fires the bindings of the press tree, and reports where in it the user is. */
import type { InputEvent, KeyEvent } from "../../terminal/keys/event.ts";
import { modOfKey } from "../../terminal/keys/names.ts";
import type { Env } from "../base/env.ts";
import { type Binding, readPressTree } from "../base/keys/press_tree.ts";
import { sideless } from "../base/keys/pattern.ts";
import { isMenu, Walk } from "../base/keys/walk.ts";
import { openReport } from "../base/report.ts";
import { KEY_PATH, KEY_TREE, type KeyPath } from "../base/reports/keys.ts";
import { listBindings, nextChords } from "./key_listing.ts";

export interface KeyListener {
  onBinding(binding: Binding): void;
  /** No key or button is down any more. Called after the last release's bindings. */
  onEnd(): void;
}

export interface Keys {
  /** Takes any event of the layouter's Gui session. */
  feed(event: InputEvent): void;
}

function modeOf({ key, standsFor }: KeyEvent): KeyPath["mode"] {
  if (standsFor === "prefix") return "prefix";
  return !standsFor && sideless(key) === "KEY_SCREEN" ? "held" : "direct";
}

/** Starts to follow the press tree of the layouter's config. */
export async function startKeys(env: Env, listener: KeyListener): Promise<Keys> {
  const [treeReport, pathReport] = await Promise.all([
    openReport(env, KEY_TREE),
    openReport(env, KEY_PATH),
  ]);
  const walk = new Walk();
  let path: KeyPath | undefined;

  env.config.watch((config) => {
    walk.root = readPressTree(config);
    treeReport.publish({ root: walk.root, bindings: listBindings(walk.root) });
  });

  /** Returns `path` with the place that the walk has reached. */
  function moved(path: KeyPath): KeyPath {
    const { current, chords } = walk;
    if (chords.length === 0) return { ...path, chords, next: [] };
    if (current.some(isMenu) && (path.mode === "held" || !path.repeating)) {
      return { ...path, chords, next: nextChords(current) };
    }
    // After a plain chord a held key offers the same chords again, the prefix only repeating ones.
    if (path.mode === "held") return path;
    return { ...path, next: path.next.filter(({ repeat }) => repeat && path.repeating) };
  }

  function feed(event: InputEvent): void {
    if (event.type !== "press" && event.type !== "repeat" && event.type !== "release") return;
    const wasActive = walk.active;
    const nodes = walk.feed(event);
    if (!wasActive && !walk.active) return;

    const shown = path;
    if (!wasActive && event.key.startsWith("KEY_")) {
      path = { mode: modeOf(event), chords: [], next: [], repeating: false };
    }
    const bindings = nodes.flatMap((node) => node.bindings);
    if (path && event.type !== "release" && !modOfKey(event.key) && nodes.length > 0) {
      const fired = bindings.length > 0 ? { ...bindings.at(-1) } : path.fired;
      path = { ...path, fired, repeating: nodes.some(({ repeat }) => repeat) };
    }
    path = walk.active && path ? moved(path) : undefined;
    if (path !== shown) pathReport.publish(path);

    for (const binding of bindings) listener.onBinding(binding);
    if (!walk.active) listener.onEnd();
  }

  return { feed };
}
