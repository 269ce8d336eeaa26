/** What takes over the user's terminal, and the questions that it is asked. */
import { type Environment, guessCapabilities, isScreen, MODES } from "./capabilities.ts";

/** Asks for bracketed pastes, focus reports and everything that the kitty protocol offers. */
export const INPUT_ON = "\x1b[?2004h\x1b[?1004h\x1b[>31u";

/** Each screen has its own stack of kitty flags, so they are pushed after the switch. */
export const START_SEQUENCE = `\x1b[?1049h\x1b[22;0t\x1b[?7l${INPUT_ON}`;

/** A terminal keeps the last kind of tracking that it knows: clicks, drags or all motion. */
export const MOUSE_ON = "\x1b[?1000h\x1b[?1002h\x1b[?1003h\x1b[?1006h";

/** Buttons and the wheel, without motion. */
export const MOUSE_CLICKS_ON = "\x1b[?1000h\x1b[?1006h";

/** For terminals without the kitty keyboard protocol. */
export const MODIFY_OTHER_KEYS = "\x1b[>4;2m";

/** Sets an RGB background and a curly underline, and asks which of them took. */
const STYLE_QUERY = "\x1b[48;2;1;2;3m\x1b[4:3m\x1bP$qm\x1b\\\x1b[m";

/**
 * Returns the questions for the terminal of `env`. It answers in order and nearly always answers
 * the last, so whatever is open by then is unsupported.
 */
export function probeSequence(env: Environment): string {
  if (!guessCapabilities(env).strings) return "\x1b[c";
  const modes = Object.values(MODES).map((mode) => `\x1b[?${mode}$p`).join("");
  // tmux passes palette questions on, and holds back all later answers if its terminal is silent.
  const entries = /^(tmux|screen)/.test(env.TERM ?? "") || env.TMUX ? 0 : 16;
  const colors = ["10", "11", ...Array.from({ length: entries }, (_, index) => `4;${index}`)]
    .map((which) => `\x1b]${which};?\x1b\\`).join("");
  const style = isScreen(env) || env.TERM_PROGRAM === "Apple_Terminal" ? "" : STYLE_QUERY;
  return `\x1b[?u${modes}\x1b[>q${style}${colors}\x1b[16t\x1b[c`;
}
