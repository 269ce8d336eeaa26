import { type InputEvent, SHIFT } from "../../../terminal/keys/event.ts";
import type { Clock } from "../../base/clock.ts";
import type { Point } from "../../base/geometry.ts";
import { Clicks } from "../../base/widgets/clicks.ts";
import type { Editor } from "../editor.ts";
import type { Range } from "../text/rope.ts";
import { wordAt } from "../text/words.ts";

/** While a drag is beyond the window's edge, the view scrolls this often. */
const AUTO_SCROLL_MS = 50;
const WHEEL_CELLS = 6;
/** What one, two and three clicks select. */
const UNITS = ["character", "word", "line"] as const;
type Unit = (typeof UNITS)[number];

/** Selects, pastes and scrolls by mouse. */
export class Mouse {
  readonly #clicks: Clicks;
  #drag?: { readonly start: Range; readonly unit: Unit; readonly from: Point; moved: boolean };
  #timer?: Disposable;

  constructor(private readonly editor: Editor, private readonly clock: Clock) {
    this.#clicks = new Clicks(clock);
  }

  /** Returns whether the event was the mouse's. */
  handle(event: InputEvent, pointer: Point): boolean {
    const { editor, editor: { viewport, buffer } } = this;
    if (event.type === "motion") this.#move(pointer);
    else if (event.type === "wheel") {
      const step = Math.max(1, Math.floor(viewport.height / 5));
      const [rows, sideways] = event.mods & SHIFT ? [0, event.dy] : [event.dy, event.dx];
      viewport.scroll(rows * step, sideways * WHEEL_CELLS);
    } else if (event.type === "release" && event.key === "BTN_LEFT") {
      const dragged = this.#drag?.moved && buffer.range.from < buffer.range.to;
      this.#stop();
      if (dragged && editor.settings.copy && !editor.secret) editor.clips.copy();
    } else if (event.type === "press" && event.key === "BTN_LEFT") {
      if (pointer.y < viewport.height) this.#press(pointer, Boolean(event.mods & SHIFT));
    } else if (event.type === "press" && event.key === "BTN_MIDDLE") {
      if (pointer.y >= viewport.height || !editor.mayEdit()) return true;
      buffer.select(viewport.offsetAt(pointer));
      editor.clips.paste();
      viewport.following = "near";
    } else {
      if (event.type === "paste" || event.type === "press" && event.stroke?.text) {
        this.#clicks.forget();
      }
      if (event.type === "focus_leave") this.#stop();
      return false;
    }
    return true;
  }

  #press(pointer: Point, extending: boolean): void {
    const { viewport, buffer } = this.editor;
    const unit = UNITS[this.#clicks.press(`${pointer.x},${pointer.y}`) % UNITS.length];
    const at = viewport.offsetAt(pointer);
    const { anchor } = buffer.selection;
    const start = extending ? { from: anchor, to: anchor } : this.#unitAt(at, unit);
    this.#drag = { start, unit, from: pointer, moved: false };
    this.editor.dismiss();
    viewport.following = "no";
    this.#extend(at);
  }

  #move(pointer: Point): void {
    const { viewport } = this.editor;
    const drag = this.#drag;
    if (!drag || !drag.moved && drag.from.x === pointer.x && drag.from.y === pointer.y) return;
    drag.moved = true;
    this.#clicks.forget();
    this.#timer?.[Symbol.dispose]();
    const beyond = (at: number, size: number): number => at < 0 ? at : Math.max(0, at - size + 1);
    const rows = beyond(pointer.y, viewport.height);
    const cells = beyond(pointer.x, viewport.gutter + viewport.rows.format.width);
    const { head } = this.editor.buffer.selection;
    this.#extend(viewport.offsetAt(pointer));
    if (!rows && !cells) return;
    viewport.scroll(rows, cells);
    if (head === this.editor.buffer.selection.head) return;
    this.#timer = this.clock.after(AUTO_SCROLL_MS, () => {
      this.#move(pointer);
      this.editor.update();
    });
  }

  #extend(at: number): void {
    const { start, unit } = this.#drag!;
    const { from, to } = this.#unitAt(at, unit);
    if (from < start.from) this.editor.buffer.select(start.to, from);
    else this.editor.buffer.select(start.from, Math.max(start.to, to));
  }

  #unitAt(at: number, unit: Unit): Range {
    const { text } = this.editor.buffer;
    if (unit !== "line") return unit === "word" ? wordAt(text, at) : { from: at, to: at };
    const { from, to, next } = text.lineAt(at);
    return { from, to: next ?? to };
  }

  #stop(): void {
    this.#drag = undefined;
    this.#timer?.[Symbol.dispose]();
  }
}
