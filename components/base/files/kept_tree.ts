import type { Env } from "../env.ts";
import { MemoryTree } from "./memory_tree.ts";

/**
 * Returns a tree in memory that outlasts a restart of its component or of the window manager, and
 * never reaches the disk. `fresh` says that nothing was restored.
 */
export async function openKeptTree(
  env: Env,
  label: string,
): Promise<Readonly<{ tree: MemoryTree; fresh: boolean }>> {
  const tree = new MemoryTree();
  let used = false;
  const checkpoint = await env.open("Checkpoint", {
    label,
    save: (lifetime) => lifetime === "live" && used ? tree.save() : undefined,
  });
  const { restored } = checkpoint;
  used = restored !== undefined && tree.restore(restored);
  tree.onChange = () => {
    used = true;
    checkpoint.changed();
  };
  return { tree, fresh: !used };
}
