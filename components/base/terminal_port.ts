import type { Surface } from "../../terminal/cells/surface.ts";

/** A watch for text that a program has yet to write. It costs time until it is disposed. */
export interface Mark extends Disposable {
  /** A match has appeared that holds at least one character written since the mark was set. */
  found(): boolean;
}

/**
 * Hears a program's raw output, valid only during the call, and nothing when the window ends. It may
 * then return what it still has to do.
 */
export type OutputTap = (bytes: Uint8Array | undefined) => void | Promise<void>;

/** What commands can do with a terminal window beyond any window's abilities. */
export interface TerminalPort {
  /** Resolves when the program runs; rejects with a `Problem` if it could not be started. */
  readonly started: Promise<void>;
  /** Writes to the program. */
  send(bytes: Uint8Array): void;
  /** The program's screen, whatever the user has scrolled to; with `history`, that above it. */
  content(options: { readonly history: boolean }): Surface;
  /** The text of the program's screen, with wrapped rows joined; with `history`, that above it. */
  text(options?: { readonly history: boolean }): string;
  /** Watches for new text that matches `pattern`, whether or not it stays on the screen. */
  mark(pattern: RegExp): Mark;
  /** Set if the shell has shown a prompt (OSC 133) since it was last sent the end of a line. */
  prompt(): Readonly<{ status?: number }> | undefined;
  /** Ends the program if it runs, and starts it again. Throws a `Problem` if it cannot. */
  respawn(): void;
  clearHistory(): void;
  /** Replaces the window's one tap; the old one hears the end. Returns whether there was one. */
  pipe(tap: OutputTap | undefined): boolean;
  copyMode(options: { readonly pageUp: boolean }): Promise<void>;
  /** Enters copy mode, and finds `text` or else asks what to find. Resolves to false if absent. */
  search(text?: string): Promise<boolean>;
}
