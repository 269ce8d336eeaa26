/** Keeps a window's unsaved text in its checkpoint and its recovery file, and brings it back. */
import { messageOf } from "../../../config/problem.ts";
import type { Env } from "../../base/env.ts";
import { optional } from "../../base/services.ts";
import type { CheckpointSession, Lifetime, Saved } from "../../base/sessions/checkpoint.ts";
import { Rope } from "../text/rope.ts";
import type { Document } from "./document.ts";
import { type Draft, draftOf, needsBase, readDraft, weightOf } from "./draft.ts";
import { Recovery } from "./recovery.ts";

const VERSION = 1;
/** A change is written after this long, and later by a millisecond for so many units in a draft. */
const WRITE_MS = 500;
const UNITS_A_MS = 2000;
/** A draft with more units than this is too costly to put in a checkpoint every second. */
const HEAVY = 1 << 20;

/** What the checkpoint holds. It is a stored format. */
interface State {
  readonly version: number;
  /** The config's path, and the text's, which differs after "save as". */
  readonly configured?: string;
  readonly path?: string;
  readonly cursor: number;
  readonly draft?: Draft;
}

/** The drafts of open windows, which no other window of the same file may take for lost. */
const inUse = new Set<string>();
/** The last writes of components that have ended, which their successors wait for. */
const lastWrites = new Set<Promise<void>>();

export class SafetyNet {
  /** What the window showed before its component, the session or the machine restarted. */
  readonly earlier?: State;
  readonly #configured?: string;
  #document?: Document;
  #id: string = crypto.randomUUID();
  #timer?: Disposable;
  #writing = Promise.resolve();
  /** The recovery file is out of date; there may be one. */
  #due = false;
  #stored = false;
  #discarded = false;
  #weight = 0;
  #warned = false;

  /** A `secret` text gets a net that stores nothing. */
  static async open(env: Env, secret: boolean): Promise<SafetyNet> {
    if (secret) return new SafetyNet(env);
    const opened: { net?: SafetyNet } = {};
    const [checkpoint, files] = await Promise.all([
      optional(
        env.open("Checkpoint", { save: (lifetime) => opened.net && opened.net.#save(lifetime) }),
      ),
      optional(env.open("File_system", { label: "recovery", writeable: true })),
      Promise.all(lastWrites),
    ]);
    return opened.net = new SafetyNet(env, checkpoint, files && new Recovery(files));
  }

  private constructor(
    private readonly env: Env,
    private readonly checkpoint?: CheckpointSession,
    private readonly recovery?: Recovery,
  ) {
    const state = checkpoint?.restored?.json as State | undefined;
    this.#configured = env.config.value.attrs.path;
    if (state?.version === VERSION && state.configured === this.#configured) {
      this.earlier = { ...state, draft: readDraft(state.draft) };
    }
    env.defer(() => {
      const writing = this.flush().then(() => {
        inUse.delete(this.#id);
        lastWrites.delete(writing);
      });
      lastWrites.add(writing);
    });
  }

  /** Begins to protect `document`. Resolves to whether unsaved text was restored into it. */
  async protect(document: Document): Promise<boolean> {
    const draft = document.viewOnly ? undefined : await this.#lostDraft(document.file);
    const restored = draft !== undefined && await this.#restore(draft, document);
    inUse.add(this.#id);
    this.#document = document;
    if (restored) this.changed();
    this.checkpoint?.changed();
    return restored && document.modified;
  }

  /** Says that the text, its file or its being saved has changed. */
  changed(): void {
    this.#due = true;
    this.checkpoint?.changed();
    this.#timer ??= this.env.realClock.after(
      WRITE_MS + this.#weight / UNITS_A_MS,
      () => this.env.track(this.flush()),
    );
  }

  /** Brings the recovery file up to date now. It never rejects. */
  flush(): Promise<void> {
    this.#timer?.[Symbol.dispose]();
    this.#timer = undefined;
    return this.#writing = this.#writing.then(() => this.#write()).catch((error) => {
      this.#due = true;
      if (!this.#warned) {
        this.env.warn(`cannot keep a recovery copy: ${messageOf(error)}, save often`);
      }
      this.#warned = true;
    });
  }

  /** The user gives the unsaved text up. */
  discard(): Promise<void> {
    this.#discarded = this.#due = true;
    return this.flush();
  }

  async #write(): Promise<void> {
    if (!this.#due || !this.recovery) return;
    this.#due = false;
    const draft = this.#draft();
    if (draft) {
      this.#stored = true;
      await this.recovery.write(draft, this.#document!.base);
    } else if (this.#stored) {
      await this.recovery.remove(this.#id);
      this.#stored = false;
    }
    this.#warned = false;
  }

  #draft(): Draft | undefined {
    const document = this.#document;
    if (!document?.modified || this.#discarded) return;
    const { buffer, base, file, diverged } = document;
    const facts = { id: this.#id, label: this.env.name, cursor: buffer.selection.head };
    const draft = draftOf(buffer.text, base, { ...facts, file, diverged });
    this.#weight = weightOf(draft);
    return draft;
  }

  #save(lifetime: Lifetime): Saved | undefined {
    if (!this.#document) {
      return this.earlier && lifetime === "live" ? { json: this.earlier } : undefined;
    }
    const { path, buffer } = this.#document;
    const draft = lifetime === "live" ? this.#draft() : undefined;
    const kept = this.#weight > HEAVY && this.recovery && !this.#warned ? undefined : draft;
    const place = { configured: this.#configured, path, cursor: buffer.selection.head };
    return { json: { version: VERSION, ...place, draft: kept } };
  }

  /** Takes this window's own draft, or else the latest that nobody has open. */
  async #lostDraft(file: string): Promise<Draft | undefined> {
    const { drafts = [], damaged = [] } = await this.recovery?.find(file) ?? {};
    for (const path of damaged) {
      this.env.warn(`cannot read ${path} in the state folder, salvage its text and remove it`);
    }
    const lost = [this.earlier?.draft ?? [], drafts].flat()
      .filter(({ id }) => !inUse.has(id)).sort((a, b) => b.time - a.time);
    // Windows that restart together must not take each other's.
    const choosy = this.earlier && (!file || this.checkpoint?.restored?.lifetime === "live");
    const draft = lost.find(({ label }) => label === this.env.name) ??
      (choosy ? undefined : lost[0]);
    if (draft) inUse.add(draft.id);
    return draft;
  }

  async #restore(draft: Draft, document: Document): Promise<boolean> {
    const current = draft.base === document.base.digest;
    const base = !needsBase(draft)
      ? Rope.EMPTY
      : current
      ? document.base.text
      : await this.recovery?.baseOf(draft);
    if (!base) {
      inUse.delete(draft.id);
      const file = document.shown(draft.file);
      this.env.warn(`${file} has changed, so its unsaved edits stay in the state folder`);
      return false;
    }
    this.#id = draft.id;
    this.#stored = true;
    document.restore(base.assemble(draft.parts), draft.diverged || !current);
    document.buffer.select(draft.cursor);
    return true;
  }
}
