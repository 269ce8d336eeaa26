import { messageOf } from "../../config/problem.ts";
import { type Color, DEFAULT_COLOR } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import type { Size } from "../base/geometry.ts";
import { ASCII_GLYPHS, UNICODE_GLYPHS } from "../base/glyphs.ts";
import { HOST, type HostInfo } from "../base/reports/desktop.ts";
import type { Buffer, CaptureArgs, CaptureSession } from "../base/sessions/gui.ts";
import { Monitor, type Picture } from "./monitor.ts";
import { Palette } from "./palette.ts";
import type { Client, Scene } from "./scene.ts";
import { type Sheet, sheetsOf } from "./sheets.ts";

export interface CompositorHooks {
  /** The scene's displays and panorama have changed. */
  onPanorama(): void;
  warn(text: string): void;
}

/** Shows the scene on monitors that lie side by side. */
export class Compositor implements Picture {
  palette = new Palette(HOST.empty);
  #background = new Grid(1, 1);
  #sheets: Sheet[] | undefined;
  readonly #monitors = new Map<Monitor, { name: string; size: Size }>();
  readonly #broken = new WeakSet<Buffer>();

  constructor(readonly scene: Scene, readonly hooks: CompositorHooks) {}

  sheets(): readonly Sheet[] {
    return this.#sheets ??= [
      ...sheetsOf(this.scene, this.palette.host.unicode ? UNICODE_GLYPHS : ASCII_GLYPHS),
      { rect: { x: 0, y: 0, ...this.scene.panorama }, buffer: this.#background, x: 0, y: 0 },
    ];
  }

  cursorOwner(): Client | undefined {
    return this.scene.killing ? undefined : this.scene.focused;
  }

  failed({ buffer, client }: Sheet, error: unknown): void {
    if (this.#broken.has(buffer)) return;
    this.#broken.add(buffer);
    this.hooks.warn(`cannot draw "${client?.label}": ${messageOf(error)}`);
  }

  /** Notes a change of the scene. */
  invalidate(): void {
    this.#sheets = undefined;
    for (const monitor of this.#monitors.keys()) monitor.announce();
  }

  /** Notes that a client has changed rows of `buffer`, or its cursor. */
  refresh(client: Client, buffer: Buffer, top = 0, bottom = Infinity): void {
    const cursor = client === this.scene.focused;
    for (const monitor of this.#monitors.keys()) monitor.refresh(buffer, top, bottom, cursor);
  }

  setHost(host: HostInfo): void {
    this.palette = new Palette(host);
    this.invalidate();
  }

  setBackground(bg: Color = DEFAULT_COLOR): void {
    this.#background = new Grid(1, 1);
    this.#background.clear({ bg });
    this.invalidate();
  }

  capture({ name, size, onDamage }: CaptureArgs): CaptureSession {
    const monitor = new Monitor(this, onDamage);
    const entry = { name, size };
    this.#monitors.set(monitor, entry);
    this.#arrange();
    return {
      get rect(): Monitor["rect"] {
        return monitor.rect;
      },
      resize: (size) => {
        entry.size = size;
        this.#arrange();
      },
      frame: (focusedOnly) => monitor.frame(focusedOnly),
      [Symbol.dispose]: () => {
        if (this.#monitors.delete(monitor)) this.#arrange();
      },
    };
  }

  #arrange(): void {
    // With no monitor left the panorama stays, so that no program is resized to nothing.
    if (!this.#monitors.size) return;
    const panorama = { width: 0, height: 0 };
    this.scene.displays = [...this.#monitors].map(([monitor, { name, size }]) => {
      const rect = { x: panorama.width, y: 0, width: size.width, height: size.height };
      panorama.width += size.width;
      panorama.height = Math.max(panorama.height, size.height);
      monitor.place(rect);
      return { name, ...rect };
    });
    this.scene.panorama = panorama;
    this.scene.changed();
    this.hooks.onPanorama();
  }
}
