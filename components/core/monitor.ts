import type { Frame } from "../../terminal/cells/surface.ts";
import { clamp, LARGEST_SIDE, sameSize, type Size } from "../base/geometry.ts";
import type { Init } from "../init/init.ts";
import { Forwarded } from "./forwarded.ts";

function bounded({ width, height }: Size): Size {
  return { width: clamp(width, 1, LARGEST_SIDE), height: clamp(height, 1, LARGEST_SIDE) };
}

/** One of the desktop's screens to look at, through any restart of nitpicker. */
export class Monitor implements Disposable {
  #size: Size;
  readonly #capture: Forwarded<"Capture">;
  readonly #listeners = new Set<() => void>();
  readonly #resizeListeners = new Set<() => void>();

  constructor(init: Init, readonly name: string, size: Size) {
    this.#size = bounded(size);
    const onDamage = (): void => this.#listeners.forEach((listener) => listener());
    this.#capture = new Forwarded(
      init,
      "Capture",
      () => ({ name, size: this.#size, onDamage }),
      () => {
        this.#capture.session!.resize(this.#size);
        onDamage();
      },
    );
    this.#capture.request();
  }

  get size(): Size {
    return this.#size;
  }

  /** The column of the panorama at which it begins. */
  get left(): number {
    return this.#capture.session?.rect.x ?? 0;
  }

  resize(size: Size): void {
    if (sameSize(bounded(size), this.#size)) return;
    this.#size = bounded(size);
    for (const listener of this.#resizeListeners) listener();
    this.#capture.session?.resize(this.#size);
  }

  /** Calls `listener` when the size has changed, before the desktop follows it. */
  onResize(listener: () => void): Disposable {
    this.#resizeListeners.add(listener);
    return { [Symbol.dispose]: () => void this.#resizeListeners.delete(listener) };
  }

  /** Composes the screen; nothing while there is no compositor. Any number of readers may call. */
  frame(focusedOnly = false): Frame | undefined {
    return this.#capture.session?.frame(focusedOnly);
  }

  /** Calls `listener` when the next frame may differ; then not again until one is composed. */
  onDamage(listener: () => void): Disposable {
    this.#listeners.add(listener);
    return { [Symbol.dispose]: () => void this.#listeners.delete(listener) };
  }

  [Symbol.dispose](): void {
    this.#capture[Symbol.dispose]();
  }
}
