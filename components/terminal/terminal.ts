import { childOf, type XmlNode } from "../../config/xml.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { encodeText } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { isEmpty, sameSize, type Size } from "../base/geometry.ts";
import type { Rom } from "../base/report.ts";
import type { HostInfo, Switches } from "../base/reports/desktop.ts";
import type { CheckpointSession, Lifetime, Saved } from "../base/sessions/checkpoint.ts";
import type { ControlSession } from "../base/sessions/control.ts";
import type { GuiSession, View, WindowStatus } from "../base/sessions/gui.ts";
import type { ProgramSession } from "../base/sessions/program.ts";
import type { WindowEvent } from "../base/window_port.ts";
import { Desk } from "./desk.ts";
import type { Viewer } from "./history/viewer.ts";
import { Input, USUAL_CELL } from "./input.ts";
import { Output } from "./output.ts";
import { Picture } from "./picture.ts";
import { Run } from "./run.ts";
import { restore, save } from "./saved.ts";
import { LiveScrollback } from "./scrollback.ts";
import { readSettings, type Settings } from "./settings.ts";

const USUAL_SIZE: Size = { width: 80, height: 24 };
/** The status of a program whose window was closed: as if ended by SIGHUP. */
const HUNG_UP = 129;
/** How long a program may take to answer a resize or a change of focus, or a shell to prompt. */
const ANSWER_MS = 500;
/** While the user looks at the history it may grow by this many rows, so that the view stays. */
const HELD_ROWS = 100_000;
/** Switches off whatever a program may have left on, and keeps the text. */
const RESET_MODES = "\x1b[!p\x1b[?1000;1006;1004;2004;2026;2031;2048;5l\x1b[?7;1007h\x1b[20l" +
  "\x1b[<99u\x1b[=0u\x1b[>4m\x1b[0 q";

/** The sessions and ROMs of one terminal. */
export interface Connections {
  /** Absent for a program that runs without a window. */
  readonly gui?: GuiSession;
  readonly program: ProgramSession;
  readonly checkpoint?: CheckpointSession;
  readonly settings: Rom<XmlNode>;
  readonly host: Rom<HostInfo>;
  readonly switches: Rom<Switches>;
}

/** A window with a program in it. It joins the parts, and owns the view, its size and its status. */
export class Terminal {
  readonly #env: Env;
  readonly #connections: Connections;
  readonly #view: View | undefined;
  #status: WindowStatus = {};
  #focused = false;
  #alerted = false;
  #active = false;
  #quietUntil = 0;
  #loadingViewer: Promise<Viewer> | undefined;
  readonly emulator: Emulator;
  readonly rows: LiveScrollback;
  readonly picture: Picture;
  readonly run: Run;
  readonly output: Output;
  readonly input: Input = new Input(this);
  readonly desk: Desk;
  settings: Settings;
  /** The content's size, which is the pty's. The emulator may be a column wider. */
  size: Size;
  control: ControlSession | undefined;
  /** Loaded when the user first scrolls or selects. */
  viewer: Viewer | undefined;

