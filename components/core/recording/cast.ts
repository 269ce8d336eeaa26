/** What a monitor shows over time, as asciicast v2. */
import { DIM } from "../../../terminal/cells/cell.ts";
import { Grid } from "../../../terminal/cells/grid.ts";
import type { Frame } from "../../../terminal/cells/surface.ts";
import { guessCapabilities } from "../../../terminal/host/capabilities.ts";
import { Renderer } from "../../../terminal/host/renderer.ts";
import { REAL_CLOCK } from "../../base/clock.ts";
import { contains, sameSize, type Size } from "../../base/geometry.ts";
import type { Desktop } from "../desktop.ts";
import type { Monitor } from "../monitor.ts";
import type { RecordingFile } from "./file.ts";
import { secretAreas } from "./secrets.ts";

/** At most 30 frames a second. */
const FRAME_MS = 33;
const TERM = "xterm-256color";
const PLAYER = guessCapabilities({ TERM, COLORTERM: "truecolor", LANG: "C.UTF-8" });
/** The renderer writes to the last column and expects the cursor to stay in its row. */
const NO_WRAP = "\x1b[?7l";
const RESTORE = "\x1b[m\x1b[?7h\x1b[?25h";

/** Records frames until it is disposed. */
export class CastRecorder implements Disposable {
  /** The value of `performance.now()` at the recording's start. */
  readonly #origin: number;
  readonly #damage: Disposable;
  readonly #decoder = new TextDecoder();
  #size: Size | undefined;
  #renderer?: Renderer;
  /** A copy of the frame, so that secrets can be painted over. */
  #picture?: Grid & Frame;
  #timer?: Disposable;

  constructor(
    private readonly desktop: Desktop,
    private readonly monitor: Monitor,
    private readonly file: RecordingFile,
  ) {
    const begun = /"timestamp":(\d+)/.exec(file.head)?.[1];
    this.#origin = performance.now() - (begun ? Date.now() - Number(begun) * 1000 : 0);
    if (!begun) {
      const { width, height } = this.#size = monitor.size;
      const timestamp = Math.floor(Date.now() / 1000);
      file.write(JSON.stringify({ version: 2, width, height, timestamp, env: { TERM } }));
    }
    this.#damage = monitor.onDamage(() => {
      this.#timer ??= REAL_CLOCK.after(FRAME_MS, () => this.command());
    });
    this.command();
  }

  /** Records the screen as it is now, which a script's next line may change at once. */
  command(): void {
    this.desktop.scheduler.drain();
    this.#timer?.[Symbol.dispose]();
    this.#timer = undefined;
    const frame = this.monitor.frame();
    if (!frame) return;
    const size = { width: frame.width, height: frame.height };
    if (!this.#size || !sameSize(size, this.#size)) {
      this.#event("r", `${size.width}x${size.height}`);
    }
    this.#size = size;
    const fresh = !this.#picture || !sameSize(size, this.#picture);
    if (fresh) {
      const rowVersions = new Uint32Array(size.height);
      this.#picture = Object.assign(new Grid(size.width, size.height), { rowVersions });
      this.#renderer = new Renderer(size, PLAYER, this.#renderer);
    }
    const picture = this.#picture!;
    picture.blit(frame);
    picture.cursor = frame.cursor;
    picture.rowVersions.fill(picture.rowVersions[0] + 1);
    for (const area of secretAreas(this.desktop, this.monitor)) {
      picture.fill(area, { attrs: DIM }, "░");
      if (picture.cursor && contains(area, picture.cursor)) picture.cursor = undefined;
    }
    const output = this.#decoder.decode(this.#renderer!.render(picture));
    if (output) this.#event("o", (fresh ? NO_WRAP : "") + output);
  }

  [Symbol.dispose](): void {
    this.command();
    this.#damage[Symbol.dispose]();
    this.#timer?.[Symbol.dispose]();
    this.#event("o", RESTORE);
  }

  #event(code: "o" | "r", data: string): void {
    const seconds = Math.round(performance.now() - this.#origin) / 1000;
    this.file.write(JSON.stringify([seconds, code, data]));
  }
}
