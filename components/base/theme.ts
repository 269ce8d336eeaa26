/** Colours and glyphs for all that nitwm draws itself. */
import { readBool, readRgb, readWord } from "../../config/values.ts";
import { childOf, type XmlNode } from "../../config/xml.ts";
import {
  BOLD,
  type Color,
  DIM,
  indexed,
  INVERSE,
  ITALIC,
  RGB,
  rgb,
  type Style,
  UNDERLINE,
} from "../../terminal/cells/cell.ts";
import type { Env } from "./env.ts";
import { ASCII_GLYPHS, type Glyphs, UNICODE_GLYPHS } from "./glyphs.ts";
import { Cell, openRom, type Rom } from "./report.ts";
import { HOST, type HostInfo, SETTINGS } from "./reports/desktop.ts";

export const FRAME_STYLES = ["rounded", "plain", "compact", "ascii"] as const;
export type FrameStyle = (typeof FRAME_STYLES)[number];

/** The colours that a `<theme>` may set by attribute. */
export const COLOR_ROLES = [
  "accent",
  "muted",
  "good",
  "warning",
  "error",
  "bar",
  "bar_text",
] as const;
type Colors = Partial<Record<(typeof COLOR_ROLES)[number], Color>>;

export type Syntax =
  | "keyword"
  | "string"
  | "number"
  | "comment"
  | "type"
  | "function"
  | "meta"
  | "heading"
  | "added"
  | "removed";

export interface Theme {
  readonly frames: FrameStyle;
  /** Floating windows and hints cast one, and a dialog dims what lies around it. */
  readonly shadows: boolean;
  /** False under `NO_COLOR`: a component with colours of its own leaves them out. */
  readonly colored: boolean;
  readonly glyphs: Glyphs;
  /** What has the focus, a key to press, a heading. */
  readonly accent: Style;
  /** Details, and frames without the focus. */
  readonly muted: Style;
  /** The chosen row of a list, or selected text. */
  readonly selection: Style;
  /** What a search found. */
  readonly match: Style;
  readonly good: Style;
  readonly warning: Style;
  readonly error: Style;
  /** The panel and status lines. Put other styles on it with `over()`. */
  readonly bar: Style;
  /** Line numbers. */
  readonly gutter: Style;
  readonly syntax: Readonly<Record<Syntax, Style>>;
}

/** Returns `top`, with what it leaves open taken from `base`. Attributes add up. */
export function over(base: Style, top: Style): Style {
  return {
    fg: top.fg ?? base.fg,
    bg: top.bg ?? base.bg,
    attrs: (base.attrs ?? 0) | (top.attrs ?? 0),
  };
}

export function bold(style: Style): Style {
  return over(style, { attrs: BOLD });
}

/** Returns a block of the style's colour with the text cut out. Bold would brighten the block. */
export function badge({ fg }: Style): Style {
  return { fg, attrs: INVERSE };
}

const COLOR_NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const [RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN] = [1, 2, 3, 4, 5, 6].map(indexed);

/** Reads `#rrggbb`, a palette index, or a name such as `blue`, `bright_red` or `default`. */
export function readColor(text: string | undefined): Color | undefined {
  const word = readWord(text) ?? "";
  const value = readRgb(word);
  if (value !== undefined) return RGB | value;
  if (word === "default") return 0;
  if (/^\d{1,3}$/.test(word) && Number(word) < 256) return indexed(Number(word));
  const name = word.replace(/^bright[_ -]?/, "");
  if (COLOR_NAMES.includes(name)) {
    return indexed(COLOR_NAMES.indexOf(name) + (name === word ? 0 : 8));
  }
}

function channels(value: number): number[] {
  return [value >> 16 & 255, value >> 8 & 255, value & 255];
}

/** The terminal's own colours. Its blue is hard to read on black, its cyan and yellow on white. */
function terminalColors({ background, foreground, colors }: HostInfo): Colors {
  const back = channels(background ?? 0);
  const light = 0.3 * back[0] + 0.59 * back[1] + 0.11 * back[2] > 128;
  const front = channels(foreground ?? (light ? 0 : 0xffffff));
  const grey = (share: number): Color | undefined => {
    const [red, green, blue] = back.map((value, i) =>
      Math.round(value + (front[i] - value) * share)
    );
    return background !== undefined && colors >= 256 ? rgb(red, green, blue) : undefined;
  };
  return {
    accent: light ? BLUE : CYAN,
    good: GREEN,
    warning: light ? MAGENTA : YELLOW,
    error: RED,
    // Dim text is the fallback only, since some terminals dim towards black even on white.
    muted: grey(light ? 0.52 : 0.58),
    bar: grey(0.09),
  };
}

function buildTheme(attrs: XmlNode["attrs"], host: HostInfo): Theme {
  const colored = host.colors > 0 && readBool(attrs.colors) !== false;
  const colors = colored ? terminalColors(host) : {};
  for (const role of colored ? COLOR_ROLES : []) {
    colors[role] = readColor(attrs[role]) ?? colors[role];
  }
  const wanted = FRAME_STYLES.find((style) => style === readWord(attrs.frames)) ?? "rounded";
  const ink = (fg: Color | undefined, plain = 0): Style => colored ? { fg } : { attrs: plain };
  const muted = colors.muted === undefined ? { attrs: DIM } : { fg: colors.muted };
  return {
    frames: wanted,
    shadows: colored && (readBool(attrs.shadows) ?? true),
    colored,
    glyphs: host.unicode && wanted !== "ascii" ? UNICODE_GLYPHS : ASCII_GLYPHS,
    accent: ink(colors.accent, BOLD),
    muted,
    selection: { fg: colors.accent, attrs: INVERSE },
    match: { fg: colors.warning, attrs: BOLD | UNDERLINE },
    good: ink(colors.good),
    warning: ink(colors.warning, BOLD),
    error: ink(colors.error, BOLD),
    bar: { fg: colors.bar_text, bg: colors.bar },
    gutter: muted,
    syntax: {
      keyword: ink(MAGENTA, BOLD),
      string: ink(GREEN),
      number: ink(colors.warning),
      comment: over(muted, { attrs: ITALIC }),
      type: ink(CYAN),
      function: ink(colors.accent),
      meta: ink(RED),
      heading: bold(ink(colors.accent)),
      added: ink(GREEN),
      removed: ink(RED),
    },
  };
}

/** Follows the config's `<theme>` and what the user's terminal can show. */
export async function openTheme(env: Env): Promise<Rom<Theme>> {
  const [settings, host] = await Promise.all([openRom(env, SETTINGS), openRom(env, HOST)]);
  let named: Readonly<Record<string, XmlNode["attrs"]>> | undefined;
  const own = (): XmlNode["attrs"] => childOf(settings.value, "theme")?.attrs ?? {};
  const name = (): string => readWord(own().name) ?? "default";
  const build = (): Theme => buildTheme({ ...named?.[name()], ...own() }, host.value);
  const mustLoad = (): boolean => !named && name() !== "default";
  const load = async (): Promise<void> => {
    named = (await import("../../config/themes.ts")).THEMES;
  };
  if (mustLoad()) await load();

  const theme = new Cell(build());
  const update = (): void => {
    if (mustLoad()) return env.track(load().then(env.guard(update)));
    const next = build();
    // A new theme repaints everything, and most changes of settings or host leave it as it is.
    if (JSON.stringify(next) !== JSON.stringify(theme.value)) theme.set(next);
  };
  settings.watch(update);
  host.watch(update);
  return theme;
}
