import type { Grid } from "../../../terminal/cells/grid.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { clamp, type Point } from "../geometry.ts";
import type { LogLines } from "../sessions/log.ts";
import type { Theme } from "../theme.ts";
import { commandChord } from "../widgets/command_chord.ts";
import { type Bar, drawBar, type Hint, hintRows } from "../widgets/footer.ts";
import { isClick, isEnter } from "../widgets/keys.ts";
import { scrollStep } from "../widgets/list.ts";
import { drawSpans, type Span, spansWidth } from "../widgets/spans.ts";
import { TextInput } from "../widgets/text_input.ts";
import { type Filter, FilteredLines, needleOf } from "./filter.ts";
import { foldSpans, lineSpans } from "./line_spans.ts";
import { type Row, Scroller, type Sheet } from "./scroller.ts";
import { plainText } from "./sgr.ts";

/** What the user has chosen. It is a stored format. */
export type Choices = Readonly<{ filter: Filter; wrap: boolean; times: boolean }>;

export interface ViewOwner {
  copy(text: string): void;
  close(): void;
}

const PAN_CELLS = 8;
const HINTS: readonly Hint[] = [
  ["/", "filter"],
  ["l", "label"],
  ["space", "pause"],
  ["w", "wrap"],
  ["y", "copy"],
  ["t", "time"],
  ["q", "close"],
];

/** A log on the screen: it follows, scrolls, filters and selects. */
export class LogView {
  /** What the latest picture shows, from the top. */
  rows: readonly Row[] = [];
  lines: FilteredLines;
  #wrap: boolean;
  #times: boolean;
  readonly #scroller = new Scroller();
  #sheet?: Sheet;
  #pan = 0;
  #editing?: Readonly<{ part: "label" | "text"; input: TextInput; before: Filter }>;
  /** Ranks: where it began, and where it has been taken. */
  #selection?: Readonly<{ anchor: number; head: number }>;
  /** Where the button went down. */
  #grip?: Readonly<{ rank: number; at: Point }>;

  constructor(private readonly all: LogLines, choices: Choices, private readonly owner: ViewOwner) {
    this.lines = new FilteredLines(all, choices.filter);
    this.#wrap = choices.wrap;
    this.#times = choices.times;
  }

  get choices(): Choices {
    return { filter: this.lines.filter, wrap: this.#wrap, times: this.#times };
  }

  /** Shows the end of what passes `filter`. */
  #setFilter(filter: Filter): void {
    this.lines = new FilteredLines(this.all, filter);
    this.#selection = this.#grip = undefined;
    this.#scroller.follow();
  }

