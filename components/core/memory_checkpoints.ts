import type { Request } from "../base/env.ts";
import type { CheckpointSession, Saved } from "../base/sessions/checkpoint.ts";

/** The Checkpoint service of a private desktop: state outlasts a component, not the process. */
export class MemoryCheckpoints {
  readonly #saved = new Map<string, Saved>();

  open({ owner, label, save }: Request<"Checkpoint">): CheckpointSession {
    const key = `${owner.key} ${label}`;
    const restored = this.#saved.get(key);
    this.#saved.delete(key);
    let gone = false;
    owner.onGone(() => {
      gone = true;
      this.#saved.delete(key);
    });
    return {
      restored: restored && { ...restored, lifetime: "live" },
      changed(): void {},
      [Symbol.dispose]: () => {
        const saved = gone ? undefined : save("live") ?? restored;
        if (!saved) return;
        const blobs = saved.blobs?.map((blob) => blob.slice());
        this.#saved.set(key, { json: JSON.parse(JSON.stringify(saved.json ?? null)), blobs });
      },
    };
  }
}
