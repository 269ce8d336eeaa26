/** What gives the user's terminal back. The client loads this file alone, so it imports nothing. */

/** Switches mouse reports off. */
export const MOUSE_OFF = "\x1b[?1003l\x1b[?1002l\x1b[?1000l\x1b[?1006l";

/** Switches off every special form of input. */
export const INPUT_OFF = `\x1b[<u\x1b[>4m${MOUSE_OFF}\x1b[?1004l\x1b[?2004l`;

/** Undoes whatever nitwm may have set. */
export const EXIT_SEQUENCE: string = [
  "\x1b[?2026l",
  // Each screen has its own stack of kitty flags, so they are popped before leaving.
  INPUT_OFF,
  "\x1b[?69l\x1b[r\x1b[?7h",
  "\x1b[0m\x1b[0 q\x1b[?25h",
  "\x1b[23;0t\x1b[?1049l",
].join("");

/**
 * Sent last, still in raw mode. Input is then discarded up to the reply, or late replies and key
 * releases would be typed into the user's shell.
 */
export const DRAIN_QUERY = "\x1b[c";
export const DRAIN_REPLY = /\x1b\[\?[\d;]*c/;
/** How long to wait for that reply. */
export const DRAIN_MS = 200;
