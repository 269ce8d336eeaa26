import type { Clock } from "../base/clock.ts";
import { LogPattern } from "../base/log/pattern.ts";
import { OutputLines } from "../base/log/output_lines.ts";
import { plainText } from "../base/log/sgr.ts";
import { type Hook, silenceMs } from "./hook.ts";

const DEFAULT_SILENCE_MS = 30_000;
/** Without a pattern, output after a pause this long counts as new. */
const BURST_GAP_MS = 1000;

/** Follows one window's output for the `output` and `silence` hooks that apply to it. */
export class OutputWatch implements Disposable {
  #lastOutput = -Infinity;
  readonly #timers = new Map<Hook, Disposable>();
  /** The hooks that have fired for the line being written. */
  readonly #fired = new Set<Hook>();
  readonly #lines?: OutputLines;

  constructor(
    private readonly hooks: readonly Hook[],
    private readonly clock: Clock,
    private readonly fire: (hook: Hook, line?: string) => void,
  ) {
    if (!hooks.some(hasPattern)) return;
    this.#lines = new OutputLines((line) => {
      this.#match(line);
      this.#fired.clear();
    });
  }

  take(bytes: Uint8Array): void {
    const paused = this.clock.now() - this.#lastOutput >= BURST_GAP_MS;
    this.#lastOutput = this.clock.now();
    for (const hook of this.hooks) {
      if (hook.event === "silence") this.#awaitSilence(hook);
      else if (paused && !hasPattern(hook)) this.fire(hook);
    }
    if (!this.#lines) return;
    this.#lines.write(bytes);
    // A question such as "Password:" has no line end.
    this.#match(this.#lines.partial);
  }

  [Symbol.dispose](): void {
    for (const timer of this.#timers.values()) timer[Symbol.dispose]();
  }

  #match(styled: string): void {
    const line = plainText(styled);
    for (const hook of this.hooks) {
      if (!line || !hasPattern(hook) || this.#fired.has(hook)) continue;
      if (!new LogPattern(hook.node.attrs.pattern!).feed(line)) continue;
      this.#fired.add(hook);
      this.fire(hook, line);
    }
  }

  /** One timer serves a whole flood: when it fires early, it is set again for what is left. */
  #awaitSilence(hook: Hook): void {
    if (this.#timers.has(hook)) return;
    const wanted = silenceMs(hook.node.attrs.seconds) ?? DEFAULT_SILENCE_MS;
    const left = this.#lastOutput + wanted - this.clock.now();
    if (left <= 0) return this.fire(hook);
    this.#timers.set(
      hook,
      this.clock.after(left, () => {
        this.#timers.delete(hook);
        this.#awaitSilence(hook);
      }),
    );
  }
}

function hasPattern({ event, node }: Hook): boolean {
  return event === "output" && node.attrs.pattern !== undefined;
}
