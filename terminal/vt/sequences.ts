/**
 * What each control sequence does. The cases are literal bytes so that the engine compiles a jump
 * table; each names its character and its mnemonic in xterm's ctlseqs.
 */
import { PROTECTED } from "../cells/cell.ts";
import {
  eraseCharacters,
  eraseInDisplay,
  eraseInLine,
  shiftCharacters,
  shiftColumns,
  shiftLines,
} from "./edit.ts";
import type { Params } from "./parser.ts";
import { repeat } from "./print.ts";
import {
  PRIMARY_ATTRIBUTES,
  reportMode,
  reportSize,
  reportStatus,
  SECONDARY_ATTRIBUTES,
  TERTIARY_ATTRIBUTES,
  VERSION_REPORT,
} from "./queries.ts";
import { changeKeyFlags, keepDecMode, setAnsiMode, setDecMode, setMargins } from "./settings.ts";
import { pushBounded, type State } from "./state.ts";

/** Carries out a sequence that has no private marker and no intermediate. */
export function plainSequence(state: State, final: number, params: Params): void {
  const { screen } = state;
  const first = params.values[0];
  const count = first || 1;
  switch (final) {
    case 0x40: // @ ICH
      return shiftCharacters(screen, count);
    case 0x41: // A CUU
      return screen.moveUp(count);
    case 0x42: // B CUD
      return screen.moveDown(count);
    case 0x43: // C CUF
      return screen.moveRight(count);
    case 0x44: // D CUB
      return screen.moveLeft(count);
    case 0x45: // E CNL
      screen.moveDown(count);
      return screen.carriageReturn();
    case 0x46: // F CPL
      screen.moveUp(count);
      return screen.carriageReturn();
    case 0x47: // G CHA
    case 0x60: // ` HPA
      return screen.moveTo(count - 1 + (screen.modes.origin ? screen.left : 0), screen.y);
    case 0x48: // H CUP
    case 0x66: // f HVP
      return screen.address(params.get(1, 1) - 1, count - 1);
    case 0x49: // I CHT
      return screen.tab(count);
    case 0x4a: // J ED
      return eraseInDisplay(screen, first, false);
    case 0x4b: // K EL
      return eraseInLine(screen, first, false);
    case 0x4c: // L IL
      return shiftLines(screen, count);
    case 0x4d: // M DL
      return shiftLines(screen, -count);
    case 0x50: // P DCH
      return shiftCharacters(screen, -count);
    case 0x53: // S SU
      return screen.scrollUp(screen.top, count, true);
    case 0x54: // T SD; with more parameters it starts highlight tracking
    case 0x5e: // ^ SD
      if (params.count === 1) screen.scrollDown(screen.top, count);
      return;
    case 0x58: // X ECH
      return eraseCharacters(screen, count);
    case 0x5a: // Z CBT
      return screen.tab(-count);
    case 0x61: // a HPR
      return screen.moveTo(screen.x + count, screen.y);
    case 0x62: // b REP
      return repeat(screen, count);
    case 0x63: // c DA1
      if (first === 0) state.reply(PRIMARY_ATTRIBUTES);
      return;
    case 0x64: // d VPA
      return screen.moveTo(screen.x, count - 1 + (screen.modes.origin ? screen.top : 0));
    case 0x65: // e VPR
      return screen.moveTo(screen.x, screen.y + count);
    case 0x67: // g TBC
      if (first === 0) screen.tabs[screen.x] = 0;
      else if (first === 3) screen.tabs.fill(0);
      return;
    case 0x68: // h SM
    case 0x6c: // l RM
      for (let i = 0; i < params.count; i++) setAnsiMode(state, params.values[i], final === 0x68);
      return;
    case 0x6e: // n DSR
      return reportStatus(state, first, false);
    case 0x72: // r DECSTBM
      return setMargins(screen, params, false);
    case 0x73: // s DECSLRM or SCOSC
      return screen.modes.sideMargins ? setMargins(screen, params, true) : screen.saveCursor();
    case 0x74: // t XTWINOPS
      return windowOperation(state, first, params.get(1));
    case 0x75: // u SCORC
      return screen.restoreCursor();
  }
}

/** Carries out a sequence by its `name`: the private marker, the intermediates and the final. */
export function prefixedSequence(state: State, name: string, params: Params): void {
  const { screen, screen: { modes } } = state;
  const first = params.values[0];
  const count = first || 1;
  switch (name) {
    case "?h": // DECSET
    case "?l": // DECRST
      for (let i = 0; i < params.count; i++) setDecMode(state, params.values[i], name === "?h");
      return;
    case "?s": // XTSAVE
    case "?r": // XTRESTORE
      for (let i = 0; i < params.count; i++) keepDecMode(state, params.values[i], name === "?s");
      return;
    case "?J": // DECSED
      return eraseInDisplay(screen, first, true);
    case "?K": // DECSEL
      return eraseInLine(screen, first, true);
    case '"q': // DECSCA
      screen.pen.attrs = screen.pen.attrs & ~PROTECTED | (first === 1 ? PROTECTED : 0);
      return;
    case " q": // DECSCUSR
      if (first <= 6) modes.cursorShape = first;
      return;
    case " @": // SL
      return shiftColumns(screen, screen.left, -count);
    case " A": // SR
      return shiftColumns(screen, screen.left, count);
    case "'}": // DECIC
      return shiftColumns(screen, screen.x, count);
    case "'~": // DECDC
      return shiftColumns(screen, screen.x, -count);
    case "!p": // DECSTR
      return state.softReset();
    case ">u":
      return changeKeyFlags(screen, "push", params);
    case "<u":
      return changeKeyFlags(screen, "pop", params);
    case "=u":
      return changeKeyFlags(screen, "set", params);
    case "?u":
      return state.reply(`\x1b[?${modes.kittyFlags}u`);
    case ">m": // XTMODKEYS; with no parameter it resets every resource
      if (first === 4) modes.modifyOtherKeys = Math.min(2, params.get(1));
      else if (first === 0 && params.count === 1) modes.modifyOtherKeys = 0;
      return;
    case ">n":
      if (first === 4) modes.modifyOtherKeys = 0;
      return;
    case "?m": // XTQMODKEYS
      if (first === 4) state.reply(`\x1b[>4;${modes.modifyOtherKeys}m`);
      return;
    case "?n":
      return reportStatus(state, first, true);
    case "$p": // DECRQM
    case "?$p":
      return reportMode(state, first, name === "?$p");
    case ">c":
      if (first === 0) state.reply(SECONDARY_ATTRIBUTES);
      return;
    case "=c":
      if (first === 0) state.reply(TERTIARY_ATTRIBUTES);
      return;
    case ">q":
      if (first === 0) state.reply(VERSION_REPORT);
      return;
  }
}

/** Requests to move or resize the window, or to report its title, are ignored. */
function windowOperation(state: State, operation: number, target: number): void {
  const iconOnly = target === 1;
  if (operation < 20) reportSize(state, operation);
  else if (operation === 22 && !iconOnly) pushBounded(state.titles, state.title);
  else if (operation === 23 && !iconOnly) state.setTitle(state.titles.pop() ?? state.title);
}
