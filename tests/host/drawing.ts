/** A `HostTerminal` on a virtual clock, and a frame to draw on it. */
import { encodeText } from "../../components/base/bytes.ts";
import { VirtualClock } from "../../components/base/clock.ts";
import { WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import type { Frame } from "../../terminal/cells/surface.ts";
import type { Environment } from "../../terminal/host/capabilities.ts";
import { HostTerminal, type TerminalInfo } from "../../terminal/host/host_terminal.ts";
import type { Size } from "../../terminal/host/renderer.ts";

/** A frame whose row versions follow its cells. */
export class Canvas extends Grid implements Frame {
  readonly rowVersions = new Uint32Array(this.height);
  readonly #stamped = this.cells.slice();

  /** Gives each row that has changed a new version. */
  stamp(): this {
    this.cells.forEach((word, at) => {
      if (word !== this.#stamped[at]) this.rowVersions[at / WORDS / this.width | 0]++;
    });
    this.#stamped.set(this.cells);
    return this;
  }
}

export class Drawing {
  readonly clock = new VirtualClock();
  readonly host: HostTerminal;
  readonly infos: TerminalInfo[] = [];
  #written = "";

  constructor(size: Size, env: Environment = {}) {
    this.host = new HostTerminal({
      env: { TERM: "xterm-256color", COLORTERM: "truecolor", LANG: "C.UTF-8", ...env },
      size,
      write: (bytes) => this.#written += new TextDecoder().decode(bytes),
      after: (ms, callback) => this.clock.after(ms, callback),
      onEvent: () => {},
      onInfo: (info) => this.infos.push(info),
    });
    this.host.start();
  }

  /** Returns what has been written since the last call. */
  take(): string {
    const written = this.#written;
    this.#written = "";
    return written;
  }

  /** Has the terminal answer the probe with `replies` and DA1. */
  answer(replies = ""): this {
    this.host.feed(encodeText(`${replies}\x1b[?62;22c`));
    return this;
  }

  /** Draws `canvas`, and returns what has been written. */
  draw(canvas: Canvas): string {
    this.host.draw(canvas.stamp());
    return this.take();
  }
}
