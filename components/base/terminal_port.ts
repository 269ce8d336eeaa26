import type { Surface } from "../../terminal/cells/surface.ts";

/** What commands can do with a terminal window beyond any window's abilities. */
export interface TerminalPort {
  /** Resolves when the program runs; rejects with a `Problem` if it could not be started. */
  readonly started: Promise<void>;
  /** Writes to the program. */
  send(bytes: Uint8Array): void;
  /** The program's screen, whatever the user has scrolled to; with `history`, that above it. */
  content(options: { readonly history: boolean }): Surface;
  /** The text of the program's screen, with wrapped rows joined. */
  text(): string;
  /** Returns a reader of the text that appears from now on, scrolled away or not. */
  mark(): () => string;
}
