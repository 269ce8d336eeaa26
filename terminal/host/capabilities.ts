/** What the user's terminal can do: guessed from the environment, then improved by its replies. */
import { type Styles, TRUE_COLOR } from "./pen.ts";
import type { Reply } from "./replies.ts";

/** The environment variables of the client that runs in the terminal. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** What is known of a terminal. Colours are 0xrrggbb, and absent until it has told them. */
export interface Capabilities extends Styles {
  /** It has answered the last question of the probe, so no more will be learnt. */
  readonly probed: boolean;
  /** Its name and version, as it gives them. */
  readonly version?: string;
  readonly unicode: boolean;
  /** It is the Linux console, whose fonts have little more than code page 437. */
  readonly consoleFont: boolean;
  /** Erasing leaves the current background colour. */
  readonly backgroundErase: boolean;
  /** It has left and right margins. */
  readonly margins: boolean;
  readonly synchronizedOutput: boolean;
  /** Whether it measures whole grapheme clusters (mode 2027). */
  readonly clusters?: "on" | "off";
  readonly cursorShapes: boolean;
  /** It takes OSC strings, such as a title, without printing them. */
  readonly strings: boolean;
  /** It is believed to take OSC 52. No question tells for certain. */
  readonly clipboard: boolean;
  /** The OSC by which it shows a desktop notification. */
  readonly notifications?: 9 | 99 | 777;
  readonly kittyFlags: number;
  readonly foreground?: number;
  readonly background?: number;
  readonly palette?: readonly (number | undefined)[];
  readonly cellPixels?: Readonly<{ width: number; height: number }>;
}

/** The private modes that the probe asks about. */
export const MODES = { margins: 69, synchronizedOutput: 2026, clusters: 2027 } as const;

/** Terminals, by `TERM`, `TERM_PROGRAM` or version, with RGB colours and styled underlines. */
const MODERN = /kitty|ghostty|foot|alacritty|wezterm|iterm|contour|mintty|vscode|^rio|^vte|nitwm/i;
/** Terminals that ignore OSC 52, or do unless they are set up for it. */
const NO_CLIPBOARD = /^(vte|apple_terminal|xterm\(|rxvt)/i;
/** DA1 lists this when the terminal takes OSC 52. */
const CLIPBOARD_FEATURE = 52;

function localeOf(env: Environment): string | undefined {
  return env.LC_ALL || env.LC_CTYPE || env.LANG || undefined;
}

function colorsOf(env: Environment): number {
  const term = env.TERM ?? "";
  if (env.NO_COLOR || /^(dumb|vt\d+)|-(m|mono)$/.test(term)) return 0;
  if (/^(truecolor|24bit)$/i.test(env.COLORTERM ?? "") || /-(direct|truecolor)/.test(term)) {
    return TRUE_COLOR;
  }
  if (MODERN.test(term)) return TRUE_COLOR;
  return term.includes("256") ? 256 : 16;
}

function notificationsOf(name: string): Capabilities["notifications"] {
  if (/kitty/i.test(name)) return 99;
  if (/foot|rxvt|contour/i.test(name)) return 777;
  return /iterm|ghostty|wezterm|nitwm/i.test(name) ? 9 : undefined;
}

/** Says whether the terminal is GNU screen, which passes a DCS string on to its own terminal. */
export function isScreen(env: Environment): boolean {
  return (env.TERM ?? "").startsWith("screen") && !env.TMUX;
}

/** Returns the cautious guess that holds until the terminal answers. */
export function guessCapabilities(env: Environment): Capabilities {
  const term = env.TERM ?? "";
  const strings = !/^(linux|dumb|vt\d+|cons\d+|ansi)/.test(term);
  const screen = isScreen(env);
  // A multiplexer passes on the variables of the terminal that it was started in.
  const program = screen
    ? ""
    : env.TERM_PROGRAM ?? (env.VTE_VERSION ? "vte" : env.XTERM_VERSION ?? "");
  return {
    probed: false,
    unicode: /utf-?8/i.test(localeOf(env) ?? ""),
    consoleFont: term.startsWith("linux"),
    colors: colorsOf(env),
    styledUnderlines: MODERN.test(term) || MODERN.test(program),
    links: strings && !screen,
    backgroundErase: !screen && !/^(vt\d+|ansi|dumb)/.test(term),
    margins: false,
    synchronizedOutput: false,
    cursorShapes: strings,
    strings,
    clipboard: strings && !screen && !NO_CLIPBOARD.test(program) && !NO_CLIPBOARD.test(term),
    notifications: notificationsOf(`${term} ${program}`),
    kittyFlags: 0,
  };
}

/** Returns what `reply` adds to what is `known` of the terminal that runs in `env`. */
export function learn(known: Capabilities, reply: Reply, env: Environment): Partial<Capabilities> {
  const trueColor = known.colors === 0 ? {} : { colors: TRUE_COLOR };
  switch (reply.kind) {
    case "attributes":
      return {
        probed: true,
        clipboard: known.clipboard || reply.features.includes(CLIPBOARD_FEATURE),
      };
    case "kitty_flags":
      return { kittyFlags: reply.flags };
    case "mode":
      return learnMode(reply.mode, reply.state);
    case "version":
      return {
        version: reply.text,
        clipboard: !NO_CLIPBOARD.test(reply.text),
        notifications: notificationsOf(reply.text),
        // With no locale at all, as in most containers, the terminal's own word counts.
        ...(MODERN.test(reply.text) &&
          { ...trueColor, styledUnderlines: true, unicode: known.unicode || !localeOf(env) }),
      };
    case "style":
      return {
        ...(/48[:;]2[:;]+(\d+[:;])?1[:;]2[:;]3/.test(reply.text) && trueColor),
        ...(/(^|;)4:3/.test(reply.text) && { styledUnderlines: true }),
      };
    case "foreground":
    case "background":
      return { [reply.kind]: reply.color };
    case "palette": {
      const color = (index: number): number | undefined =>
        index === reply.index ? reply.color : known.palette?.[index];
      return { palette: Array.from({ length: 16 }, (_, index) => color(index)) };
    }
    case "cell_pixels":
      return { cellPixels: { width: reply.width, height: reply.height } };
  }
}

/** The states are 0 for unknown, 1 set, 2 reset, and 3 and 4 for permanently so. */
function learnMode(mode: number, state: number): Partial<Capabilities> {
  if (state < 1 || state > 3) return {};
  if (mode === MODES.margins) return { margins: true };
  if (mode === MODES.synchronizedOutput) return { synchronizedOutput: true };
  return mode === MODES.clusters ? { clusters: state === 2 ? "off" : "on" } : {};
}
