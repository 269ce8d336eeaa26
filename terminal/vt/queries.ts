/** Answers to a program's questions. They arrive as typed input, so none repeats what was asked. */
import manifest from "../../package.json" with { type: "json" };
import { PROTECTED } from "../cells/cell.ts";
import { ANSI_SWITCHES, decMode } from "./modes.ts";
import type { State } from "./state.ts";

const CSI = "\x1b[";
const DCS = "\x1bP";
export const ST = "\x1b\\";

/** A VT220 with colour. */
export const PRIMARY_ATTRIBUTES = `${CSI}?62;22c`;
export const SECONDARY_ATTRIBUTES = `${CSI}>1;${
  manifest.version.split(".").reduce((sum, part) => sum * 100 + parseInt(part), 0)
};0c`;
export const TERTIARY_ATTRIBUTES = `${DCS}!|00000000${ST}`;
export const VERSION_REPORT = `${DCS}>|nitwm ${manifest.version}${ST}`;

const GRAPHEME_MODE = 2027;
/** Names in one XTGETTCAP request. */
const MAX_CAPABILITIES = 64;

/** What programs ask for beyond their terminfo entry. An empty value is a flag. */
const CAPABILITIES: ReadonlyMap<string, string> = new Map(Object.entries({
  TN: "xterm-256color",
  name: "xterm-256color",
  Co: "256",
  colors: "256",
  RGB: "8/8/8",
  Tc: "",
  Su: "",
  bce: "",
  Ms: "\x1b]52;%p1%s;%p2%s\x07",
  Ss: "\x1b[%p1%d q",
  Se: "\x1b[0 q",
  Smulx: "\x1b[4:%p1%dm",
  Setulc: "\x1b[58:2::%p1%{65536}%/%d:%p1%{256}%/%{255}%&%d:%p1%{255}%&%dm",
  Sync: "\x1b[?2026%?%p1%{1}%-%tl%eh%;",
  setrgbf: "\x1b[38;2;%p1%d;%p2%d;%p3%dm",
  setrgbb: "\x1b[48;2;%p1%d;%p2%d;%p3%dm",
  indn: "\x1b[%p1%dS",
}));

/** DSR, in its DEC form if `dec`. */
export function reportStatus(state: State, request: number, dec: boolean): void {
  const { x, y, top, left, modes: { origin } } = state.screen;
  const place = origin ? `${y - top + 1};${x - left + 1}` : `${y + 1};${x + 1}`;
  if (request === 5 && !dec) state.reply(`${CSI}0n`);
  else if (request === 6) state.reply(dec ? `${CSI}?${place}R` : `${CSI}${place}R`);
  else if (request === 996 && dec) reportScheme(state);
}

/** Tells whether the background is dark or light. */
export function reportScheme(state: State): void {
  state.reply(`${CSI}?997;${state.colors.isDark ? 1 : 2}n`);
}

/** DECRQM. */
export function reportMode(state: State, number: number, dec: boolean): void {
  const { modes } = state.screen;
  const name = ANSI_SWITCHES.get(number);
  const on = dec ? decMode(modes, number) : name && modes[name];
  const value = dec && number === GRAPHEME_MODE ? 3 : on === undefined ? 0 : on ? 1 : 2;
  state.reply(`${CSI}${dec ? "?" : ""}${number};${value}$y`);
}

/** The size reports of XTWINOPS, and 48 for the notice of a resize. */
export function reportSize(state: State, request: number): void {
  const { width, height } = state.screen.rows;
  const cellWidth = state.colors.host.cellWidth || 8;
  const cellHeight = state.colors.host.cellHeight || 16;
  const pixels = `${height * cellHeight};${width * cellWidth}`;
  if (request === 14) state.reply(`${CSI}4;${pixels}t`);
  else if (request === 16) state.reply(`${CSI}6;${cellHeight};${cellWidth}t`);
  else if (request === 18 || request === 19) {
    state.reply(`${CSI}${request - 10};${height};${width}t`);
  } else if (request === 48) state.reply(`${CSI}48;${height};${width};${pixels}t`);
}

/** Answers DECRQSS and XTGETTCAP, and ignores any other device control string. */
export function answerDeviceControl(state: State, request: string): void {
  if (request.startsWith("$q")) {
    const name = request.slice(2);
    const value = setting(state, name);
    state.reply(value === undefined ? `${DCS}0$r${ST}` : `${DCS}1$r${value}${name}${ST}`);
  } else if (request.startsWith("+q")) {
    for (const hex of request.slice(2).split(";", MAX_CAPABILITIES)) {
      const known = [...CAPABILITIES].find(([name]) => toHex(name) === hex.toUpperCase());
      if (!known) state.reply(`${DCS}0+r${ST}`);
      else state.reply(`${DCS}1+r${hex}${known[1] && "=" + toHex(known[1])}${ST}`);
    }
  }
}

function setting({ screen }: State, name: string): string | number | undefined {
  switch (name) {
    case "m":
      return screen.pen.describe();
    case "r":
      return `${screen.top + 1};${screen.bottom}`;
    case "s":
      return `${screen.left + 1};${screen.right}`;
    case " q":
      return screen.modes.cursorShape;
    case '"q':
      return screen.pen.attrs & PROTECTED ? 1 : 0;
    case '"p':
      return "62;1";
  }
}

function toHex(text: string): string {
  return new TextEncoder().encode(text).toHex().toUpperCase();
}
