/** All the terminals that show a session. */
import { messageOf } from "../../../config/problem.ts";
import { chordOf, formatChord, parseChord } from "../../../terminal/keys/chord.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { isModifierCode } from "../../../terminal/keys/names.ts";
import type { Poller } from "../../../terminal/os/poller.ts";
import { OVERVIEW } from "../../base/reports/overview.ts";
import { WINDOW_LIST } from "../../base/reports/window_stack.ts";
import type { HostSession } from "../../base/sessions/host.ts";
import type { Desktop } from "../desktop.ts";
import type { Overrides } from "../program_environment.ts";
import type { AttachRequest } from "./protocol.ts";
import { type Audience, type ClientChannel, terminalSize, Viewer } from "./viewer.ts";

const DEFAULT_PREFIX = "ctrl+b";

/** What the viewers need of their session. */
export interface Surroundings {
  readonly poller: Poller;
  /** The session's name. */
  name(): string;
  /** The variables of the newest login, for the programs that reach its clipboard. */
  environment(): Overrides;
}

/** Shares a desktop among terminals. The one last used sets the size and speaks for the user. */
export class Viewers implements Audience, Omit<HostSession, keyof Disposable> {
  /** The one last used comes last. */
  #all: Viewer[] = [];
  #desktop: Desktop | undefined;
  /** Read-only viewers whose last key was the prefix. */
  readonly #prefixed = new WeakSet<Viewer>();
  readonly #recordings = new Map<Viewer, Disposable>();
  #title: string | undefined;

  constructor(private readonly session: Surroundings) {}

