import type { InputEvent, KeyEvent, MotionEvent, WheelEvent } from "../../terminal/keys/event.ts";
import { isButton, type KeyName } from "../../terminal/keys/names.ts";
import type { Focus } from "./focus.ts";
import { canonicalKey, type Operation } from "./policy.ts";
import type { Reports } from "./reporter.ts";
import type { Client, Scene } from "./scene.ts";

const FOCUSING_BUTTONS: readonly KeyName[] = ["BTN_LEFT", "BTN_RIGHT", "BTN_MIDDLE"];
const LEAVE: InputEvent = { type: "leave" };

/** From the first press until nothing is held. */
interface Sequence {
  readonly receiver: Client | undefined;
  /** How the receiver was chosen: by the focus, a global key or a click that does not focus. */
  readonly kind: "focus" | "global" | "transient";
  moved: boolean;
}

/** What the router sets off but does not do itself. */
export interface Operations {
  run(operation: Operation): void;
  /** Ends kill mode, with a click on what the pointer is over or without. */
  endKillMode(clicked: boolean): void;
}

/** Decides which session gets each input event. */
export class Router {
  globalKeys: ReadonlyMap<KeyName, Client | Operation> = new Map();
  /** The presses that have had no release. Only `KEY_UNKNOWN` can be here twice. */
  #held: KeyEvent[] = [];
  #sequence: Sequence | undefined;
  #hovered: Client | undefined;
  #mods = 0;

  constructor(
    readonly scene: Scene,
    readonly focus: Focus,
    readonly reports: Reports,
    readonly operations: Operations,
  ) {}

