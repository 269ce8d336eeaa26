/** The Gui session: the handles that a client holds on its part of the scene. */
import { cleanText } from "../../terminal/cells/text.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import { intersect, isEmpty, type Rect, sameRect } from "../base/geometry.ts";
import type { Buffer, GuiArgs, GuiSession, Mode, View } from "../base/sessions/gui.ts";
import type { Compositor } from "./compositor.ts";
import { cornerOf, type Domain, shiftOf, sizeOf } from "./domain.ts";
import { type Client, type Scene, SceneView } from "./scene.ts";
import { showsTitle } from "./sheets.ts";

/** Only a handle that a client was given leads to a view. */
const VIEWS = new WeakMap<View, SceneView>();

function whole(value: number): number {
  return Number.isFinite(value) ? Math.trunc(value) : 0;
}

function modeOf(scene: Scene, client: Client): Mode {
  const { domain } = client;
  if (!domain) return { width: 0, height: 0, closed: false, displays: [] };
  const size = sizeOf(domain.area, scene.panorama);
  if (!domain.managed) {
    const { x, y } = domain.area.origin === "pointer" ? { x: 0, y: 0 } : scene.originOf(client);
    const displays = scene.displays.map((it) => ({ ...it, x: it.x - x, y: it.y - y }));
    return { ...size, closed: false, displays };
  }
  // The origin does not move the desktop's views. Instead the layouter keeps to the domain's area,
  // unless that was meant in pixels and misses the monitor.
  const corner = cornerOf(domain.area, scene.panorama, undefined);
  const shift = shiftOf(domain.area);
  const area = { ...size, x: corner.x + shift.x, y: corner.y + shift.y };
  const displays = scene.displays.map((display) => {
    const part = intersect(display, area);
    return isEmpty(part) ? display : { ...display, ...part };
  });
  return { ...scene.panorama, closed: false, displays, clickKeepsFocus: domain.focus !== "click" };
}

/** One client. `handle` is all that the client itself gets. */
export class Session implements Client {
  buffer?: Buffer;
  domain: Domain | undefined;
  readonly views = new Set<SceneView>();
  readonly #scene: Scene;
  #mode: Mode;
  #modeSeen = false;
  #open = true;

  constructor(
    readonly label: string,
    readonly args: GuiArgs,
    readonly compositor: Compositor,
    domain: Domain | undefined,
  ) {
    this.#scene = compositor.scene;
    this.domain = domain;
    this.#mode = modeOf(this.#scene, this);
  }

  send(event: InputEvent): void {
    if (this.#open) this.args.onInput?.(event);
  }

  kill(): void {
    // A window goes when its program has ended, and wm would only stack it again.
    if (!this.domain?.managed) { for (const view of this.views) this.#scene.unstack(view); }
    this.#mode = { ...this.#mode, closed: true, killed: true };
    this.args.onMode?.();
  }

  /** Tells the client if its domain or the panorama have given it a new mode. */
  updateMode(env: Env): void {
    const mode = modeOf(this.#scene, this);
    if (JSON.stringify(mode) === JSON.stringify(this.#mode)) return;
    this.#mode = mode;
    // A client that has never looked may still be waiting for the session itself.
    if (this.#modeSeen) this.args.onMode?.();
    else if (this.args.onMode) env.whenSettled(this.args.onMode);
  }

  /** Returns the client's side of the session. */
  handle(onClose: () => void): GuiSession {
    const mode = (): Mode => {
      this.#modeSeen = true;
      return this.#mode;
    };
    return {
      get mode(): Mode {
        return mode();
      },
      buffer: (buffer) => this.#replace(this.buffer, this.buffer = buffer),
      view: (parent) => this.#view(parent && VIEWS.get(parent)),
      refresh: (top, bottom) => this.#refresh(this.buffer, top, bottom),
      status: () => {},
      toFront: () => {
        const own = this.#scene.stack.filter((view) => view.client === this);
        for (const view of own.reverse()) this.#scene.restack(view, "front");
      },
      [Symbol.dispose]: () => {
        if (!this.#open) return;
        this.#open = false;
        for (const view of this.views) this.#destroy(view);
        onClose();
      },
    };
  }

  #refresh(buffer: Buffer | undefined, top?: number, bottom?: number): void {
    if (!buffer) return;
    if (buffer.alpha !== undefined) this.#scene.maskChanged();
    this.compositor.refresh(this, buffer, top, bottom);
  }

  #replace(old: Buffer | undefined, buffer: Buffer | undefined): void {
    this.#refresh(buffer);
    if (buffer !== old || buffer?.alpha !== undefined) this.#scene.changed();
  }

  #destroy(view: SceneView): void {
    view.destroyed = true;
    this.views.delete(view);
    this.#scene.unstack(view);
  }

  #place(view: SceneView, { x, y, width, height }: Rect): void {
    const shifted = this.domain && !this.domain.managed && !view.parent;
    const shift = shifted ? shiftOf(this.domain!.area) : { x: 0, y: 0 };
    const rect = {
      x: whole(x) + shift.x,
      y: whole(y) + shift.y,
      width: whole(width),
      height: whole(height),
    };
    if (sameRect(rect, view.rect)) return;
    view.rect = rect;
    this.#scene.changed();
  }

  #view(parent: SceneView | undefined): View {
    const scene = this.#scene;
    const view = new SceneView(this, parent);
    if (this.#open) this.views.add(view);
    const restack = (side: "front" | "back") => (neighbour?: View): void => {
      const other = neighbour && VIEWS.get(neighbour);
      if (this.views.has(view) && (other || !neighbour)) scene.restack(view, side, other);
    };
    const handle: View = {
      place: (rect) => this.#place(view, rect),
      offset: ({ x, y }) => {
        if (x === view.offset.x && y === view.offset.y) return;
        view.offset = { x: whole(x), y: whole(y) };
        scene.changed();
      },
      title: (text) => {
        const title = cleanText(text);
        if (title === view.title) return;
        view.title = title;
        if (showsTitle(scene, view)) scene.changed();
      },
      buffer: (buffer) => this.#replace(view.ownBuffer, view.ownBuffer = buffer),
      refresh: (top, bottom) => this.#refresh(view.buffer, top, bottom),
      follow: (leader, frame = false) => {
        // It would let any other client leave its layer.
        if (!this.domain?.trusted) return;
        const other = leader && VIEWS.get(leader);
        if (other === view.leader && frame === view.frames) return;
        view.leader = other;
        view.frames = frame;
        scene.sort(view);
      },
      get pointedAt(): boolean {
        return scene.hit() === view;
      },
      front: restack("front"),
      back: restack("back"),
      background: () => {
        view.background = true;
        scene.sort(view);
      },
      [Symbol.dispose]: () => this.#destroy(view),
    };
    VIEWS.set(handle, view);
    return handle;
  }
}
