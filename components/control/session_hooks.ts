import type { Caller } from "./command.ts";

/** A live session. */
export type SessionEntry = Readonly<{ name: string; windows: number; attached: boolean }>;

/** Returns what a list says of a session, beside its name. */
export function describeSession({ windows, attached }: SessionEntry): string {
  return `${windows} window${windows === 1 ? "" : "s"}${attached ? ", attached" : ""}`;
}

/** What commands need of the session that a desktop runs in. A failure throws a `Problem`. */
export interface SessionHooks {
  readonly name: string;
  /** Detaches the terminal last used, or all. */
  detach(which: "current" | "all"): void;
  /** Replaces the window manager's process, and keeps all programs. */
  restart(caller: Caller): void;
  /** Moves the terminal last used to a session; without a name, to the one that it showed before. */
  switchTo(name: string | undefined, options?: { readonly create?: boolean }): void;
  rename(name: string): Promise<void>;
  /** This user's live sessions, by name. */
  list(): Promise<readonly SessionEntry[]>;
  /** The variables that the newest client brought; those that it lacks are `undefined`. */
  environment(): Readonly<Record<string, string | undefined>>;
}