  submit(event: InputEvent): void {
    switch (event.type) {
      case "press":
        return this.#press(event);
      case "release":
        return this.#release(event);
      case "repeat":
        if (this.#indexOf(event.key) < 0) return;
        this.reports.used();
        return this.#sequence?.receiver?.send(event);
      case "motion":
        return this.#motion(event);
      case "wheel":
        return this.#wheel(event);
      case "paste":
        if (this.scene.killing) return;
        this.reports.used();
        return (this.#sequence ? this.#sequence.receiver : this.scene.focused)?.send(event);
      case "leave":
        this.scene.movePointer(undefined);
        return this.settle();
      case "focus_enter":
      case "focus_leave":
        // The terminal reports no release once its focus is gone.
        if (event.type === "focus_leave") this.releaseAll();
        this.focus.setPresent(event.type === "focus_enter");
        return this.settle();
    }
  }

  /** Catches up with the focus ROM and with the views, as far as a running sequence allows. */
  settle(): void {
    if (this.#sequence && this.#sequence.kind !== "global") return;
    this.focus.obeyRom();
    this.focus.tell(this.scene.focused);
    if (!this.#sequence) this.#rehover();
  }

  closed(client: Client): void {
    this.focus.closed(client);
    if (this.#hovered === client) this.reports.hover(this.#hovered = undefined);
    if (this.#sequence?.receiver !== client) return;
    // Keys that overlap with those still held must not be lost with the receiver.
    this.#sequence = undefined;
    this.#held = [];
    this.reports.keys([]);
  }

  #indexOf(key: KeyName): number {
    const wanted = canonicalKey(key);
    return this.#held.findIndex((press) => canonicalKey(press.key) === wanted);
  }

  /** Whether a drag or a global key keeps the pointer for the receiver. */
  #grabbed(): boolean {
    return this.#sequence?.kind === "global" || this.#held.some(({ key }) => isButton(key));
  }

  #press(event: KeyEvent): void {
    if (event.key !== "KEY_UNKNOWN" && this.#indexOf(event.key) >= 0) return;
    this.reports.used();
    this.focus.setPresent(true);
    const click = FOCUSING_BUTTONS.includes(event.key);
    if (click) this.#mods = event.mods;
    // A held Alt or Shift must not keep a click from the window under the pointer.
    if (click && !this.#grabbed() && this.scene.hit()?.client !== this.#sequence?.receiver) {
      this.releaseAll();
    }
    if (!this.#sequence) {
      const rule = this.globalKeys.get(canonicalKey(event.key));
      if (typeof rule === "string") return this.operations.run(rule);
      if (this.scene.killing) {
        if (event.key === "BTN_LEFT" || event.key === "KEY_ESC") this.operations.endKillMode(click);
        return;
      }
      this.settle();
      this.#sequence = click ? this.#beginClick(rule) : this.#begin(rule);
    }
    this.#held.push(event);
    this.#sequence.receiver?.send(event);
    this.reports.keys(this.#held);
  }

  #begin(global: Client | undefined): Sequence {
    if (!global) return { receiver: this.scene.focused, kind: "focus", moved: false };
    this.#sendPointer(global);
    return { receiver: global, kind: "global", moved: false };
  }

  #beginClick(global: Client | undefined): Sequence {
    const hovered = this.#hovered;
    const domain = hovered?.domain;
    if (hovered && hovered === this.scene.focused) {
      this.reports.clicked(undefined);
      return this.#begin(global);
    }
    if (!hovered || !domain || (domain.focus === "none" && !this.scene.inFocusedDomain(hovered))) {
      this.reports.clicked(undefined);
      return global ? this.#begin(global) : { receiver: undefined, kind: "focus", moved: false };
    }
    // A click on a frame or the panel is no reason to tell a program that it lost the focus.
    if (!domain.trusted) this.focus.tell(undefined);
    this.#sendPointer(hovered);
    if (!domain.trusted) this.focus.tell(hovered);
    this.reports.clicked(domain.focus === "click" ? hovered : undefined);
    if (domain.focus === "click" && !this.focus.byRom) {
      this.focus.move(hovered);
      return this.#begin(global);
    }
    this.#sendPointer(hovered);
    return { receiver: hovered, kind: "transient", moved: false };
  }

  #release(event: KeyEvent): void {
    const index = this.#indexOf(event.key);
    const sequence = this.#sequence;
    if (index < 0 || !sequence) return;
    this.#held.splice(index, 1);
    this.reports.used();
    this.reports.keys(this.#held);
    const { receiver, kind, moved } = sequence;
    if (this.#held.length) return receiver?.send(event);

    this.#sequence = undefined;
    // The receiver may copy a selection on this release, for which it has to have the focus.
    this.focus.obeyRom();
    receiver?.send(event);
    this.settle();
    if ((moved || kind !== "focus") && receiver !== this.#hovered) receiver?.send(LEAVE);
  }

  /** Releases all that is held, for when the real releases will not come. */
  releaseAll(): void {
    for (const press of this.#held.toReversed()) this.#release({ ...press, type: "release" });
  }

  #motion({ x, y, mods, implied = false }: MotionEvent): void {
    this.#mods = mods;
    this.scene.movePointer({ x, y });
    const sequence = this.#sequence;
    if (sequence) {
      sequence.moved = true;
      if (this.#hovered !== sequence.receiver) this.#setHovered(undefined);
      this.#sendPointer(sequence.receiver, implied);
    } else {
      this.#rehover(implied);
      if (this.#hearsFreeMotion(this.#hovered)) this.#sendPointer(this.#hovered, implied);
    }
    this.reports.moved();
  }

  #wheel(event: WheelEvent): void {
    if (this.scene.killing) return;
    if (this.#grabbed()) return this.#sequence?.receiver?.send(event);
    const target = this.scene.hit()?.client;
    if (target !== this.#hovered || !this.#hearsFreeMotion(target)) this.#sendPointer(target);
    target?.send(event);
  }

  #hearsFreeMotion(client: Client | undefined): boolean {
    return client?.domain?.hoverAlways || (!!client && this.scene.inFocusedDomain(client));
  }

  #rehover(implied = true): void {
    if (this.#setHovered(this.scene.hit()?.client)) this.#sendPointer(this.#hovered, implied);
  }

  #setHovered(client: Client | undefined): boolean {
    const old = this.#hovered;
    if (client === old) return false;
    this.reports.hover(this.#hovered = client);
    old?.send(LEAVE);
    return true;
  }

  #sendPointer(client: Client | undefined, implied = true): void {
    const { pointer, killing } = this.scene;
    if (!client || !pointer || killing) return;
    const origin = this.scene.originOf(client);
    const [x, y] = [Math.max(0, pointer.x - origin.x), Math.max(0, pointer.y - origin.y)];
    client.send({ type: "motion", x, y, mods: this.#mods, implied });
  }
}
