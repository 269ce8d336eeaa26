/** Joins a text, its view and its file to a window. */
import { childOf, type XmlNode } from "../../config/xml.ts";
import type { Grid } from "../../terminal/cells/grid.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { decodeText, encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import type { Point, Size } from "../base/geometry.ts";
import type { Rom } from "../base/report.ts";
import type { ClipboardSession } from "../base/sessions/clipboard.ts";
import type { FileSystemSession } from "../base/sessions/file_system.ts";
import type { Theme } from "../base/theme.ts";
import { commandChord } from "../base/widgets/command_chord.ts";
import type { Hint } from "../base/widgets/footer.ts";
import { typedText } from "../base/widgets/keys.ts";
import type { Window } from "../base/widgets/window.ts";
import { Chores } from "./chores.ts";
import { Dialogs } from "./dialogs.ts";
import type { Document } from "./file/document.ts";
import { Filing } from "./file/filing.ts";
import type { SafetyNet } from "./file/safety_net.ts";
import { SavedReport } from "./file/saved_report.ts";
import { actionFor } from "./input/actions.ts";
import { Clips } from "./input/clips.ts";
import { FindPrompt } from "./input/find_prompt.ts";
import { Finder } from "./input/finder.ts";
import { Mouse } from "./input/mouse.ts";
import { linePrompt, type Prompt } from "./input/prompt.ts";
import { readSettings, type Settings } from "./settings.ts";
import type { Buffer } from "./text/buffer.ts";
import { columnOf, offsetOf } from "./text/lines.ts";
import { Colouring } from "./view/colouring.ts";
import { type Message, paintFooter } from "./view/footer.ts";
import { paintText } from "./view/paint.ts";
import { Viewport } from "./view/viewport.ts";

/** In UTF-16 units. It leaves room to edit the largest file, well below the longest string. */
const LONGEST_TEXT = 160 << 20;

const HINTS: readonly Hint[] = [
  ["^S", "save"],
  ["^Q", "close"],
  ["F1", "keys"],
  ["^F", "find"],
  ["^Z", "undo"],
  ["^R", "replace"],
  ["^G", "line"],
];
const READING_HINTS = HINTS.filter(([, does]) => !["save", "undo", "replace"].includes(does));

export interface EditorParts {
  readonly document: Document;
  readonly files: FileSystemSession;
  readonly net: SafetyNet;
  readonly window: Window;
  readonly clipboard?: ClipboardSession;
  /** The desktop's settings. */
  readonly defaults: Rom<XmlNode>;
}

export class Editor {
  readonly buffer: Buffer;
  readonly viewport: Viewport;
  readonly filing: Filing;
  readonly chores: Chores;
  readonly clips: Clips;
  readonly dialogs: Dialogs;
  readonly finder: Finder = new Finder(this);
  readonly secret: boolean;
  settings!: Settings;
  prompt?: Prompt;
  /** The column that Up and Down aim for while the cursor stays where they put it. */
  goal?: Readonly<{ at: number; column: number }>;
  readonly #mouse: Mouse;
  readonly #colouring: Colouring;
  readonly #report: SavedReport;
  #toggled: Partial<Settings> = {};
  #message?: Message;
  #frame = "";

