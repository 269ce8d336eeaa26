/** The list of windows, whose ids outlast restarts of their clients and of wm. */
import type { Env, Owner } from "../base/env.ts";
import type { Size } from "../base/geometry.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import type { Saved } from "../base/sessions/checkpoint.ts";

/** How long a window waits for a client that is being restarted, so that it keeps its place. */
const RESTART_GRACE_MS = 5000;
const VERSION = 1;

/** The client's side of a window. */
export interface Tenant {
  readonly listing: Omit<ListedWindow, "id" | "label">;
  /** Asks the client to take this size, or at 0x0 to close. */
  request(size: Size): void;
}

export interface Window {
  readonly id: number;
  readonly label: string;
  /** Absent while the client is away. */
  tenant?: Tenant;
  /** What the client said last. */
  listing?: Tenant["listing"];
  /** The client is back, and has not given its view a size yet. */
  returned?: boolean;
  /** The size that the layouter asked for last. */
  wanted?: Size;
}

interface Entry extends Window {
  readonly owner: string;
  expiry?: Disposable;
  watch?: Disposable;
}

type Stored = Readonly<{
  version: number;
  lastId: number;
  windows: readonly Pick<Entry, "id" | "label" | "owner">[];
}>;

export class Windows {
  readonly #entries = new Map<number, Entry>();
  #lastId = 0;

  /** `onChange` hears of each window that comes or goes. */
  constructor(readonly env: Env, readonly onChange: () => void) {}

  get(id: number): Window | undefined {
    return this.#entries.get(id);
  }

  /** Oldest first. */
  all(): Window[] {
    return [...this.#entries.values()];
  }

  save(): Saved {
    const windows = [...this.#entries.values()].map(({ id, label, owner }) => ({
      id,
      label,
      owner,
    }));
    return { json: { version: VERSION, lastId: this.#lastId, windows } satisfies Stored };
  }

  restore({ json }: Saved): void {
    const stored = json as Stored | undefined;
    if (stored?.version !== VERSION) return;
    this.#lastId = stored.lastId;
    for (const window of stored.windows) this.#entries.set(window.id, { ...window });
  }

  /** Returns the window that this client had before a restart, or else a new one. */
  claim(owner: Owner, label: string, tenant: Tenant): Window {
    const entry: Entry =
      [...this.#entries.values()].find((entry) =>
        !entry.tenant && entry.owner === owner.key && entry.label === label
      ) ?? { id: ++this.#lastId, label, owner: owner.key };
    entry.expiry?.[Symbol.dispose]();
    entry.watch ??= owner.onGone(this.env.guard(() => this.remove(entry)));
    entry.tenant = tenant;
    entry.returned = entry.listing !== undefined;
    this.#entries.set(entry.id, entry);
    this.onChange();
    return entry;
  }

  /** Notes that a window's session has closed. Its client may come back. */
  vacate({ id }: Window): void {
    const entry = this.#entries.get(id);
    if (!entry) return;
    entry.tenant = undefined;
    entry.expiry = this.env.realClock.after(RESTART_GRACE_MS, () => {
      entry.listing = undefined;
      this.onChange();
    });
  }

  remove({ id }: Window): void {
    const entry = this.#entries.get(id);
    entry?.expiry?.[Symbol.dispose]();
    entry?.watch?.[Symbol.dispose]();
    if (this.#entries.delete(id)) this.onChange();
  }
}
