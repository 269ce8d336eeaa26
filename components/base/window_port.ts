import type { Surface } from "../../terminal/cells/surface.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { TerminalPort } from "./terminal_port.ts";

/** Something that a window's program did. */
export type WindowEvent =
  /** The emulator has taken `bytes` in. They are valid only during the call. */
  | Readonly<{ type: "output"; bytes: Uint8Array }>
  | Readonly<{ type: "bell" }>
  /** The shell shows a prompt (OSC 133), after a command with this status, if it said. */
  | Readonly<{ type: "prompt"; status?: number }>
  /** The program has ended, and all its output is taken in. */
  | Readonly<{ type: "exit"; status: number }>
  /** A terminal has attached to the session. This comes with an empty label. */
  | Readonly<{ type: "attach" }>;

export interface WindowInfo {
  readonly pid?: number;
  readonly command?: string;
  /** A folder of the host. */
  readonly cwd?: string;
  readonly exitStatus?: number;
}

/** What commands can do with a file vault, which has a port even while it has no window. */
export interface VaultPort {
  /** Opens its window. */
  show(): void;
  /** Resolves once it is unlocked, or rejects with a `Problem`. */
  unlock(passphraseFile: string): Promise<void>;
  /** Resolves once it is locked, which is after any rekey. */
  lock(): Promise<void>;
}

/** What commands can do with a window, whether or not it is covered or focused. */
export interface WindowPort {
  /** The content as it is drawn now. */
  surface(): Surface;
  info(): WindowInfo;
  /** Takes an event as if the window had the focus. */
  input(event: InputEvent): void;
  /** Closes the window without asking, unless text would be lost. */
  close(): void;
  /** Labels the links in view, for picking by keyboard. Resolves to whether there are any. */
  pickLink?(): Promise<boolean>;
  /** What quitting now would lose for good, such as `notes.txt has unsaved changes`. */
  unsaved?(): string | undefined;
  /** Puts unsaved text or output where it outlasts the session, which is about to end. It never rejects. */
  rescue?(): Promise<void>;
  /** The file that it shows, by its path on the host and as `SERVER:/path`. */
  readonly file?: Readonly<{ names: string[]; goTo(line?: number, column?: number): void }>;
  /** The content and what is typed into it must stay out of recordings. */
  readonly secret?: boolean;
  readonly terminal?: TerminalPort;
  readonly vault?: VaultPort;
}
