import type { KeyName } from "./names.ts";

/** Modifier bits, as in the kitty keyboard protocol. */
export const SHIFT = 1;
export const ALT = 2;
export const CTRL = 4;
export const SUPER = 8;
export const HYPER = 16;
export const META = 32;
export const CAPS_LOCK = 64;
export const NUM_LOCK = 128;

/** What a key meant on the user's layout: all that is needed to encode it for a program. */
export interface Stroke {
  /** The unshifted code point, or the number that `names.ts` gives a key without a character. */
  readonly code: number;
  /** What Shift makes of the key, where known. */
  readonly shifted?: number;
  /** The character at the key's place on a US layout, where known and different. */
  readonly base?: number;
  /** The text typed; empty for a shortcut or a key without a character. */
  readonly text: string;
}

/** A key or mouse button going down, repeating or coming up. */
export interface KeyEvent {
  readonly type: "press" | "repeat" | "release";
  readonly key: KeyName;
  readonly mods: number;
  /** Absent for buttons, and for keys that nitwm presses on the user's behalf. */
  readonly stroke?: Stroke;
  /** The terminal reports no releases: the decoder sends one right after the press. */
  readonly pressOnly?: boolean;
  /**
   * The event filter presses `KEY_SCREEN` though no finger does: for the `prefix`, or as the mere
   * `carrier` that takes a direct shortcut to the layouter.
   */
  readonly standsFor?: "prefix" | "carrier";
}

/** The pointer moved. One precedes every button or wheel event that happens at a new place. */
export interface MotionEvent {
  readonly type: "motion";
  /** It only says where the pointer is: the user's terminal reported no motion. */
  readonly implied?: boolean;
  readonly x: number;
  readonly y: number;
  readonly mods: number;
}

/** One step of the wheel; positive is down or right. */
export interface WheelEvent {
  readonly type: "wheel";
  readonly dx: number;
  readonly dy: number;
  readonly mods: number;
}

/** A whole paste. It is data, and fires no binding. */
export interface PasteEvent {
  readonly type: "paste";
  readonly bytes: Uint8Array;
}

/** The keyboard focus came or went; or, with `leave`, the pointer went. */
export interface PresenceEvent {
  readonly type: "focus_enter" | "focus_leave" | "leave";
}

/** Input, from the decoder all the way to a window. */
export type InputEvent = KeyEvent | MotionEvent | WheelEvent | PasteEvent | PresenceEvent;