  /** Gives the viewers something to show. It comes before the first of them. */
  show(desktop: Desktop): void {
    this.#desktop = desktop;
    const { switches, settings, titles, session } = desktop.roms;
    for (const rom of [switches, settings]) {
      rom.watch(() => this.present.forEach((viewer) => this.#configure(viewer)));
    }
    const retitle = (): void => void (this.#title = undefined);
    for (const rom of [titles, session]) rom.watch(retitle);
    desktop.reports.watch((name) => {
      const { type } = desktop.reports.get(name) ?? {};
      if (type === OVERVIEW || type === WINDOW_LIST) retitle();
    });
  }

  /** The viewers, the one last used last. */
  get present(): Viewer[] {
    return this.#all.filter((viewer) => viewer.present);
  }

  /** The viewer last used by someone who may change things. */
  get current(): Viewer | undefined {
    return this.#all.findLast(({ request }) => !request.readOnly);
  }

  /** Shows the desktop on `tty`, which it takes over. */
  attach(channel: ClientChannel, request: AttachRequest, tty: number): void {
    const desktop = this.#desktop!;
    if (request.detachOthers && !request.readOnly) {
      const message = `Detached from session "${this.session.name()}" by another terminal`;
      for (const other of this.present) other.release({ reason: "detached", message });
    }
    const monitor = request.ownView && !request.readOnly
      ? desktop.addMonitor(this.#freeMonitorName(), terminalSize(tty))
      : desktop.monitor;
    const { poller } = this.session;
    const viewer = new Viewer(channel, request, monitor, { tty, poller, audience: this });
    this.#all = [...this.#all, viewer];
    this.#use(viewer);
    this.#configure(viewer);
    viewer.start();
    if (request.record) {
      desktop.scheduler.track(this.#record(viewer, request.record), { urgent: true });
    }
    if (request.notice) desktop.tell({ text: request.notice, warning: false });
    if (!request.again) desktop.windows.emit("", { type: "attach" });
  }

  /** A program has answered its input. */
  answered(): void {
    for (const viewer of this.#all) viewer.pacer.answered();
  }

  bell(): void {
    for (const { host, stalled } of this.present) if (!stalled) host.bell();
  }

  notify(text: string): void {
    for (const { host, stalled } of this.present) if (!stalled) host.notify(text);
  }

  async copy(text: string): Promise<string | undefined> {
    const viewer = this.current;
    if (!viewer?.present) return undefined;
    const byTerminal = !viewer.stalled && viewer.host.copy(text);
    const { copyToSystem } = await import("../../../terminal/host/system_clipboard.ts");
    const tool = await copyToSystem(text, this.session.environment());
    return tool ?? (byTerminal ? "OSC 52" : undefined);
  }

  onEvent(viewer: Viewer, event: InputEvent): void {
    if (viewer.request.readOnly) return this.#watchOnly(viewer, event);
    const { type } = event;
    if (type === "press" || type === "repeat" || type === "wheel" || type === "paste") {
      if (this.#all.at(-1) !== viewer) this.#use(viewer);
      else viewer.monitor.resize(viewer.size);
      viewer.pacer.keyed();
    }
    this.#desktop!.input(event, viewer.monitor);
  }

  onResize(viewer: Viewer): void {
    this.#use(viewer);
  }

  onInfo(viewer: Viewer): void {
    if (viewer === this.current) this.#desktop!.roms.host.set(viewer.host.info);
  }

  prepare({ host }: Viewer): void {
    this.#desktop!.scheduler.drain();
    host.setTitle(this.#title ??= this.#makeTitle());
  }

  onGone(viewer: Viewer): void {
    this.#recordings.get(viewer)?.[Symbol.dispose]();
    this.#recordings.delete(viewer);
    const wasCurrent = viewer === this.current;
    this.#all = this.#all.filter((other) => other !== viewer);
    const desktop = this.#desktop!;
    if (desktop.ending || viewer.request.readOnly) return;
    if (viewer.monitor !== desktop.monitor) viewer.monitor[Symbol.dispose]();
    const heir = this.#all.findLast(({ monitor, request }) =>
      monitor === viewer.monitor && !request.readOnly
    );
    heir?.monitor.resize(heir.size);
    if (wasCurrent && this.current) this.onInfo(this.current);
  }

  async #record(viewer: Viewer, path: string): Promise<void> {
    const desktop = this.#desktop!;
    try {
      const { startRecording } = await import("../recording/mod.ts");
      if (!this.#all.includes(viewer)) return;
      const { monitor } = viewer;
      this.#recordings.set(viewer, startRecording(path, { desktop, monitor, by: "user" }));
    } catch (error) {
      desktop.warn(messageOf(error));
    }
  }

  #use(viewer: Viewer): void {
    if (viewer.request.readOnly) return;
    const before = this.current;
    this.#all = [...this.#all.filter((other) => other !== viewer), viewer];
    viewer.monitor.resize(viewer.size);
    if (before !== viewer) this.onInfo(viewer);
  }

  #configure({ host, request }: Viewer): void {
    const { switches, settings } = this.#desktop!.roms;
    // Without mouse reports, a watcher can select text as in any terminal.
    host.setMouse(switches.value.mouse && !request.readOnly);
    const delay = Number(settings.value.attrs.escape_ms ?? NaN);
    if (delay >= 0) host.setEscapeDelay(delay);
  }

  /** The only input of a read-only viewer is the prefix and `d`, which detaches it. */
  #watchOnly(viewer: Viewer, event: InputEvent): void {
    if (event.type !== "press" || !event.stroke || isModifierCode(event.stroke.code)) return;
    const chord = chordOf(event);
    const prefix = parseChord(this.#desktop!.roms.settings.value.attrs.prefix ?? DEFAULT_PREFIX);
    if (this.#prefixed.delete(viewer) && chord === "d" || chord === "super+d") {
      viewer.release({ reason: "detached" });
    } else if (chord === (prefix ? formatChord(prefix) : DEFAULT_PREFIX)) {
      this.#prefixed.add(viewer);
    }
  }

  #freeMonitorName(): string {
    let number = 2;
    while (this.#all.some(({ monitor }) => monitor.name === `tty${number}`)) number++;
    return `tty${number}`;
  }

  #makeTitle(): string {
    const { reports, roms } = this.#desktop!;
    const { focus } = reports.value(OVERVIEW);
    const window = reports.value(WINDOW_LIST).find(({ id }) => id === focus);
    const title = window && (roms.titles.value[window.id] || window.title || window.label);
    return `${title ? `${title} - ` : ""}nitwm ${this.session.name()}`;
  }
}
