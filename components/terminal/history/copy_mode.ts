import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Env } from "../../base/env.ts";
import type { Point } from "../../base/geometry.ts";
import { commandChord } from "../../base/widgets/command_chord.ts";
import { typedText } from "../../base/widgets/keys.ts";
import * as motions from "./motions.ts";
import type { CharacterSearch, Direction } from "./motions.ts";
import { Search, type Seeker } from "./search.ts";
import { Selected, type Unit } from "./selection.ts";
import type { Viewport } from "./viewport.ts";

/** The largest count before a motion. */
const LARGEST_COUNT = 9999;
/** A motion that is repeated by a count stops after this long, so that the desktop goes on. */
const LONGEST_REPEAT_MS = 100;

/** Other keys for vi's, among them those of tmux's default (Emacs) table. */
// deno-fmt-ignore
const ALIASES: Readonly<Record<string, string>> = {
  left: "h", backspace: "h", down: "j", "ctrl+n": "j", up: "k", "ctrl+p": "k", right: "l",
  "ctrl+right": "w", "alt+f": "e", "ctrl+left": "b", "alt+b": "b", home: "0", "ctrl+a": "0",
  end: "$", "ctrl+home": "g", "alt+<": "g", "ctrl+end": "G", "alt+>": "G", "ctrl+b": "pageup",
  "shift+pageup": "pageup", "ctrl+f": "pagedown", "shift+pagedown": "pagedown",
  "ctrl+up": "ctrl+y", "ctrl+down": "ctrl+e", "ctrl+space": "space", "ctrl+v": "r", enter: "y",
  "alt+w": "y", "ctrl+s": "/", "ctrl+r": "?", "ctrl+c": "q",
};
const UNITS: Readonly<Record<string, Unit>> = { v: "character", V: "line", r: "block" };

export interface CopyModeHost {
  copy(text: string): void;
  /** Something has changed other than in answer to an event. */
  changed(): void;
  leave(): void;
}

/** A cursor that moves through the scrollback by vi's keys, and selects. */
export class CopyMode implements Seeker {
  readonly search: Search;
  readonly #env: Env;
  readonly #view: Viewport;
  readonly #host: CopyModeHost;
  #cursor: Point;
  #count = 0;
  /** `f`, `F`, `t` or `T` waits for its character. */
  #awaiting: Omit<CharacterSearch, "char"> | undefined;
  #lastCharacter: CharacterSearch | undefined;
  /** Keys typed while a search runs: they are meant for the place that it will find. */
  #ahead: InputEvent[] = [];

  constructor(env: Env, view: Viewport, host: CopyModeHost) {
    this.#env = env;
    this.#view = view;
    this.#host = host;
    this.search = new Search(env, view, this);
    view.freeze();
    const { cursor } = view.rows;
    this.#cursor = view.placeAt({ x: cursor.x, y: cursor.y - view.top });
  }

