/** The Checkpoint service of a session: live state is with the keeper, lasting state on disk. */
import { OsError } from "../../../terminal/os/libc.ts";
import type { Request } from "../../base/env.ts";
import type { CheckpointArgs, CheckpointSession, Saved } from "../../base/sessions/checkpoint.ts";
import { GrowingFile } from "./growing_file.ts";
import type { KeeperLink } from "./keeper_link.ts";
import { decodeState, encodeState } from "./saved_state.ts";
import type { StateFile } from "./state_file.ts";

const PREFIX = "checkpoint ";
/** How long a change waits for others. A crash loses no more than this and the time to save. */
const SAVE_MS = 1000;
/** The same after a window has come or gone, which the window stack needs a moment to follow. */
const WINDOWS_MS = 50;
/** Saving pauses after this long, to let keys through. */
const SLICE_MS = 2;

type Client = Readonly<{ key: string; save: CheckpointArgs["save"]; live: GrowingFile }>;

/** Saves what has changed, and runs no timer while nothing has. */
export class SessionCheckpoints {
  readonly #ownerWatches = new Map<string, Disposable>();
  readonly #unsaved = { live: new Set<Client>(), lasting: new Set<Client>() };
  #timer: ReturnType<typeof setTimeout> | undefined;
  #soon: ReturnType<typeof setTimeout> | undefined;
  #frozen = false;

  constructor(
    private readonly keeper: KeeperLink,
    private readonly file: StateFile,
    /** Called after each round of saving, so about once a second while anything changes. */
    private readonly onSaved: () => void,
  ) {}

  open({ owner, label, save, eager }: Request<"Checkpoint">): CheckpointSession {
    const key = `${owner.key} ${label}`;
    const client: Client = { key, save, live: new GrowingFile(this.keeper, PREFIX + key) };
    let over = false;
    const forget = (): void => {
      over = true;
      this.#unsaved.live.delete(client);
      this.#unsaved.lasting.delete(client);
    };
    this.#ownerWatches.get(key)?.[Symbol.dispose]();
    this.#ownerWatches.set(
      key,
      owner.onGone(() => {
        forget();
        this.#ownerWatches.delete(key);
        if (this.#frozen) return;
        this.keeper.drop(PREFIX + key);
        this.file.set(key, undefined);
        this.#schedule();
      }),
    );
    // It is read when asked for, so that a restored history does not stay in memory twice.
    const restore = (): CheckpointSession["restored"] => this.#restore(client);
    return {
      get restored() {
        return restore();
      },
      changed: () => {
        if (over || this.#unsaved.live.has(client)) return;
        this.#unsaved.live.add(client);
        this.#unsaved.lasting.add(client);
        if (eager) queueMicrotask(() => this.#unsaved.live.has(client) && this.#saveLive(client));
        this.#schedule();
      },
      [Symbol.dispose]: () => {
        // A component that has failed gives nothing, and then its last state stands.
        const saved = over || this.#frozen ? undefined : save("live");
        if (saved) this.#hold(client, saved);
        forget();
      },
    };
  }

  /** Saves the list of windows now, so that no crash can orphan a program, and the rest soon. */
  windowsChanged(): void {
    for (const client of this.#unsaved.live) {
      if (client.key.startsWith("desktop ")) this.#saveLive(client);
    }
    this.#soon ??= setTimeout(() => {
      this.#soon = undefined;
      for (const client of [...this.#unsaved.live]) this.#saveLive(client);
    }, WINDOWS_MS);
  }

  /** Saves all that has changed, now. */
  saveAll(): void {
    this.#saveSome(Infinity);
  }

  /** Saves nothing more: what follows is the desktop's dismantling. */
  freeze(): void {
    this.#frozen = true;
  }

  #restore({ key, live: file }: Client): CheckpointSession["restored"] {
    try {
      const held = file.read();
      const live = held && decodeState(held).get(key);
      if (live) return { ...live, lifetime: "live" };
    } catch {
      // State from a release with another format is as good as none.
    }
    const lasting = this.file.get(key);
    return lasting && { ...lasting, lifetime: "lasting" };
  }

  #schedule(): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#saveSome(SLICE_MS);
    }, SAVE_MS);
  }

  /** Works through those that were unsaved at the start, however often they change meanwhile. */
  #saveSome(budgetMs: number, round: Client[] = [...this.#unsaved.lasting]): void {
    const end = performance.now() + budgetMs;
    for (let client; !this.#frozen && (client = round.shift());) {
      if (this.#unsaved.live.has(client)) this.#saveLive(client);
      if (this.#unsaved.lasting.delete(client)) this.file.set(client.key, client.save("lasting"));
      if (performance.now() > end) return void setTimeout(() => this.#saveSome(budgetMs, round));
    }
    this.file.save();
    this.onSaved();
  }

  #saveLive(client: Client): void {
    if (this.#frozen) return;
    this.#unsaved.live.delete(client);
    const saved = client.save("live");
    if (saved) this.#hold(client, saved);
    else this.keeper.drop(PREFIX + client.key);
  }

  #hold({ key, live }: Client, saved: Saved): void {
    try {
      live.write(encodeState([[key, saved]]));
    } catch (error) {
      // Out of memory or descriptors, the older state has to do.
      if (!(error instanceof OsError)) throw error;
    }
  }
}
