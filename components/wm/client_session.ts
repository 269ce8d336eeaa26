/** The session of a client whose top-level views are windows. */
import type { InputEvent, MotionEvent } from "../../terminal/keys/event.ts";
import { isButton } from "../../terminal/keys/names.ts";
import type { Env, Request } from "../base/env.ts";
import {
  intersect,
  isEmpty,
  type Point,
  type Rect,
  sameSize,
  type Size,
} from "../base/geometry.ts";
import type { Buffer, GuiSession, Mode, View, WindowStatus } from "../base/sessions/gui.ts";
import type { Content, Stage } from "./stage.ts";
import type { Pointer } from "./pointer.ts";
import { throttled } from "./throttle.ts";
import { NOWHERE, rectOf, rootOf, type VirtualView, VirtualViews } from "./virtual_view.ts";
import type { Tenant, Window, Windows } from "./windows.ts";

/** The parts of wm that a client's session works with. */
export interface Desk {
  readonly env: Env;
  readonly windows: Windows;
  readonly stage: Stage;
  readonly pointer: Pointer;
  /** Something that the window list shows may have changed. */
  relist(): void;
  requestFocus(label: string): void;
}

/** A top-level view as a window. */
class TopView implements Tenant, Content {
  readonly window: Window;
  /** Where the view's corner lies on the panorama, while it is shown. */
  corner: Point | undefined;

  constructor(readonly session: ClientSession, readonly view: VirtualView) {
    const { owner, label } = session.request;
    this.window = session.desk.windows.claim(owner, label, this);
  }

  get listing(): Tenant["listing"] {
    const { rect: { width, height }, title, buffer = this.session.buffer } = this.view;
    const { status, request: { onMode, anySize } } = this.session;
    const hasAlpha = buffer?.alpha !== undefined;
    return { ...status, width, height, title, resizeable: !!onMode, hasAlpha, anySize };
  }

  get real(): View {
    return this.view.real;
  }

  request(size: Size): void {
    const { mode } = this.session;
    if (isEmpty(size)) this.session.setMode({ ...mode, closed: true });
    else if (!sameSize(size, mode) || !sameSize(size, this.view.rect)) {
      this.session.setMode({ width: size.width, height: size.height, closed: false, displays: [] });
    }
  }

  show(place: Rect | undefined, shift: Point): View[] {
    const { view, session } = this;
    const corner = this.corner = place && { x: place.x + shift.x, y: place.y + shift.y };
    view.real.place(corner ? intersect(place!, rectOf(view, corner)) : NOWHERE);
    view.real.offset({ x: view.offset.x + shift.x, y: view.offset.y + shift.y });
    const children = session.views.order.filter((it) => it !== view && rootOf(it) === view);
    for (const child of children) {
      child.real.place(corner ? rectOf(child, corner) : NOWHERE);
      child.real.offset(child.offset);
    }
    return [...children.map((child) => child.real), view.real];
  }
}

class ClientSession {
  mode: Mode = { width: 0, height: 0, closed: false, displays: [] };
  /** The session at nitpicker, once it is open. */
  real: GuiSession | undefined;
  buffer: Buffer | undefined;
  status: WindowStatus = {};
  readonly views: VirtualViews;
  readonly #tops = new Map<VirtualView, TopView>();
  /** Titles and statuses are the program's to change, as fast as it likes. */
  readonly #relistSoon: () => void;
  /** The window whose coordinates the pointer is given in. A drag stays with its window. */
  #pointed: TopView | undefined;
  #lastMotion: string | undefined;
  #buttons = 0;

  constructor(readonly desk: Desk, readonly request: Request<"Gui">) {
    this.#relistSoon = throttled(desk.env.realClock, desk.relist);
    this.views = new VirtualViews({
      changed: (view, what) => {
        if (what === "title") return view.parent ? view.real.title(view.title) : this.#relistSoon();
        if (what !== "buffer") desk.stage.rearrange();
        if (what !== "order") desk.relist();
      },
      destroyed: (view) => {
        const top = this.#tops.get(view);
        if (!top) return;
        this.#tops.delete(view);
        desk.stage.remove(top.window.id);
        desk.windows.remove(top.window);
      },
    });
  }

  setMode(mode: Mode): void {
    this.mode = mode;
    this.request.onMode?.();
  }

  input(event: InputEvent): void {
    const { pointer } = this.desk;
    if (event.type === "motion") {
      pointer.move(event);
      return this.#motion(event);
    }
    if (event.type === "leave") {
      pointer.review();
      if (this.#lastMotion === undefined) return;
      this.#lastMotion = undefined;
    } else if ((event.type === "press" || event.type === "release") && isButton(event.key)) {
      const press = event.type === "press";
      const click = press && !this.#buttons && event.key === "BTN_LEFT";
      if (click && !this.real?.mode.clickKeepsFocus) pointer.click();
      this.#buttons = Math.max(0, this.#buttons + (press ? 1 : -1));
    }
    this.request.onInput?.(event);
  }

  #motion(event: MotionEvent): void {
    if (!this.#buttons || !this.#pointed) {
      const hit = [...this.views.all].find((view) => view.real.pointedAt);
      this.#pointed = hit ? this.#tops.get(rootOf(hit)) : this.#tops.values().next().value;
    }
    const top = this.#pointed;
    if (!top?.corner) return;
    const x = event.x - top.corner.x + top.view.rect.x;
    const y = event.y - top.corner.y + top.view.rect.y;
    // Nitpicker repeats the position whenever hover or focus change; programs would report each.
    if (this.#lastMotion === `${x},${y}`) return;
    this.#lastMotion = `${x},${y}`;
    this.request.onInput?.({ ...event, x, y });
  }

  #view(real: GuiSession, parent: View | undefined): View {
    const [view, handle] = this.views.create(real.view(), parent);
    if (view.parent) return handle;
    const top = new TopView(this, view);
    this.#tops.set(view, top);
    this.desk.stage.add(top.window.id, top);
    const { wanted } = top.window;
    if (wanted) this.desk.env.post(() => top.request(wanted));
    return handle;
  }

  handle(real: GuiSession): GuiSession {
    const { desk } = this;
    const mode = (): Mode => this.mode;
    return {
      get mode(): Mode {
        return mode();
      },
      buffer: (buffer) => {
        if ((buffer?.alpha === undefined) !== (this.buffer?.alpha === undefined)) desk.relist();
        real.buffer(this.buffer = buffer);
      },
      view: (parent) => this.#view(real, parent),
      refresh: (top, bottom) => real.refresh(top, bottom),
      status: (status) => {
        if (JSON.stringify(status) === JSON.stringify(this.status)) return;
        this.status = status;
        this.#relistSoon();
      },
      toFront: () => desk.requestFocus(this.request.label),
      [Symbol.dispose]: () => {
        for (const { window } of this.#tops.values()) {
          desk.stage.remove(window.id);
          desk.windows.vacate(window);
        }
        this.#tops.clear();
        real[Symbol.dispose]();
      },
    };
  }
}

/** Serves a window's client, through a nitpicker session of the same label. */
export async function openClientSession(desk: Desk, request: Request<"Gui">): Promise<GuiSession> {
  const session = new ClientSession(desk, request);
  session.real = await desk.env.open("Gui", {
    label: request.label,
    onInput: (event) => session.input(event),
    onMode: () => {
      if (session.real?.mode.killed) {
        session.setMode({ ...session.mode, closed: true, killed: true });
      }
    },
  });
  return session.handle(session.real);
}
