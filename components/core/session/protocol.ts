/** What clients, the server and the keeper say to each other. */
import type { Size } from "../../base/geometry.ts";
import type { Variables } from "../program_environment.ts";

/** Raised when a client and a server of different releases could misunderstand each other. */
export const PROTOCOL_VERSION = 1;

/** The descriptors with which the server and the keeper start. */
export const LISTENER_FD = 3;
export const LINK_FD = 4;

/** All that a server needs to run a session. The keeper holds it for the next server. */
export interface SessionRecord {
  readonly name: string;
  /** The session's private folder, beside its socket. */
  readonly folder: string;
  readonly cwd: string;
  /** The variables of the client that started the session. */
  readonly env: Variables;
  /** The variables of the newest client that differ from one login to the next. */
  readonly login?: Variables;
  readonly config?: string;
  readonly program?: readonly string[];
  readonly size: Size;
  /** The user had never started nitwm before this session. */
  readonly firstStart?: boolean;
}

/** A line of `nitwm ls`. */
export interface SessionSummary {
  readonly name: string;
  /** The window manager. */
  readonly pid: number;
  readonly windows: number;
  /** Some terminal shows it. */
  readonly attached: boolean;
}

/** Asks to show the session on the terminal whose descriptor comes along. */
export interface AttachRequest {
  readonly type: "attach";
  readonly version: number;
  readonly env: Variables;
  /** The terminal's settings from before the client, for when that is killed. */
  readonly settings: readonly number[];
  readonly ownView?: boolean;
  readonly readOnly?: boolean;
  readonly detachOthers?: boolean;
  readonly record?: string;
  /** The client has been attached to this session before, and comes back by itself. */
  readonly again?: boolean;
  /** The socket of the session that the client showed before. */
  readonly previous?: string;
  /** To be shown in the panel. */
  readonly notice?: string;
}

/** Asks to run a command or, without words, the script that the server gets by `want_input`. */
export interface RunRequest {
  readonly type: "run";
  readonly version: number;
  readonly words?: readonly string[];
  readonly cwd: string;
  /** The caller's `NITWM_WINDOW` and `NITWM_DESKTOP`. */
  readonly window?: string;
  readonly desktop?: string;
  /** The command line of the server of the caller's installation, for a restart. */
  readonly server?: readonly string[];
}

/** From a client. `info`, `kill` and running `restart` work between any two versions. */
export type ClientMessage =
  | AttachRequest
  | RunRequest
  | Readonly<{ type: "info" | "kill" | "await_start" }>
  | Readonly<{ type: "resize" | "release" }>
  /** The answer to `want_input`: the next bytes of standard input, or none at its end. */
  | Readonly<{ type: "input" }>;

/** A session to switch to. With `create`, it is started if it does not run. */
export type Target = Readonly<{ name: string; socket: string; create?: boolean }>;

/** The server has let go of the terminal, for now or for good. */
export interface Released {
  readonly type: "released";
  /** The server has yet to get an answer from the terminal, which must not reach the shell. */
  readonly probing?: boolean;
  readonly reason: "asked" | "stopped" | "detached" | "switch" | "ended" | "lost";
  readonly status?: number;
  /** For the user, once the terminal is restored. */
  readonly message?: string;
  readonly target?: Target;
}

/** The end of a request. After `ended`, the connection closes when the last process has gone. */
export interface Done {
  readonly type: "done";
  readonly status: number;
  readonly message?: string;
  readonly summary?: SessionSummary;
  readonly after?: "restart" | "ended";
}

/** To a client. */
export type ServerMessage =
  | Released
  | Done
  /** Comes first. `socket` leads to this session whatever its name becomes. */
  | Readonly<{ type: "welcome"; socket: string }>
  /** The session has ended, or could not start. It is sent unasked. */
  | Readonly<{ type: "over"; status: number; message?: string }>
  /** What the client must write, beyond its usual bytes, to give the terminal back as it was. */
  | Readonly<{ type: "undo"; text: string }>
  | Readonly<{ type: "warning"; text: string }>
  | Readonly<{ type: "attached" | "output" | "want_input" }>;

/** Something that the keeper holds, with its descriptors beside it. It travels both ways. */
export type Hold = Readonly<{ type: "hold"; name: string; data?: unknown }>;

/** From the server. The keeper outlives upgrades, so these only ever gain fields. */
export type ToKeeper =
  | Hold
  | Readonly<{ type: "drop"; name: string }>
  | Readonly<{ type: "exited"; pid: number; status: number }>
  | Readonly<{ type: "ask_status"; pid: number }>
  | Readonly<{ type: "up" }>
  | Readonly<{ type: "restart"; server?: readonly string[] }>
  /** The session is over. With `sweep`, so is every process that it started. */
  | Readonly<{ type: "end"; sweep: boolean }>;

/** To the server. */
export type FromKeeper =
  | Hold
  /** All that is held has been sent. */
  | Readonly<{ type: "go"; cause: "start" | "restart" | "crash" }>
  | Readonly<{ type: "status"; pid: number; status?: number }>
  /** The keeper runs and will catch orphans. */
  | Readonly<{ type: "keeping" }>;
