/** Sessions and their views, as nitpicker keeps them. No client ever holds one of these objects. */
import type { InputEvent } from "../../terminal/keys/event.ts";
import { contains, type Point, type Rect, type Size } from "../base/geometry.ts";
import type { Buffer, Display } from "../base/sessions/gui.ts";
import { cornerOf, type Domain, shiftOf } from "./domain.ts";

const ZERO: Point = { x: 0, y: 0 };
/** The session whose background view shows whoever has the focus. */
const BACKDROP_LABEL = "backdrop";

export interface Client {
  readonly label: string;
  domain: Domain | undefined;
  buffer?: Buffer;
  readonly views: Set<SceneView>;
  send(event: InputEvent): void;
  /** Tells the client that kill mode has picked it. */
  kill(): void;
}

export class SceneView {
  /** As the client gave it, plus the domain's `xpos` and `ypos` of that moment. */
  rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
  offset: Point = ZERO;
  title = "";
  ownBuffer?: Buffer;
  leader?: SceneView;
  /** It is a part of its leader's frame. */
  frames = false;
  background = false;
  /** The key by which the stack is sorted. */
  rank = 0;
  stacked = false;
  destroyed = false;

  constructor(readonly client: Client, readonly parent?: SceneView) {}

  get buffer(): Buffer | undefined {
    return this.ownBuffer ?? this.client.buffer;
  }

  /** A child view goes with its parent. */
  get orphaned(): boolean {
    return this.parent !== undefined && (this.parent.destroyed || this.parent.orphaned);
  }
}

/** Returns `index` wrapped into 0 to `length`, for buffers that repeat. */
export function wrap(index: number, length: number): number {
  return index >= 0 && index < length ? index : (index % length + length) % length;
}

/** Returns the byte of an alpha channel or input mask at a cell of its buffer, which repeats. */
export function byteAt(bytes: Uint8Array | number, size: Size, x: number, y: number): number {
  if (typeof bytes === "number") return bytes;
  return bytes[wrap(y, size.height) * size.width + wrap(x, size.width)] ?? 0;
}

function rankOf(view: SceneView): number {
  const layer = (view.leader ?? view).client.domain?.layer ?? Number.MAX_SAFE_INTEGER / 4;
  return layer * 2 + (view.background ? 1 : 0);
}

/** Everything that decides what is seen and what the pointer hits. */
export class Scene {
  /** Front first, sorted by rank. */
  readonly stack: SceneView[] = [];
  readonly clients = new Set<Client>();
  displays: readonly Display[] = [];
  panorama: Size = { width: 0, height: 0 };
  pointer: Point | undefined;
  focused: Client | undefined;
  xray = false;
  killing = false;
  /** The result of `hit()`, while it is known to hold. */
  #hit: { view: SceneView | undefined } | undefined;

  constructor(readonly onChange: () => void) {}

  /** Call after changing anything here, but for the pointer. */
  changed(): void {
    this.#hit = undefined;
    this.onChange();
  }

  /** Call after an input mask may have changed. */
  maskChanged(): void {
    this.#hit = undefined;
  }

  movePointer(pointer: Point | undefined): void {
    this.pointer = pointer;
    this.#hit = undefined;
    for (const { domain, views } of this.clients) {
      if (domain?.area.origin === "pointer" && !domain.managed && views.size) return this.changed();
    }
  }

  find(label: string): Client | undefined {
    for (const client of this.clients) if (client.label === label) return client;
  }

  /** Whether the client is in the domain that has the focus. */
  inFocusedDomain({ domain }: Client): boolean {
    return domain !== undefined && domain.name === this.focused?.domain?.name;
  }

  /** Puts `view` before or behind `neighbour` or all others, as far as its layer allows. */
  restack(view: SceneView, side: "front" | "back", neighbour?: SceneView): void {
    if (neighbour && (neighbour === view || !neighbour.stacked)) return;
    const { stack } = this;
    const was = view.stacked ? stack.indexOf(view) : -1;
    if (was >= 0) stack.splice(was, 1);
    view.rank = rankOf(view);
    const behind = side === "back" ? 1 : 0;
    let at = neighbour ? stack.indexOf(neighbour) + behind : behind * stack.length;
    while (at > 0 && stack[at - 1].rank > view.rank) at--;
    while (at < stack.length && stack[at].rank < view.rank) at++;
    stack.splice(at, 0, view);
    view.stacked = true;
    if (at !== was) this.changed();
  }

  unstack(view: SceneView): void {
    if (view.stacked) this.stack.splice(this.stack.indexOf(view), 1);
    view.stacked = false;
    this.changed();
  }

  /** Sorts the stack again if the layer of `view`, or of any view, may have changed. */
  sort(view?: SceneView): void {
    if (!view || (view.stacked && view.rank !== rankOf(view))) {
      for (const each of this.stack) each.rank = rankOf(each);
      this.stack.sort((a, b) => a.rank - b.rank);
    }
    this.changed();
  }

  /** Returns the place on the panorama of a client's 0,0. */
  originOf({ domain }: Client): Point {
    if (!domain || domain.managed) return ZERO;
    const corner = cornerOf(domain.area, this.panorama, this.pointer);
    const shift = shiftOf(domain.area);
    return { x: corner.x + shift.x, y: corner.y + shift.y };
  }

  /** Returns a view's rectangle on the panorama. */
  rectOf({ rect, parent, client: { domain } }: SceneView): Rect {
    if (!parent && !domain) return { ...rect, ...ZERO };
    if (!parent && domain!.managed) return rect;
    const base = parent ? this.rectOf(parent) : cornerOf(domain!.area, this.panorama, this.pointer);
    return { ...rect, x: base.x + rect.x, y: base.y + rect.y };
  }

  /** Whether a view of the stack is drawn and can be hit. */
  shows(view: SceneView): boolean {
    const { rect, client } = view;
    return rect.width > 0 && rect.height > 0 && !view.orphaned &&
      (!view.background || client === this.focused || client.label === BACKDROP_LABEL);
  }

  /** Whether X-ray or kill mode has hold of the client's views now. */
  exposes({ domain }: Client): boolean {
    return (this.xray || this.killing) && domain?.xray !== "no";
  }

  /** Returns the alpha of a view. One that could be tinted has none: it must not hide from that. */
  alphaOf(view: SceneView): Uint8Array | number | undefined {
    const solid = (view.client.domain?.tinted ?? true) || this.exposes(view.client);
    return solid ? undefined : view.buffer?.alpha;
  }

  /** Returns the front-most view under the pointer. */
  hit(): SceneView | undefined {
    const { pointer } = this;
    this.#hit ??= { view: pointer && this.stack.find((view) => this.#takes(view, pointer)) };
    return this.#hit.view;
  }

  #takes(view: SceneView, point: Point): boolean {
    if (!this.shows(view)) return false;
    const rect = this.rectOf(view);
    if (!contains(rect, point)) return false;
    const alpha = this.alphaOf(view);
    if (alpha === undefined) return true;
    const { buffer, offset } = view;
    const [x, y] = [point.x - rect.x - offset.x, point.y - rect.y - offset.y];
    return byteAt(buffer!.mask ?? alpha, buffer!, x, y) !== 0;
  }
}