  /** While `still`, the rows stay as they were. */
  paint(grid: Grid, theme: Theme, still: boolean): void {
    const { lines } = this;
    const wrap = this.#wrap;
    const { text } = lines.filter;
    const look = { theme, times: this.#times, needle: text ? needleOf(text, "g") : undefined };
    const height = Math.max(1, grid.height - 1);
    lines.update();
    this.#sheet = {
      lines,
      height,
      fold(rank) {
        const spans = lineSpans(lines.line(rank), look);
        return wrap ? foldSpans(spans, grid.width) : [spans];
      },
    };
    if (!still) this.rows = this.#scroller.rows(this.#sheet);
    const widest = this.#pan && Math.max(...this.rows.map(({ spans }) => spansWidth(spans)));
    this.#pan = clamp(this.#pan, 0, widest - grid.width);
    const [from, to] = this.#selected() ?? [0, -1];
    this.rows.forEach(({ rank, spans }, y) => {
      drawSpans(grid, { x: -this.#pan, y }, spans);
      if (rank < from || rank > to) return;
      grid.restyle({ x: 0, y, width: grid.width, height: 1 }, {
        bg: 0,
        fg: theme.selection.fg ?? 0,
        attrs: theme.selection.attrs,
      });
    });
    if (!this.rows.length) {
      grid.text(
        1,
        0,
        this.all.end ? "No line matches yet." : "Nothing is logged yet.",
        theme.muted,
      );
    }
    if (grid.height > 1) drawBar(grid, theme, height, this.#bar(theme, grid.width));
  }

  /** Takes an event. The picture must be up to date. */
  input(event: InputEvent, pointer: Point): void {
    const sheet = this.#sheet;
    if (!sheet || this.#point(event, pointer, sheet)) return;
    const chord = commandChord(event);
    if (this.#editing && event.type !== "wheel") return this.#edit(event, chord);
    if (event.type === "wheel" && event.dx) this.#pan += event.dx * PAN_CELLS;
    if (chord !== undefined && this.#command(chord, sheet)) return;
    const step = scrollStep(event, sheet.height, 0);
    if (step) this.#scroller.scroll(sheet, step);
  }

  #command(chord: string, sheet: Sheet): boolean {
    const { filter } = this.lines;
    const scroller = this.#scroller;
    const edit = (part: "label" | "text"): unknown =>
      this.#editing = { part, input: new TextInput(filter[part]), before: filter };
    const commands: Record<string, () => unknown> = {
      "/ ctrl+f": () => edit("text"),
      l: () => edit("label"),
      "space f": () =>
        scroller.missed(sheet.lines) === undefined ? scroller.pause(sheet) : scroller.follow(),
      "home g ctrl+home": () => scroller.pause(sheet, { rank: sheet.lines.first, part: 0 }),
      "end G ctrl+end": () => scroller.follow(),
      j: () => scroller.scroll(sheet, 1),
      k: () => scroller.scroll(sheet, -1),
      left: () => this.#pan -= PAN_CELLS,
      right: () => this.#pan += PAN_CELLS,
      "shift+up": () => this.#extend(sheet, -1),
      "shift+down": () => this.#extend(sheet, 1),
      w: () => this.#wrap = !this.#wrap,
      t: () => this.#times = !this.#times,
      "y ctrl+c": () => this.#copy(),
      esc: () =>
        this.#selection ? this.#selection = undefined : this.#setFilter({ ...filter, text: "" }),
      "q ctrl+q": () => this.owner.close(),
    };
    const keys = Object.keys(commands).find((keys) => keys.split(" ").includes(chord));
    if (keys) commands[keys]();
    return keys !== undefined;
  }

  #edit(event: InputEvent, chord: string | undefined): void {
    const { part, input, before } = this.#editing!;
    if (isEnter(chord) || chord === "esc") this.#editing = undefined;
    if (chord === "esc") return this.#setFilter(before);
    if (!input.handle(event) || input.text === this.lines.filter[part]) return;
    this.#setFilter({ ...before, [part]: input.text, exact: part === "text" && before.exact });
  }

  /** A drag selects whole lines, and copies them when it ends. */
  #point(event: InputEvent, pointer: Point, sheet: Sheet): boolean {
    const rank = this.rows[clamp(pointer.y, 0, this.rows.length - 1)]?.rank;
    const grip = this.#grip;
    if (isClick(event)) {
      this.#selection = undefined;
      this.#grip = pointer.y < this.rows.length ? { rank, at: pointer } : undefined;
    } else if (event.type === "release" && event.key === "BTN_LEFT") {
      if (grip && this.#selection) this.#copy();
      this.#grip = undefined;
    } else if (event.type === "motion" && grip && rank !== undefined) {
      if (pointer.x === grip.at.x && pointer.y === grip.at.y) return true;
      this.#selection = { anchor: grip.rank, head: rank };
      if (pointer.y < 0 || pointer.y >= sheet.height) {
        this.#scroller.scroll(sheet, pointer.y < 0 ? -1 : 1);
      }
      this.#scroller.pause(sheet);
    } else return false;
    return true;
  }

  #extend(sheet: Sheet, step: number): void {
    const [top, bottom] = [this.rows[0], this.rows.at(-1)];
    if (!bottom) return;
    const { anchor, head: old } = this.#selection ??
      { anchor: bottom.rank, head: bottom.rank - step };
    const head = clamp(old + step, sheet.lines.first, sheet.lines.end - 1);
    this.#selection = { anchor, head };
    if (head > bottom.rank) this.#scroller.scroll(sheet, sheet.fold(head).length);
    this.#scroller.pause(sheet, head < top.rank ? { rank: head, part: 0 } : undefined);
  }

  #selected(): readonly [number, number] | undefined {
    if (!this.#selection) return;
    const { anchor, head } = this.#selection;
    return [Math.max(this.lines.first, Math.min(anchor, head)), Math.max(anchor, head)];
  }

  /** Copies the selected lines, or else those in view. */
  #copy(): void {
    if (!this.rows.length) return;
    const [from, to] = this.#selected() ?? [this.rows[0].rank, this.rows.at(-1)!.rank];
    const lines = Array.from({ length: to - from + 1 }, (_, i) => this.lines.line(from + i));
    this.owner.copy(lines.map(({ label, text }) => `[${label}] ${plainText(text)}`).join("\n"));
  }

  #bar(theme: Theme, width: number): Bar {
    const missed = this.#scroller.missed(this.lines);
    const right: Span[] = [
      missed === undefined
        ? ["following", theme.good]
        : [missed ? `paused, ${missed} new` : "paused", theme.warning],
    ];
    if (this.#editing) {
      const { part, input } = this.#editing;
      return { left: [[part === "text" ? "Filter: " : "Label: ", theme.accent]], input, right };
    }
    const { label, text } = this.lines.filter;
    const filters = [label && `[${label}]`, text && `/${text}`].filter(Boolean);
    right.unshift(...filters.map((filter): Span => [`${filter}  `, theme.accent]));
    return { left: hintRows(theme, HINTS, width - 4 - spansWidth(right))[0], right };
  }
}
