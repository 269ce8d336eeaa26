import { readBytes } from "../../config/values.ts";
import type { Grid } from "../../terminal/cells/grid.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Point, Size } from "../base/geometry.ts";
import { bold, type Theme } from "../base/theme.ts";
import { hintSpans } from "../base/widgets/box.ts";
import { pressedChord } from "../base/widgets/keys.ts";
import { drawSpans, type Span, wrap } from "../base/widgets/spans.ts";
import type { WindowContent } from "../base/widgets/window.ts";
import { Form } from "./form.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { formatBytes, passphraseFault, planLayout } from "./sizes.ts";
import type { State } from "./ui.ts";

const HEADINGS: Readonly<Record<State, string>> = {
  invalid: "",
  uninitialized: "Create the vault",
  initializing: "Creating the vault",
  locked: "The vault is locked",
  unlocking: "Unlocking",
  unlocked: "The vault is unlocked",
  locking: "Locking",
};
const PASSPHRASE = { label: "Passphrase", secret: true };
const NO_SIZE = "that is no size, use one like 16M";
const METER_WIDTH = 20;

function meter(label: string, part: number, note: string, theme: Theme): Span[] {
  const full = Math.ceil(part * METER_WIDTH);
  return [
    [label.padEnd(12), theme.muted],
    [theme.glyphs.full.repeat(full), theme.accent],
    [theme.glyphs.empty.repeat(METER_WIDTH - full), theme.muted],
    [` ${note}`],
  ];
}

/** What the vault's window shows, and what its keys do. */
export class Sheet implements WindowContent {
  readonly size: Size = { width: 54, height: 10 };
  readonly hidden = true;
  #form: Form | undefined;
  /** What is wrong with the form as it was submitted. */
  #fault: string | undefined;

  constructor(private readonly lifecycle: Lifecycle, readonly close: () => void) {}

  /** Forgets what was typed, and offers the form that the state calls for. */
  reset(fault?: string): void {
    const { state } = this.lifecycle.report.value;
    this.#fault = fault;
    this.#form = undefined;
    if (state === "locked") {
      this.#form = new Form([PASSPHRASE], ([passphrase]) => this.#unlock(passphrase));
    } else if (state === "uninitialized") {
      const fields = [PASSPHRASE, { ...PASSPHRASE, label: "Again" }, {
        label: "Size",
        text: "16M",
      }];
      this.#form = new Form(fields, (texts) => this.#create(texts));
    }
  }

  input(event: InputEvent, pointer: Point): void {
    const chord = pressedChord(event);
    const unlocked = this.lifecycle.report.value.state === "unlocked";
    if (chord === "esc" || chord === "ctrl+c") {
      if (unlocked && this.#form) this.reset();
      else this.close();
    } else if (this.#form) this.#form.handle(event, pointer);
    else if (unlocked && chord === "l") this.lifecycle.lock();
    else if (unlocked && chord === "r") this.lifecycle.rekey();
    else if (unlocked && chord === "e") {
      this.#form = new Form([{ label: "Extend by", text: "16M" }], ([by]) => this.#extend(by));
    }
  }

  paint(grid: Grid, theme: Theme): void {
    const { state, sizes, rekey, extend, error } = this.lifecycle.report.value;
    let y = 0;
    const line = (...spans: Span[]): void => void drawSpans(grid, { x: 1, y: y++ }, spans);
    line([HEADINGS[state], bold(state === "unlocked" ? theme.good : {})]);
    y++;
    if (sizes) {
      const { used, capacity } = sizes;
      const note = `${formatBytes(used)} of ${formatBytes(capacity)}`;
      line(...meter("Used", used / capacity, note, theme));
      for (const [label, operation] of [["Rekey", rekey], ["Extend", extend]] as const) {
        if (!operation) continue;
        const { running, finished, percent } = operation;
        const note = running ? `${percent}%` : finished ? "done" : "failed";
        line(...meter(label, finished ? 1 : percent / 100, note, theme));
      }
    }
    this.#form?.draw(grid, { x: 1, y }, theme);
    y += (this.#form?.fields.length ?? 0) + 1;
    for (const text of wrap(this.#fault ?? error ?? "", grid.width - 2)) line([text, theme.error]);
    y = Math.max(y, grid.height - 1);
    line(...hintSpans(theme, this.#hints(state)));
  }

  #hints(state: State): [string, string][] {
    if (state === "locked") return [["enter", "unlock"], ["esc", "close"]];
    if (state === "uninitialized") return [["enter", "next, then create"], ["esc", "close"]];
    if (state !== "unlocked") return [["esc", "close"]];
    if (this.#form) return [["enter", "extend"], ["esc", "cancel"]];
    return [["l", "lock"], ["r", "rekey"], ["e", "extend"], ["esc", "close"]];
  }

  #unlock(passphrase: string): void {
    const fault = passphraseFault(passphrase);
    if (fault) this.reset(fault);
    else this.lifecycle.open(passphrase);
  }

  #create([passphrase, again, size]: string[]): void {
    const fault = passphrase === again ? passphraseFault(passphrase) : "the two passphrases differ";
    if (fault) return this.reset(fault);
    const bytes = readBytes(size);
    const layout = bytes === undefined ? NO_SIZE : planLayout(bytes);
    if (typeof layout === "string") this.#fault = layout;
    else this.lifecycle.open(passphrase, layout);
  }

  #extend(by: string): void {
    const bytes = readBytes(by);
    if (bytes === undefined) return void (this.#fault = NO_SIZE);
    this.reset();
    this.lifecycle.extend("vbd", bytes);
  }
}
