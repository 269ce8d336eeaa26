import { located, Problem } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { childrenOf, element, type XmlNode } from "../../config/xml.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { REAL_CLOCK } from "../base/clock.ts";
import type { Size } from "../base/geometry.ts";
import type { Notice } from "../base/reports/desktop.ts";
import { DECORATOR_MARGINS } from "../base/reports/window_stack.ts";
import type { CheckpointSession } from "../base/sessions/checkpoint.ts";
import { Activity } from "../control/activity.ts";
import type { Caller } from "../control/command.ts";
import { Reports } from "../control/reports.ts";
import type { Runner } from "../control/runner.ts";
import { Windows } from "../control/windows.ts";
import { binaryOf, type Child, permanentOwner } from "../init/child.ts";
import { Init } from "../init/init.ts";
import { Scheduler } from "../init/scheduler.ts";
import { Supervisor } from "../init/supervisor.ts";
import { loadBinary } from "./binaries.ts";
import { ConfigSource, type Loaded } from "./config_source.ts";
import type { DesktopOptions } from "./desktop_options.ts";
import { DesktopRoms } from "./desktop_roms.ts";
import { type DesktopState, FRESH, restoreState, saveState } from "./desktop_state.ts";
import { Forwarded } from "./forwarded.ts";
import { InputPump } from "./input_pump.ts";
import { isProgramStart, isWindowStart, withFolders } from "./load_config.ts";
import { LogRing } from "./log_ring.ts";
import { Monitor } from "./monitor.ts";
import { parentServices, type Serve } from "./parent_services.ts";

const MAIN_MONITOR = "tty";
const MOST_WARNINGS_SHOWN = 3;
const SETTINGS_ELEMENTS = ["terminal", "theme", "text_area"];

/** Init with its components, from the first config to the end: what a script or session runs. */
export class Desktop {
  readonly scheduler: Scheduler = new Scheduler((text) => this.log.write("init", text));
  readonly reports = new Reports();
  readonly windows = new Windows(this.reports);
  readonly log = new LogRing((label) => this.windows.find(label)?.port.info().cwd);
  /** The commands that keys have set off. */
  readonly activity = new Activity();
  readonly roms: DesktopRoms;
  readonly init: Init;
  /** The monitor that all terminals share, unless one asks for its own. */
  readonly monitor: Monitor;
  readonly pump: InputPump;
  readonly serve: Serve;
  readonly #layout: Forwarded<"Layout">;
  readonly #supervisor: Supervisor;
  readonly #checkpoint: CheckpointSession;
  readonly #resources = new DisposableStack();
  #state: DesktopState;
  #config?: XmlNode;
  #stateFolder?: string;
  #runner?: Promise<Runner>;
  #windowKeys = "";
  #phase: "starting" | "running" | "ending" = "starting";

  /** Resolves when the first windows run. Throws a `Problem` for a config or program that cannot. */
  static async start(options: DesktopOptions): Promise<Desktop> {
    const source = new ConfigSource(options.config, options.cwd);
    const loaded = await source.load();
    const desktop = new Desktop(options, source.folder);
    try {
      await desktop.#begin(loaded);
      desktop.#resources.use(
        source.watch((next) => desktop.#apply(next), (text) => desktop.warn(text)),
      );
    } catch (error) {
      await desktop.stop();
      throw error;
    }
    return desktop;
  }

