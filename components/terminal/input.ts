import { ALT, CTRL, type InputEvent, type KeyEvent } from "../../terminal/keys/event.ts";
import { CODE, isButton, isModifierCode, withoutKeypad } from "../../terminal/keys/names.ts";
import { encodeKey } from "../../terminal/vt/input/keys.ts";
import * as mouse from "../../terminal/vt/input/mouse.ts";
import { encodePaste } from "../../terminal/vt/input/paste.ts";
import { encodeText } from "../base/bytes.ts";
import { pasteOf } from "../base/clipboard_paste.ts";
import { clamp, contains, type Point } from "../base/geometry.ts";
import type { Terminal } from "./terminal.ts";

/** What programs are told of a cell's size in pixels while the user's terminal has not said. */
export const USUAL_CELL: mouse.CellSize = { width: 8, height: 16 };

/** Gives each event to the program, encoded by its modes, or else to the view of the history. */
export class Input {
  readonly #terminal: Terminal;
  /** The keys whose press the program got, and whose release it is owed. */
  readonly #keys = new Set<string | number>();
  /** The same for mouse buttons. */
  readonly #buttons = new Set<number>();
  #pointer: Point = { x: 0, y: 0 };
  cell = USUAL_CELL;

  constructor(terminal: Terminal) {
    this.#terminal = terminal;
  }

  /** Returns whether the event was typing for the program. */
  handle(event: InputEvent): boolean {
    const { viewer, emulator: { modes }, run } = this.#terminal;
    switch (event.type) {
      case "motion":
        this.#pointer = { x: event.x, y: event.y };
        if (!viewer?.motion(this.#pointer) && !event.implied) this.#motion(event.mods);
        return false;
      case "wheel":
        this.#wheel(event.dx, event.dy, event.mods);
        return false;
      case "paste":
        if (viewer?.typed(event)) return false;
        if (event.bytes.length > 0) run.send(encodePaste(event.bytes, modes.bracketedPaste));
        return true;
      case "focus_enter":
      case "focus_leave":
        if (modes.focus) run.write(encodeText(event.type === "focus_enter" ? "\x1b[I" : "\x1b[O"));
        return false;
      case "leave":
        return false;
      default:
        if (!isButton(event.key)) return this.#key(event);
        this.#button(event);
        return false;
    }
  }

  #key(event: KeyEvent): boolean {
    const { viewer, emulator, run } = this.#terminal;
    if (!event.stroke) return false;
    const { code } = event.stroke;
    const id = event.key === "KEY_UNKNOWN" ? code : event.key;
    if (event.type === "release") {
      if (!this.#keys.delete(id)) return false;
    } else {
      if (!isModifierCode(code)) {
        if (viewer?.typed(event) || run.offers(withoutKeypad(code) === CODE.ENTER)) return false;
      }
      this.#keys.add(id);
    }
    const text = encodeKey(event, emulator.modes);
    if (text) run.write(encodeText(text));
    return true;
  }

  /** The program has asked for the mouse, and the user does not claim it by holding Alt. */
  #forProgram(mods: number): boolean {
    const { viewer, emulator, run } = this.#terminal;
    return emulator.modes.mouseTracking !== 0 && !(mods & ALT) && run.running && !viewer?.engaged;
  }

  #report(type: mouse.MouseAction["type"], button: number, mods: number): void {
    const { emulator, run, size } = this.#terminal;
    const x = clamp(this.#pointer.x, 0, size.width - 1);
    const y = clamp(this.#pointer.y, 0, size.height - 1);
    const bytes = mouse.encodeMouse({ type, button, x, y, mods }, emulator.modes, this.cell);
    if (bytes) run.write(bytes);
  }

  #motion(mods: number): void {
    const inside = contains({ x: 0, y: 0, ...this.#terminal.size }, this.#pointer);
    if (this.#buttons.size > 0) this.#report("motion", Math.min(...this.#buttons), mods);
    else if (inside && this.#forProgram(mods)) this.#report("motion", mouse.NO_BUTTON, mods);
  }

  #wheel(dx: number, dy: number, mods: number): void {
    const terminal = this.#terminal;
    const { emulator: { modes }, run, settings: { scrollLines } } = terminal;
    if (this.#forProgram(mods)) return this.#report("press", mouse.wheelButton(dx, dy), mods);
    if (modes.altScreen && run.running && !terminal.viewer?.engaged && !(mods & ALT)) {
      return run.write(encodeText(mouse.alternateScroll(dy, modes).repeat(scrollLines)));
    }
    if (dy < 0 || terminal.viewer) terminal.view((viewer) => viewer.scroll(dy * scrollLines));
  }

  #button({ type, key, mods }: KeyEvent): void {
    const terminal = this.#terminal;
    const button = mouse.BUTTONS[key];
    if (button === undefined || type === "repeat") return;
    if (type === "release") {
      if (this.#buttons.delete(button)) this.#report(type, button, mods);
      else if (key === "BTN_LEFT") terminal.viewer?.release();
      return;
    }
    const forProgram = this.#forProgram(mods);
    const pointer = this.#pointer;
    const pass = (): void => {
      terminal.viewer?.leave();
      this.#buttons.add(button);
      this.#report(type, button, mods);
    };
    if (key === "BTN_LEFT" && (!forProgram || mods & CTRL)) {
      terminal.view((viewer) => {
        const block = (mods & (CTRL | ALT)) === (CTRL | ALT);
        if (mods & CTRL && !block && viewer.openLink(pointer)) return;
        if (forProgram) pass();
        else viewer.press(pointer, block);
      });
    } else if (forProgram) pass();
    else if (key === "BTN_MIDDLE") terminal.desk.paste((text) => terminal.typed(pasteOf(text)));
  }
}