  constructor(private readonly env: Env, private readonly parts: EditorParts) {
    const { document, files, net, defaults } = parts;
    this.buffer = document.buffer;
    this.secret = files.secret ?? false;
    this.viewport = new Viewport(this.buffer, () => this.settings, () => this.#textSize());
    this.chores = new Chores(env, () => this.#showOutcome());
    this.clips = new Clips(this, parts.clipboard);
    this.dialogs = new Dialogs(env, (text) => this.say(text, true));
    this.#mouse = new Mouse(this, env.clock);
    this.#colouring = new Colouring(env, this.buffer, () => parts.window.repaint());
    this.filing = new Filing(env, {
      document,
      files,
      net,
      desk: {
        say: (text, failed) => this.say(text, failed),
        choose: (question, answers, then) => this.dialogs.choose(question, answers, then),
        askPath: (folder, then) => {
          const question = { label: "Save as", hints: [["enter", `save in ${folder}`] as const] };
          this.prompt = linePrompt(this, question, then);
          this.update();
        },
        filed: (saved) => this.update(saved),
      },
    });
    this.#report = new SavedReport(env, () => this.filing.save());
    this.buffer.onChange(() => {
      this.goal = undefined;
      net.changed();
    });
    for (const rom of [defaults, env.config]) rom.watch(() => this.#configure());
    this.filing.watch();
  }

  input(event: InputEvent, pointer: Point): void {
    this.chores.inTurn(() => {
      // Where the view comes to rest must not depend on when somebody looks at it.
      if (this.viewport.following === "centre") this.viewport.settle();
      if (this.#mouse.handle(event, pointer) || this.#key(event)) this.#showOutcome();
    });
  }

  paint(grid: Grid, theme: Theme): void {
    const { buffer, viewport, prompt } = this;
    const colours = this.#colouring.colours;
    const needle = prompt instanceof FindPrompt ? this.finder.needle : undefined;
    paintText(grid, theme, { buffer, viewport, colours, needle });
    if (grid.height < 2 && !prompt) return;
    const { head } = buffer.selection;
    paintFooter(grid, theme, {
      message: this.#message,
      hints: prompt?.hints ?? (this.parts.document.readOnly ? READING_HINTS : HINTS),
      position: prompt?.status ??
        `Ln ${buffer.text.lineAt(head).number}, Col ${columnOf(buffer.text, head)}`,
      fields: prompt?.fields ?? [],
      focus: prompt?.focus,
    });
  }

  /** Shows a message in the footer until the next key. */
  say(text: string, failed = false): void {
    this.#message = { text, failed };
    this.parts.window.repaint();
  }

  /** Takes the prompt and the message away. */
  dismiss(): void {
    this.prompt = this.#message = undefined;
  }

  /** Returns whether the text may be edited, and says so if not. */
  mayEdit(): boolean {
    const { readOnly } = this.parts.document;
    if (readOnly) this.say(`This text is read-only: ${readOnly}`, true);
    return !readOnly;
  }

  /** Returns whether the text may grow by `length`, and says so if not. */
  hasRoomFor(length: number): boolean {
    const fits = this.buffer.text.length + length <= LONGEST_TEXT;
    if (!fits) this.say(`The text would pass the limit of ${LONGEST_TEXT} characters`, true);
    return fits;
  }

  type(text: string): void {
    if (this.buffer.range.from < this.buffer.range.to) this.buffer.endRun();
    this.buffer.replace(this.buffer.range, text, "typing");
  }

  goTo(line: number, column?: number): void {
    this.buffer.select(offsetOf(this.buffer.text, line, column));
    this.viewport.following = "centre";
    this.prompt = undefined;
  }

  toggle(name: "wrap" | "lineNumbers"): void {
    this.#toggled = { ...this.#toggled, [name]: !this.settings[name] };
    this.#configure();
  }

  /** Brings the picture, the frame and the report up to date. */
  update(saved = false): void {
    const { window, document: { name, modified, readOnly, onDisk, diverged } } = this.parts;
    const disk = onDisk ?? (diverged && modified ? "changed" : undefined);
    const note = [modified && "modified", readOnly && "read-only", disk && `${disk} on disk`]
      .filter(Boolean).join(", ");
    const frame = `${this.settings.syntax} ${name}/${note}`;
    if (frame !== this.#frame) {
      this.#frame = frame;
      window.title(name === this.env.name ? "" : name);
      window.status({ note: note || undefined, failed: disk !== undefined });
      this.#colouring.choose(this.settings.syntax ? name : undefined);
    }
    this.#report.update(modified, saved);
    window.repaint();
  }

  #showOutcome(): void {
    this.viewport.settle();
    this.update();
  }

  #configure(): void {
    const defaults = childOf(this.parts.defaults.value, "text_area");
    this.settings = { ...readSettings(defaults, this.env.config.value), ...this.#toggled };
    this.update();
  }

  #textSize(): Size {
    const { width, height } = this.parts.window.surface;
    return { width, height: height - 1 - (this.prompt?.fields.length ?? 0) };
  }

  /** Returns whether the event meant anything. */
  #key(event: InputEvent): boolean {
    // A newline that is typed as text arrives as Ctrl+J.
    const chord = commandChord(event)?.replace(/^ctrl\+j$/, "enter");
    const text = typedText(event);
    if (chord === undefined && !text && event.type !== "paste") return false;
    this.#message = undefined;
    if (this.prompt && this.#answer(this.prompt, event, chord)) return true;
    const { action, selecting = false } = actionFor(chord ?? "") ?? {};
    if (!action && !text && event.type !== "paste") return true;
    this.prompt = undefined;
    if ((action?.edits ?? !action) && !this.mayEdit()) return true;
    this.viewport.following = "near";
    if (action?.to) {
      const { anchor, head } = this.buffer.selection;
      const at = action.to(this, head, selecting);
      this.buffer.select(selecting ? anchor : at, at);
      if (this.goal?.at !== at) this.goal = undefined;
      this.viewport.following = "near";
    } else if (action) action.run!(this);
    else if (event.type === "paste") this.clips.insert(decodeText(event.bytes));
    else this.type(text);
    return true;
  }

  #answer(prompt: Prompt, event: InputEvent, chord: string | undefined): boolean {
    if (chord === "esc" || chord === "ctrl+c") this.prompt = undefined;
    else if (chord === "ctrl+v") {
      prompt.handle({ type: "paste", bytes: encodeText(this.clips.read()) }, undefined);
    } else return prompt.handle(event, chord) || typedText(event) !== "";
    return true;
  }
}
