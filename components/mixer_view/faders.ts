import { BOLD } from "../../terminal/cells/cell.ts";
import type { Grid } from "../../terminal/cells/grid.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import { cutToWidth, textWidth } from "../../terminal/cells/width.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { clamp, type Point } from "../base/geometry.ts";
import type { Fader, MixerSession } from "../base/sessions/audio_out.ts";
import type { Theme } from "../base/theme.ts";
import { hintSpans } from "../base/widgets/box.ts";
import { isClick, pressedChord } from "../base/widgets/keys.ts";
import { drawScrollBar, scrollStep } from "../base/widgets/list.ts";
import { cutSpans, drawSpans } from "../base/widgets/spans.ts";

const STEP = 5;
const VOLUME_KEYS: Readonly<Record<string, number | undefined>> = {
  left: -STEP,
  h: -STEP,
  "-": -STEP,
  right: STEP,
  l: STEP,
  "+": STEP,
  "=": STEP,
  "shift+left": -1,
  "shift+right": 1,
};
const ROW_KEYS: Readonly<Record<string, number | undefined>> = { j: 1, k: -1 };
/** Right of the meter: the volume, the mute switch and the scroll bar. */
const TAIL = " 100 muted ".length;
const NUMBER = " 100".length;

/** A row for the master and each channel, with a meter that keys and the mouse set. */
export class Faders {
  #rows: readonly Fader[] = [undefined];
  #row = 0;
  #top = 0;
  #height = 1;
  #meter = { x: 0, width: 0 };
  #dragging = false;

  constructor(private readonly mixer: MixerSession) {}

  /** Shows these labels below the master. The chosen one stays chosen. */
  show(labels: readonly string[]): void {
    const chosen = this.#rows[this.#row];
    this.#rows = [undefined, ...labels];
    const row = this.#rows.indexOf(chosen);
    if (row < 0) this.#dragging = false;
    this.#row = row < 0 ? Math.min(this.#row, labels.length) : row;
  }

  handle(event: InputEvent, pointer: Point): void {
    const chord = pressedChord(event) ?? "";
    if (event.type === "wheel") {
      if (this.#choose(pointer)) this.#turn((event.dx - event.dy) * STEP);
    } else if (isClick(event)) this.#click(pointer);
    else if (event.type === "release" && event.key === "BTN_LEFT") this.#dragging = false;
    else if (event.type === "motion" && this.#dragging) this.#slide(pointer);
    else if (VOLUME_KEYS[chord]) this.#turn(VOLUME_KEYS[chord]);
    else if (/^\d$/.test(chord)) this.#setVolume(10 * Number(chord));
    else if (chord === "m" || chord === "space") this.#toggle();
    else {
      const step = ROW_KEYS[chord] ?? scrollStep(event, this.#height, this.#rows.length) ?? 0;
      this.#row = clamp(this.#row + step, 0, this.#rows.length - 1);
    }
  }

  paint(grid: Grid, theme: Theme): void {
    const { width } = grid;
    const count = this.#rows.length;
    const height = this.#height = grid.height > 2 ? grid.height - 1 : grid.height;
    this.#top = clamp(clamp(this.#top, this.#row - height + 1, this.#row), 0, count - height);
    const longest = Math.max(...this.#rows.map((label = "master") => textWidth(label)));
    const x = Math.min(longest + 3, Math.floor(width * 0.4));
    this.#meter = { x, width: Math.max(0, width - x - TAIL) };
    const shown = this.#rows.slice(this.#top, this.#top + height);
    shown.forEach((fader, y) => this.#paintRow(grid, y, fader, theme));
    if (count > height) {
      drawScrollBar(grid, { x: width - 1, y: 0, width: 1, height }, {
        theme,
        top: this.#top,
        count,
      });
    }
    const [left, down, up, right] = theme.glyphs.arrows;
    const hints = hintSpans(theme, [
      [up + down, "choose"],
      [left + right, "volume"],
      ["m", "mute"],
      ["q", "close"],
    ]);
    drawSpans(grid, { x: 2, y: height }, cutSpans(hints, width - 2, theme.glyphs.ellipsis));
  }

  #paintRow(grid: Grid, y: number, fader: Fader, theme: Theme): void {
    const { volume, muted } = this.mixer.level(fader);
    const { x, width } = this.#meter;
    const { pointer, ellipsis, heavyHorizontal: full, horizontal: empty } = theme.glyphs;
    const chosen = this.#top + y === this.#row;
    const style = chosen ? theme.selection : fader === undefined ? { attrs: BOLD } : {};
    const label = cutToWidth(cleanText(fader ?? "master", 200), x - 3, ellipsis);
    if (chosen) grid.fill({ x: 0, y, width: x - 1, height: 1 }, style);
    grid.text(0, y, `${chosen ? pointer : " "} ${label}`, style);
    const filled = Math.ceil(width * volume / 100);
    drawSpans(grid, { x, y }, [
      [full.repeat(filled), muted ? theme.muted : theme.accent],
      [empty.repeat(width - filled), theme.muted],
      [`${volume}`.padStart(NUMBER)],
      muted ? [" muted", theme.warning] : [" on", theme.muted],
    ]);
  }

  #choose({ y }: Point): boolean {
    const onRow = y >= 0 && y < this.#height && this.#top + y < this.#rows.length;
    if (onRow) this.#row = this.#top + y;
    return onRow;
  }

  #click(pointer: Point): void {
    const { x, width } = this.#meter;
    if (!this.#choose(pointer) || pointer.x < x - 1) return;
    if (pointer.x >= x + width + NUMBER) return this.#toggle();
    this.#dragging = pointer.x < x + width;
    if (this.#dragging) this.#slide(pointer);
  }

  /** The cell under the pointer becomes the last filled one. */
  #slide(pointer: Point): void {
    const { x, width } = this.#meter;
    if (width > 0) this.#setVolume(Math.floor(100 * (pointer.x - x + 1) / width));
  }

  #turn(by: number): void {
    this.#setVolume(this.mixer.level(this.#rows[this.#row]).volume + by);
  }

  #setVolume(volume: number): void {
    this.mixer.set(this.#rows[this.#row], { volume: clamp(volume, 0, 100) });
  }

  #toggle(): void {
    const fader = this.#rows[this.#row];
    this.mixer.set(fader, { muted: !this.mixer.level(fader).muted });
  }
}
