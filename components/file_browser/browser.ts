import type { Grid } from "../../terminal/cells/grid.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import { attempt } from "../base/files/errors.ts";
import { printable } from "../base/files/listing.ts";
import type { Point } from "../base/geometry.ts";
import { nameOf } from "../base/path.ts";
import type { Theme } from "../base/theme.ts";
import { Clicks } from "../base/widgets/clicks.ts";
import { commandChord } from "../base/widgets/command_chord.ts";
import { isClick, isEnter } from "../base/widgets/keys.ts";
import { ACTIONS, addressOf, type Desk, open, type Question } from "./actions.ts";
import { type Crumb, paint } from "./picture.ts";

/** So many events may wait for a slow file system. */
const MOST_WAITING = 1000;

/** Takes the user's input, one event after the other has had its effect on the files. */
export class Browser {
  readonly #env: Env;
  readonly #desk: Desk;
  readonly #waiting: [InputEvent, Point][] = [];
  #working = false;
  #question?: Question;
  #error?: string;
  #crumbs: readonly Crumb[] = [];
  readonly #clicks: Clicks;

  constructor(desk: Omit<Desk, "ask">, private readonly onChange: () => void) {
    this.#env = desk.env;
    this.#clicks = new Clicks(desk.env.clock);
    this.#desk = { ...desk, ask: (question) => this.#question = question };
  }

  /** `base` is a folder of the host that is drawn as `.`. */
  paint(grid: Grid, theme: Theme, base?: string): void {
    const { files, folder } = this.#desk;
    const address = addressOf(files, "/");
    folder.look.theme = theme;
    this.#crumbs = paint(grid, theme, {
      folder,
      origin: address?.endsWith(":/") ? address.slice(0, -1) : "",
      base: address === "/" ? base : undefined,
      writeable: files.writeable,
      question: this.#question,
      error: this.#error,
    });
  }

  /** Only this window waits for its file system: the rest of the desktop takes keys meanwhile. */
  input(event: InputEvent, pointer: Point): void {
    if (!["press", "repeat", "wheel", "paste"].includes(event.type)) return;
    if (this.#waiting.length < MOST_WAITING) this.#waiting.push([event, pointer]);
    this.begin();
  }

  /** Works through the waiting input, after `first` if that is given. */
  begin(first?: Promise<void>): void {
    if (this.#working) return;
    this.#working = true;
    this.#env.track(this.#work(first));
  }

  async #work(first?: Promise<void>): Promise<void> {
    const { folder } = this.#desk;
    if (first) await first;
    for (let next; (next = this.#waiting.shift());) {
      const { chosen } = folder;
      const error = await attempt(this.#take(...next));
      if (error) {
        const subject = error.message.slice(0, -error.reason.length - 2);
        this.#error = printable(`${nameOf(subject) || subject}: ${error.reason}`);
      }
      if (folder.chosen !== chosen) folder.peek();
      this.onChange();
    }
    this.#working = false;
  }

  async #take(event: InputEvent, pointer: Point): Promise<void> {
    const { folder } = this.#desk;
    const chord = commandChord(event);
    const click = isClick(event);
    if (chord !== undefined || click) this.#error = undefined;
    if (click) return await this.#click(event, pointer);
    if (this.#question && event.type !== "wheel") return await this.#answer(event, chord, pointer);
    const action = ACTIONS.find(({ keys }) => keys.includes(chord!));
    if (action) await action.run(this.#desk);
    else folder.list.handle(event, pointer);
  }

  async #answer(event: InputEvent, chord: string | undefined, pointer: Point): Promise<void> {
    const { folder } = this.#desk;
    const { input, filters, accept } = this.#question!;
    if (!input) {
      // A key that is held down must not answer the next question too.
      if (chord === undefined || event.type === "repeat") return;
      this.#question = undefined;
      if (chord.toLowerCase() === "y") await accept("");
    } else if (
      isEnter(chord) || chord === "esc" || chord === "ctrl+c" || filters && chord === "tab"
    ) {
      this.#question = undefined;
      if (isEnter(chord)) await accept(input.text);
      else if (filters && chord !== "tab") await folder.filter("");
    } else if (input.handle(event)) {
      if (filters) await folder.filter(input.text);
    } else if (filters) folder.list.handle(event, pointer);
  }

  async #click(event: InputEvent, pointer: Point): Promise<void> {
    const { folder } = this.#desk;
    this.#question = undefined;
    const crumb = pointer.y === 0 ? this.#crumbs.find(({ end }) => pointer.x < end) : undefined;
    const onRow = !crumb && folder.list.handle(event, pointer) === "clicked";
    if (onRow && this.#clicks.press(folder.chosen!) === 0) return;
    this.#clicks.forget();
    if (crumb) await folder.enter(crumb.path);
    else if (onRow) await open(this.#desk);
  }
}