  private constructor(readonly options: DesktopOptions, configFolder: string) {
    this.#stateFolder = options.stateFolder;
    this.roms = new DesktopRoms(this.reports, configFolder);
    this.roms.session.set(options.info ?? {});
    this.serve = parentServices(this);
    this.init = new Init({
      scheduler: this.scheduler,
      clock: options.clock ?? REAL_CLOCK,
      parent: this.serve,
      load: loadBinary,
      log: (text) => this.log.write("init", text),
      tell: (notice) => this.tell(notice),
      monitor: (name, content) => this.reports.set(name, content),
      onChange: () => this.#childrenChanged(),
      onExit: (status) => this.quit(status),
    });
    this.#supervisor = this.#resources.use(
      new Supervisor(this.init, (state) => this.reports.set("init/state", { xml: () => state })),
    );
    this.monitor = this.addMonitor(MAIN_MONITOR, options.size);
    this.#layout = new Forwarded(this.init, "Layout", () => ({}));
    this.pump = new InputPump(this.init, this.#layout, this.activity);
    this.#layout.request();
    this.#checkpoint = options.checkpoints.open({
      label: "desktop",
      owner: permanentOwner("desktop"),
      save: (lifetime) => saveState(this.#currentState(), lifetime),
    });
    if (options.session) this.#resources.use(this.log.keepIn(options.checkpoints));
    this.#state = restoreState(this.#checkpoint.restored) ?? FRESH;
  }

  /** Adds a monitor to the right of the others, until it is disposed. */
  addMonitor(name: string, size: Size): Monitor {
    return new Monitor(this.init, name, size);
  }

  /** Takes an event from a terminal that shows `monitor`. */
  input(event: InputEvent, monitor: Monitor = this.monitor): void {
    if (this.#phase !== "ending") this.pump.submit(event, monitor);
  }

  /** Runs one command whose words are literal. A failure rejects with a `Problem`. */
  async run(words: readonly string[], caller: Caller): Promise<void> {
    await (await this.runner()).run(words, caller);
  }

  /** Runs a script, line by line as it arrives. The first failure names its line, and rejects. */
  async runScript(source: string | AsyncIterable<Uint8Array>, caller: Caller): Promise<void> {
    const [runner, { runScript }] = await Promise.all([
      this.runner(),
      import("../control/script.ts"),
    ]);
    await runScript(runner, source, caller);
  }

  /** The command table is loaded when the first command runs. */
  runner(): Promise<Runner> {
    return this.#runner ??= import("./controls.ts").then(({ makeRunner }) => makeRunner(this));
  }

  /** Starts a window that is no part of the config. Resolves when its program runs. */
  async launch(start: XmlNode): Promise<void> {
    const launches = this.#state.launches + 1;
    this.#state = { ...this.#state, launches };
    const child = this.init.launch(start, `window ${launches}`);
    await this.scheduler.inputFree();
    try {
      if (child.crashes.count) {
        throw new Problem(`${child.name} failed to open, see the log`, { status: 1 });
      }
      if (child.incomplete) throw new Problem(child.incomplete, { status: child.exited });
      await this.windows.find(child.name)?.port.terminal?.started;
    } catch (error) {
      if (!child.over) this.init.exited(child, 127);
      throw error;
    }
  }

  /** Says that the state folder has been renamed. */
  moveState(folder: string): void {
    this.#stateFolder = folder;
    this.init.configure(withFolders(this.#config!, this.options.cwd, folder));
  }

  /** Shows a message in the panel. */
  tell(notice: Notice): void {
    this.roms.notice.set(notice);
    if (notice.warning) this.options.onWarning?.(notice.text);
  }

  /** Shows a fault in the panel, and logs it. */
  warn(text: string): void {
    this.log.write("nitwm", text);
    this.tell({ text, warning: true });
  }

  quit(status: number, reason: "quit" | "last_window" = "quit"): void {
    if (this.#phase === "ending") return;
    this.#phase = "ending";
    this.options.onQuit(status, reason);
    this.activity.end();
  }

  /** Whether the desktop has been asked to end. */
  get ending(): boolean {
    return this.#phase === "ending";
  }

  /**
   * Ends the components once their writes are done. Checkpoints are closed, and so get a last save;
   * programs and saved state stay with those who keep them.
   */
  async stop(): Promise<void> {
    this.#phase = "ending";
    this.#resources.dispose();
    this.activity.end();
    await Promise.allSettled(this.windows.all().map(({ port }) => port.rescue?.()));
    await this.scheduler.settled();
    this.#checkpoint[Symbol.dispose]();
    this.init.stop();
  }

  async #begin(loaded: Loaded): Promise<void> {
    const { program } = this.options;
    const { windows, titles, switches, ended } = this.#state;
    const fresh = this.#state === FRESH || this.#checkpoint.restored?.lifetime === "lasting";
    if (this.#state === FRESH && program?.length) {
      const programs = childrenOf(loaded.config, "start").filter(isProgramStart);
      this.#state = { ...FRESH, skipped: programs.map(({ attrs }) => attrs.name ?? "") };
    }
    this.roms.titles.set(titles);
    this.#apply(loaded, ended);
    if (switches) this.roms.switches.set(switches);
    for (const { key, start } of windows) this.init.launch(start, key);
    if (program && (fresh && program.length > 0 || !this.#windowStarts().length)) {
      await this.launch(element("start", { name: this.#shellLabel() }, [
        element("binary", { name: "terminal" }),
        ...(fresh ? program : []).map((value) => element("arg", { value })),
      ]));
    }
    await this.scheduler.inputFree();
    for (const rom of [this.roms.titles, this.roms.switches]) {
      rom.watch(() => this.#checkpoint.changed());
    }
    if (this.#phase === "starting") this.#phase = "running";
    this.#childrenChanged();
  }

  #shellLabel(): string {
    let number = 1;
    while (this.init.children.some(({ name }) => name === `shell ${number}`)) number++;
    return `shell ${number}`;
  }

  #apply({ config, warnings, bytes }: Loaded, ended?: DesktopState["ended"]): void {
    if (this.#phase === "ending") return;
    const mouse = readBool(config.attrs.mouse) ?? true;
    if (mouse !== (readBool(this.roms.settings.value.attrs.mouse) ?? true)) {
      this.roms.switches.set({ ...this.roms.switches.value, mouse });
    }
    this.roms.settings.set(
      element("settings", config.attrs, childrenOf(config, ...SETTINGS_ELEMENTS)),
    );
    const children = config.children.filter((node) =>
      node.type !== "start" || !this.#state.skipped.includes(node.attrs.name ?? "") ||
      !isProgramStart(node)
    );
    this.#config = { ...config, children };
    const before = this.init.children;
    this.init.configure(withFolders(this.#config, this.options.cwd, this.#stateFolder), ended);
    this.#passOnPlaces(before);
    if (!config.builtIn) this.scheduler.inputFree().then(() => this.#checkDecorator());
    this.options.onConfig?.(bytes);
    for (const text of warnings) {
      this.log.write("nitwm", text);
      this.options.onWarning?.(text);
    }
    const shown = warnings.slice(0, MOST_WARNINGS_SHOWN);
    if (shown.length < warnings.length) {
      shown.push(`${warnings.length - shown.length} more are in the log`);
    }
    if (shown.length) this.roms.notice.set({ text: shown.join("\n"), warning: true });
    else if (this.#phase === "running") this.tell({ text: "Config reloaded", warning: false });
  }

  /** Gives the window of each start that has replaced its namesake the place of the old one. */
  #passOnPlaces(before: readonly Child[]): void {
    const gone = new Set(before).difference(new Set(this.init.children));
    const labels = new Set([...gone].map(({ name }) => name));
    const places = new DisposableStack();
    for (const { name, node } of this.init.children) {
      if (labels.has(name) && isWindowStart(node)) {
        places.use(this.#layout.session?.place(name, {}));
      }
    }
    if (labels.size > 0) this.scheduler.whenSettled(() => places.dispose());
  }

  /** Without a decorator nothing shows, since that is what places the windows' views. */
  #checkDecorator(): void {
    const wm = this.init.children.find(({ node, instance }) => instance && binaryOf(node) === "wm");
    if (!wm || this.ending || this.reports.has(DECORATOR_MARGINS)) return;
    const decorator = this.init.children.find(({ name }) => name === "decorator");
    const cause = decorator?.instance?.hindrance ?? decorator?.incomplete ??
      'start one, such as <start name="decorator"/> with no other binary';
    const text = `no decorator runs, so no window can be seen: ${cause}`;
    this.warn(located(decorator?.node.builtIn ? {} : (decorator ?? wm).node, text));
  }

  /** The keys of the starts that have a window, or will again after a restart. */
  #windowStarts(): string[] {
    return this.init.children
      .filter((child) =>
        !child.over && (child.instance || child.delay) && isWindowStart(child.node)
      )
      .map(({ key }) => key);
  }

  #childrenChanged(): void {
    this.#supervisor.changed();
    const keys = this.#windowStarts().join("\n");
    if (keys !== this.#windowKeys) {
      this.#windowKeys = keys;
      this.#checkpoint.changed();
      this.options.onWindows?.();
    }
    if (!keys && this.options.program && this.#phase === "running") this.quit(0, "last_window");
  }

  #currentState(): DesktopState {
    const { children } = this.init;
    const over = children.filter(({ over }) => over);
    return {
      ...this.#state,
      windows: children.filter(({ launched }) => launched).map(({ key, node }) => ({
        key,
        start: node,
      })),
      ended: Object.fromEntries(over.map(({ key, exited }) => [key, exited ?? 0])),
      titles: this.roms.titles.value,
      switches: this.roms.switches.value,
    };
  }
}