  get cursor(): Point {
    return { x: this.#cursor.x, y: this.#view.rows.reach(this.#cursor.y) };
  }

  jump(to: Point): void {
    this.#moveTo(to, true);
  }

  searched(): void {
    for (const event of this.#ahead.splice(0)) this.handle(event);
    this.#host.changed();
  }

  /** Puts the cursor at `to`, and leaves the selection alone. */
  place(to: Point): void {
    this.#cursor = to;
  }

  /** Scrolls by `rows`. The cursor stays on its text for as long as that is in view. */
  scroll(rows: number): void {
    const view = this.#view;
    view.scrollTo(view.top + rows);
    this.#moveTo(view.placeAt({ x: this.cursor.x, y: this.cursor.y - view.top }));
  }

  /** Moves the view and the cursor by `rows`. */
  page(rows: number): void {
    const { x, y } = this.cursor;
    this.#view.scrollTo(this.#view.top + rows);
    this.#moveTo({ x, y: y + rows });
  }

  handle(event: InputEvent): void {
    const chord = commandChord(event);
    if (this.search.input) return this.search.handle(event);
    if (chord === undefined) return;
    if (this.search.running && chord !== "esc" && chord !== "ctrl+c") {
      return void this.#ahead.push(event);
    }
    this.#ahead = [];
    this.search.stop();
    if (!this.#awaiting && /^\d$/.test(chord) && (chord !== "0" || this.#count > 0)) {
      this.#count = Math.min(LARGEST_COUNT, this.#count * 10 + Number(chord));
      return;
    }
    let key = ALIASES[chord] ?? chord;
    if (this.#awaiting) {
      this.#lastCharacter = { ...this.#awaiting, char: typedText(event) };
      this.#awaiting = undefined;
      key = ";";
    } else if (/^[ft]$/i.test(key)) {
      this.#awaiting = { direction: key < "a" ? -1 : 1, before: /t/i.test(key) };
      return;
    }
    const count = this.#count || 1;
    this.#count = 0;
    if (!this.#move(key, count)) this.#act(key, count);
  }

  #moveTo({ x, y }: Point, centre = false): void {
    const view = this.#view;
    this.#cursor = { x, y: view.rows.reach(Math.min(y, view.rows.end - 1)) };
    view.reveal(this.#cursor.y, centre);
    if (view.selection) view.selection = { ...view.selection, head: this.#cursor };
  }

  /** Returns whether `key` is a motion. */
  #move(key: string, count: number): boolean {
    const deadline = this.#env.realClock.now() + LONGEST_REPEAT_MS;
    let place = this.#destination(key, this.cursor);
    if (!place) return false;
    while (--count > 0 && this.#env.realClock.now() < deadline) {
      place = this.#destination(key, place)!;
    }
    this.#moveTo(place, "[]".includes(key));
    return true;
  }

  #destination(key: string, from: Point): Point | undefined {
    const { rows, top } = this.#view;
    const way = (forward: string): Direction => forward.includes(key) ? 1 : -1;
    switch (key) {
      case "h":
      case "l":
        return motions.sideways(rows, from, way("l"));
      case "j":
      case "k":
        return { x: from.x, y: from.y + way("j") };
      case "w":
      case "W":
        return motions.nextWord(rows, from, key === "W");
      case "b":
      case "B":
      case "e":
      case "E":
        return motions.wordEdge(rows, from, way("eE"), key < "a");
      case "0":
        return motions.lineStart(rows, from);
      case "^":
      case "$":
        return motions.lineEdge(rows, from, way("^"));
      case "{":
      case "}":
        return motions.paragraph(rows, from, way("}"));
      case "[":
      case "]":
        return motions.prompt(rows, from, way("]"));
      case "g":
        return { x: 0, y: rows.first };
      case "G":
        return { x: 0, y: rows.end - 1 };
      case "H":
      case "M":
      case "L":
        return { x: 0, y: top + ((rows.height - 1) * "HML".indexOf(key) >> 1) };
      case ";":
      case ",": {
        const last = this.#lastCharacter;
        const direction = (last?.direction ?? 1) * way(";") as Direction;
        return last ? motions.toCharacter(rows, from, { ...last, direction }) : from;
      }
    }
  }

  #act(key: string, count: number): void {
    const view = this.#view;
    const { selection, rows } = view;
    const cursor = this.cursor;
    switch (key) {
      case "pageup":
      case "pagedown":
        return this.page((key === "pageup" ? -count : count) * Math.max(1, rows.height - 1));
      case "ctrl+u":
      case "ctrl+d":
        return this.page((key === "ctrl+u" ? -count : count) * Math.ceil(rows.height / 2));
      case "ctrl+y":
      case "ctrl+e":
        return this.scroll(key === "ctrl+y" ? -count : count);
      case "space":
        view.selection = { anchor: cursor, head: cursor, unit: "character" };
        return;
      case "v":
      case "V":
      case "r":
        view.selection = selection?.unit === UNITS[key]
          ? undefined
          : { anchor: selection?.anchor ?? cursor, head: cursor, unit: UNITS[key] };
        return;
      case "o":
        if (!selection) return;
        view.selection = { ...selection, anchor: selection.head };
        return this.#moveTo(selection.anchor);
      case "y":
      case "Y": {
        const line = key === "Y"
          ? { anchor: cursor, head: cursor, unit: "line" as const }
          : undefined;
        const chosen = selection ?? line;
        if (chosen) this.#host.copy(new Selected(rows, chosen).text());
        return this.#host.leave();
      }
      case "/":
      case "?":
        return this.search.ask(key === "/" ? 1 : -1);
      case "n":
      case "N":
        return this.search.next(this.search.direction * (key === "n" ? 1 : -1) as Direction);
      case "esc":
        if (selection) return void (view.selection = undefined);
        return this.#host.leave();
      case "q":
        return this.#host.leave();
    }
  }
}
