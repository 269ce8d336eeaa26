/** What the user does, as a script that does it again. */
import { childOf, childrenOf } from "../../../config/xml.ts";
import { surfaceLines } from "../../../terminal/cells/text.ts";
import { formatChord, parseChord } from "../../../terminal/keys/chord.ts";
import { type InputEvent, SUPER } from "../../../terminal/keys/event.ts";
import { isButton, modOfKey } from "../../../terminal/keys/names.ts";
import { contains, type Point, sameSize, type Size } from "../../base/geometry.ts";
import { hostPath } from "../../base/path.ts";
import { KEY_PATH, KEY_TREE } from "../../base/reports/keys.ts";
import { quoteWord } from "../../control/words.ts";
import type { Desktop } from "../desktop.ts";
import type { Monitor } from "../monitor.ts";
import type { RecordingFile } from "./file.ts";
import { secretAreas, typesIntoSecret } from "./secrets.ts";
import { Steps } from "./steps.ts";

const FIRST_LINE = "# A recording by nitwm, version 1. Replay it with: nitwm script FILE";
const LEFT_OUT = "# Input to a private window is left out.";
/** A shorter gap between two characters is just typing. */
const TYPING_GAP_MS = 550;
/** A shorter gap before or after any other input is not worth a line. */
const GAP_MS = 100;
/** A pause is cut to this, which outlasts the interface's timers, or to what programs needed. */
const LONGEST_PAUSE_MS = 1000;
/** The quiet that `wait --idle` asks for. */
const IDLE_MS = 100;
/** The commands whose words are input to a window, or tell of its content. */
const REVEALING = /^\s*(type|key|paste|input|press|release|send|mouse|wait|expect|search)\s/;

/** Writes what every recording begins with: the config, the size, and the programs that run. */
function writeSetting(desktop: Desktop, { width, height }: Size, steps: Steps): void {
  const { config, cwd } = desktop.options;
  steps.line(FIRST_LINE);
  steps.line(`#: size ${width}x${height}`);
  if (config && !desktop.init.config.builtIn) {
    steps.line(`#: config ${quoteWord(hostPath(config.file, cwd))}`);
  }
  steps.line(`resize ${width}x${height}`);
  for (const { launched, name, node } of desktop.init.children) {
    if (!launched || childOf(node, "binary")?.attrs.name !== "terminal") continue;
    const program = childrenOf(node, "arg").map(({ attrs }) => quoteWord(attrs.value ?? ""));
    steps.line(
      ["open --name", quoteWord(name), ...program.length ? ["--", ...program] : []].join(" "),
    );
  }
}

/** Copies the lines of a script as they run. */
export class ScriptCopier implements Disposable {
  readonly #steps: Steps;

  constructor(private readonly desktop: Desktop, monitor: Monitor, file: RecordingFile) {
    this.#steps = new Steps((line) => file.write(line));
    writeSetting(desktop, monitor.size, this.#steps);
  }

  /** Takes the line that is about to run. Any input may find its way into a secret window. */
  command(line: string): void {
    const hidden = REVEALING.test(line) &&
      this.desktop.windows.all().some(({ port }) => port.secret);
    this.#steps.line(hidden ? LEFT_OUT : line);
  }

  [Symbol.dispose](): void {
    this.#steps.flush();
  }
}

/** Records the input to a monitor, with the pauses that programs and timers need. */
export class InputRecorder implements Disposable {
  readonly #steps: Steps;
  readonly #held = new DisposableStack();
  /** The windows that have shown something, and so have a program that has come up. */
  readonly #awake = new Set<number>();
  #size: Size;
  #pointer: Point = { x: 0, y: 0 };
  #lastInput = performance.now();
  #lastOutput = -Infinity;
  #typing = false;
  #hiding = false;

  constructor(
    private readonly desktop: Desktop,
    private readonly monitor: Monitor,
    file: RecordingFile,
  ) {
    this.#steps = new Steps((line) => file.write(line));
    this.#size = monitor.size;
    if (!file.head) writeSetting(desktop, monitor.size, this.#steps);
    const tap = (event: InputEvent, at: Monitor): void => {
      if (at === monitor) this.#take(event);
    };
    desktop.pump.taps.add(tap);
    this.#held.defer(() => desktop.pump.taps.delete(tap));
    this.#held.use(desktop.windows.listen(() => this.#lastOutput = performance.now()));
    this.#held.use(monitor.onResize(() => this.#resized()));
  }

  [Symbol.dispose](): void {
    this.#held.dispose();
    // The keys that ended the recording would end the replay before any line added after them.
    const prefix = parseChord(this.desktop.roms.settings.value.attrs.prefix ?? "");
    for (const { command, chords } of this.desktop.reports.value(KEY_TREE).bindings) {
      if (command !== "detach") continue;
      const spelt = chords.map((chord) =>
        chord === "KEY_SCREEN" && prefix ? formatChord(prefix) : chord
      );
      for (const form of [spelt, [`super+${chords[1]}`]]) this.#steps.dropTrailing(form);
    }
    this.#steps.flush();
    this.#pause(false);
  }

  #resized(): void {
    if (sameSize(this.#size, this.monitor.size)) return;
    const { width, height } = this.#size = this.monitor.size;
    this.#pause(false);
    this.#steps.line(`resize ${width}x${height}`);
  }

  #take(event: InputEvent): void {
    if (event.type === "motion") this.#pointer = event;
    if (event.type === "motion" || event.type === "release") return this.#steps.take(event, false);
    if (!("key" in event) && event.type !== "wheel" && event.type !== "paste") return;
    const bare = "key" in event && modOfKey(event.key) & ~SUPER;
    if (bare) return;
    const pointing = event.type === "wheel" || "key" in event && isButton(event.key);
    const hidden = pointing
      ? secretAreas(this.desktop, this.monitor).some((area) => contains(area, this.#pointer))
      : typesIntoSecret(this.desktop);
    if (hidden && !this.#hiding) this.#steps.line(LEFT_OUT);
    this.#hiding = hidden;
    if (hidden) return;
    const path = this.desktop.reports.value(KEY_PATH);
    const typing = "key" in event && !!event.stroke?.text && !path;
    // Between the prefix and its chord, time changes nothing but the hints.
    if (!path || path.repeating) this.#pause(typing && this.#typing);
    this.#typing = typing;
    this.#steps.take(event, path !== undefined && !path.repeating);
  }

  /** Writes what makes a replay wait as the user did, however slow its programs are to start. */
  #pause(typing: boolean): void {
    const now = performance.now();
    const gap = now - this.#lastInput;
    const answered = this.#lastOutput - this.#lastInput;
    this.#lastInput = now;
    for (const { id, label, port } of this.desktop.windows.all()) {
      if (!port.terminal || port.secret || this.#awake.has(id)) continue;
      if (!surfaceLines(port.surface()).some(Boolean)) continue;
      this.#awake.add(id);
      this.#steps.line(`wait --in ${quoteWord(label)} --regex '\\S'`);
    }
    if (gap < (typing ? TYPING_GAP_MS : GAP_MS)) return;
    const ms = Math.min(gap, Math.max(LONGEST_PAUSE_MS, answered));
    this.#steps.line(`sleep ${Math.ceil(ms / 50) * 50}ms`);
    if (answered >= 0 && now - this.#lastOutput > 2 * IDLE_MS) this.#steps.line("wait --idle");
  }
}
