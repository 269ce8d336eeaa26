import { charsetOf } from "./charsets.ts";
import { shiftColumns, showAlignment } from "./edit.ts";
import { operatingSystemCommand } from "./osc.ts";
import { APC, OSC, type Params, type Sink } from "./parser.ts";
import { printAscii, printText } from "./print.ts";
import { answerDeviceControl, PRIMARY_ATTRIBUTES, ST } from "./queries.ts";
import type { Screen } from "./screen.ts";
import { plainSequence, prefixedSequence } from "./sequences.ts";
import type { State } from "./state.ts";

const decoder = new TextDecoder();
/** Longer device control strings are pictures, not requests. */
const MAX_REQUEST = 4096;

function nameOf(prefix: number, final: number): string {
  if (prefix === 0) return String.fromCharCode(final);
  if (prefix <= 0xff) return String.fromCharCode(prefix, final);
  return String.fromCharCode(prefix >> 8, prefix & 0xff, final);
}

/** Applies what the parser finds to a terminal's state. */
export class Interpreter implements Sink {
  readonly #state: State;
  readonly #screen: Screen;

  constructor(state: State) {
    this.#state = state;
    this.#screen = state.screen;
  }

  ascii(bytes: Uint8Array, start: number): number {
    return printAscii(this.#screen, bytes, start);
  }

  text(codes: Int32Array, count: number): void {
    printText(this.#screen, codes, count);
  }

  control(code: number): void {
    const screen = this.#screen;
    screen.lastCode = 0;
    switch (code) {
      case 0x07: // BEL
        return this.#state.events.bell?.();
      case 0x08: // BS
        return screen.moveLeft(1);
      case 0x09: // HT
        return screen.tab(1);
      case 0x0a: // LF
      case 0x0b: // VT
      case 0x0c: // FF
        screen.index();
        if (screen.modes.newline) screen.carriageReturn();
        return;
      case 0x0d: // CR
        return screen.carriageReturn();
      case 0x0e: // SO
      case 0x0f: // SI
        screen.shift = code === 0x0e ? 1 : 0;
    }
  }

  escape(prefix: number, final: number): void {
    const screen = this.#screen;
    screen.lastCode = 0;
    // ( ) * and + designate G0 to G3.
    if (prefix >= 0x28 && prefix <= 0x2b) screen.charsets[prefix - 0x28] = charsetOf(final);
    const name = nameOf(prefix, final);
    switch (name) {
      case "7": // DECSC
        return screen.saveCursor();
      case "8": // DECRC
        return screen.restoreCursor();
      case "D": // IND
        return screen.index();
      case "E": // NEL
        screen.index();
        return screen.carriageReturn();
      case "M": // RI
        return screen.reverseIndex();
      case "6": // DECBI
        if (screen.x === screen.left) return shiftColumns(screen, screen.left, 1);
        return screen.moveTo(screen.x - 1, screen.y);
      case "9": // DECFI
        if (screen.x === screen.right - 1) return shiftColumns(screen, screen.left, -1);
        return screen.moveRight(1);
      case "H": // HTS
        screen.tabs[screen.x] = 1;
        return;
      case "N": // SS2
      case "O": // SS3
        screen.singleShift = name === "N" ? 2 : 3;
        return;
      case "n": // LS2
      case "o": // LS3
        screen.shift = name === "n" ? 2 : 3;
        return;
      case "=": // DECKPAM
      case ">": // DECKPNM
        screen.modes.keypad = name === "=";
        return;
      case "Z": // DECID
        return this.#state.reply(PRIMARY_ATTRIBUTES);
      case "c": // RIS
        return this.#state.reset();
      case "#8": // DECALN
        return showAlignment(screen);
    }
  }

  sequence(prefix: number, final: number, params: Params): void {
    if (prefix === 0 && final === 0x6d) this.#screen.pen.apply(params);
    else if (params.colons !== 0) return; // Only SGR has subparameters.
    else if (prefix === 0) plainSequence(this.#state, final, params);
    else prefixedSequence(this.#state, nameOf(prefix, final), params);
    this.#screen.lastCode = 0;
  }

  string(kind: number, data: Uint8Array, bell: boolean): void {
    const state = this.#state;
    if (kind === OSC) operatingSystemCommand(state, decoder.decode(data), bell ? "\x07" : ST);
    else if (kind === APC) state.events.apc?.(data);
    else if (data.length <= MAX_REQUEST) answerDeviceControl(state, decoder.decode(data));
  }
}