  constructor(env: Env, connections: Connections) {
    const { gui, program, checkpoint, settings, host } = this.#connections = connections;
    this.#env = env;
    this.settings = this.#readSettings();
    this.desk = new Desk(env, () => this.settings);
    this.output = new Output(env, this);
    const options = { historyLimit: this.settings.history, events: this.output.events };
    const restored = checkpoint?.restored && restore(checkpoint.restored, options);
    const { width, height } = restored?.emulator ?? this.settings.initial ?? USUAL_SIZE;
    this.size = { width, height };
    const emulator = this.emulator = restored?.emulator ??
      new Emulator({ width, height, ...options });
    this.rows = new LiveScrollback(emulator);
    const refresh = (top: number, bottom: number): void => gui?.refresh(top, bottom);
    this.picture = new Picture({ emulator, rows: this.rows, clock: env.realClock, refresh });
    this.run = new Run(env, this, program);
    for (const rom of [env.config, settings, host]) rom.watch(() => this.#configure());

    gui?.buffer(this.picture);
    this.#view = gui?.view();
    this.#view?.place({ x: 0, y: 0, width, height });
    this.retitle();
    this.#showStatus();
    this.#view?.front();
    this.expectAnswer();
    env.whenSettled(() => {
      this.followMode();
      program.resize(this.size);
      if (restored?.run.ready) this.output.transcript?.setReady();
      this.run.begin(restored);
    });
  }

  /** Takes the program's output. This is the hottest path there is. */
  write(bytes: Uint8Array): void {
    this.output.write(bytes);
    this.viewer?.outputCame();
    this.picture.update();
    this.#connections.checkpoint?.changed();
    if (this.#focused || this.#active || this.#env.realClock.now() < this.#quietUntil) return;
    this.#active = true;
    this.#showStatus();
  }

  /** Takes an event from the user. With `sync` on, typing goes to the other terminals too. */
  typed(event: InputEvent): void {
    if (event.type === "focus_enter" || event.type === "focus_leave") {
      const focused = event.type === "focus_enter";
      if (focused === this.#focused) return;
      this.#focused = focused;
      this.#alerted = this.#active = false;
      if (this.emulator.modes.focus) this.expectAnswer();
      this.#showStatus();
    }
    const typing = this.input.handle(event);
    if (typing) this.expectAnswer(false);
    if (typing && this.#connections.switches.value.sync) this.control?.broadcast(event);
  }

  /** Follows what the window manager asks for: a size, or to close. */
  followMode({ mayClose = false }: { readonly mayClose?: boolean } = {}): void {
    const { gui, program } = this.#connections;
    if (!gui) return;
    const { width, height, closed, killed } = gui.mode;
    if (closed && mayClose) return killed ? this.close() : this.#askToClose();
    if (isEmpty(gui.mode) || sameSize(gui.mode, this.size)) return;
    this.size = { width, height };
    const resize = (anchors?: { row: number; x: number }[]): void => {
      this.emulator.endSync();
      // Line editors switch bracketed pastes on while they read a line, and off to run it.
      const editing = this.run.running && this.emulator.modes.bracketedPaste;
      this.emulator.resize(width, height, { anchors, editing });
    };
    if (this.viewer) this.viewer.resize(resize);
    else resize();
    program.resize(this.size);
    this.output.resized();
    gui.buffer(this.picture);
    this.#view!.place({ x: 0, y: 0, width, height });
    this.expectAnswer();
    this.changed();
  }

  close(): void {
    this.#env.exit(this.run.info().exitStatus ?? HUNG_UP);
  }

  emit(event: WindowEvent): void {
    this.control?.emit(event);
  }

  /** Shows that something other than output has changed the window. */
  changed(): void {
    this.picture.cursorHidden = !this.run.running;
    this.picture.repaint();
    this.#showStatus();
    this.#connections.checkpoint?.changed();
  }

  retitle(): void {
    this.#view?.title(this.emulator.title);
  }

  /** Says whether the next output only answers what nitwm did, and so is no activity. */
  expectAnswer(expected = true): void {
    this.#quietUntil = expected ? this.#env.realClock.now() + ANSWER_MS : 0;
  }

  /** Marks the window until the user looks at it. */
  alert(): void {
    this.#alerted = !this.#focused;
    this.#showStatus();
  }

  /** Gives a new program the usual modes, and a fresh line below all that is on the screen. */
  makeRoom(): void {
    const { emulator, output, rows } = this;
    this.viewer?.leave();
    output.show(encodeText(`\x18${emulator.modes.altScreen ? "\x1b[?1049l" : ""}${RESET_MODES}`));
    let last = rows.end - 1;
    while (last >= rows.screenTop && rows.text(last) === "") last--;
    const move = last < rows.screenTop ? "\x1b[H" : `\x1b[${last - rows.screenTop + 1}H\n`;
    output.show(encodeText(move));
  }

  /** Writes a line of nitwm's own into the window. */
  say(text: string): void {
    this.makeRoom();
    this.output.show(encodeText(`\x1b[2m${cleanText(text, 4096)}\x1b[m\r\n`));
  }

  /** Calls `use` with the view of the history; later input waits while that is loaded. */
  view(use: (viewer: Viewer) => void): void {
    if (this.viewer) return use(this.viewer);
    this.#env.track(this.loadViewer().then(this.#env.guard(use)), { holdInput: true });
  }

  loadViewer(): Promise<Viewer> {
    return this.#loadingViewer ??= import("./history/viewer.ts").then(async ({ openViewer }) =>
      this.viewer = await openViewer(this.#env, {
        rows: this.rows,
        cursor: () => this.run.running ? this.emulator.cursor : undefined,
        cwd: () => this.run.cwd(),
        copy: (text) => this.desk.copy(text),
        control: { run: async (...call) => await this.control?.run(...call) },
        show: (cover) => this.#showCover(cover),
      })
    );
  }

  save(lifetime: Lifetime): Saved {
    const state = this.run.state();
    if (lifetime === "live") {
      return save({ ...state, ready: this.output.transcript?.ready }, this.emulator);
    }
    const { cwd, job } = state;
    return save({ cwd, job }, this.settings.saveHistory ? this.emulator : undefined);
  }

  #showCover(cover: Picture["cover"]): void {
    if (!cover && !this.picture.cover) return;
    this.picture.cover = cover;
    this.#limitHistory();
    this.#connections.gui?.refresh();
    this.#showStatus();
  }

  #limitHistory(): void {
    const { history } = this.settings;
    this.emulator.setHistoryLimit(history && history + (this.viewer?.engaged ? HELD_ROWS : 0));
  }

  #askToClose(): void {
    const job = this.run.work();
    if (job === undefined) return this.close();
    const question = `Close "${this.#env.name}"? It is running: ${cleanText(job, 200)}`;
    this.desk.ask(question, { y: "Close", n: "Keep" }, (answer) => {
      if (answer !== "n") this.close();
    });
  }

  #showStatus(): void {
    const { note, failed } = this.run.status;
    const status: WindowStatus = {
      note: [this.viewer?.note, note].filter(Boolean).join(", ") || undefined,
      failed: failed || undefined,
      bell: this.#alerted || undefined,
      activity: this.#active || undefined,
      rings: true,
    };
    if (JSON.stringify(status) === JSON.stringify(this.#status)) return;
    this.#connections.gui?.status(this.#status = status);
  }

  #readSettings(): Settings {
    const shared = childOf(this.#connections.settings.value, "terminal");
    return readSettings(shared, this.#env.config.value);
  }

  #configure(): void {
    const { palette } = this.settings = this.#readSettings();
    const host = this.#connections.host.value;
    const cell = this.input.cell = host.cellPixels ?? USUAL_CELL;
    this.rows.palette = palette;
    this.#limitHistory();
    this.emulator.setHost({
      ...host,
      palette: palette.length ? Object.assign([], host.palette, palette) : host.palette,
      cellWidth: cell.width,
      cellHeight: cell.height,
    });
    this.output.serve();
    this.picture.repaint();
    this.#connections.checkpoint?.changed();
  }
}
