/** The settings and size of a terminal. */
import { bind, ioctl } from "./libc.ts";
import { OS } from "./platform.ts";

const c = bind({
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
  cfmakeraw: { parameters: ["buffer"], result: "void" },
});

/** A terminal's extent in cells. */
export type TtySize = Readonly<{ width: number; height: number }>;

/** A terminal's `struct termios`. */
export type TtySettings = Uint8Array<ArrayBuffer>;

/** Returns a terminal's settings, or nothing if `fd` is no terminal. */
export function settingsOf(fd: number): TtySettings | undefined {
  const settings = new Uint8Array(OS.termios.size);
  return c.tcgetattr(fd, settings) === 0 ? settings : undefined;
}

/** Applies settings at once, without waiting for output that a stalled terminal may never take. */
export function applySettings(fd: number, settings: TtySettings): void {
  c.tcsetattr(fd, OS.termios.NOW, settings);
}

/** Returns `settings` with echo, line editing, signals and every translation off. */
export function rawSettings(settings: TtySettings): TtySettings {
  const raw = settings.slice();
  c.cfmakeraw(raw);
  return raw;
}

/** Returns a terminal's size, or nothing if it has none. */
export function sizeOf(fd: number): TtySize | undefined {
  const size = new Uint16Array(4);
  if (!ioctl(fd, OS.ioctl.GWINSZ, size) || size[0] === 0 || size[1] === 0) return undefined;
  return { width: size[1], height: size[0] };
}

/** Sets a terminal's size, to at least 1x1. Its foreground job gets SIGWINCH if that is a change. */
export function setSize(fd: number, { width, height }: TtySize): void {
  ioctl(fd, OS.ioctl.SWINSZ, Uint16Array.of(Math.max(1, height), Math.max(1, width), 0, 0));
}

function idOf(fd: number, request: number): number | undefined {
  const id = new Int32Array(1);
  return ioctl(fd, request, id) && id[0] > 0 ? id[0] : undefined;
}

/** Returns the process group in a terminal's foreground. */
export function foregroundGroup(fd: number): number | undefined {
  return idOf(fd, OS.ioctl.GPGRP);
}

/** Returns the process that leads a terminal's session. */
export function sessionLeader(fd: number): number | undefined {
  return idOf(fd, OS.ioctl.GSID);
}
