/** Making pseudo-terminals. */
import { bind, close, open, OsError } from "./libc.ts";
import { OS } from "./platform.ts";
import { applySettings, setSize, settingsOf, type TtySize } from "./tty.ts";

const c = bind({
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname_r: { parameters: ["i32", "buffer", "usize"], result: "i32" },
});

/** A pseudo-terminal: the non-blocking master, and the path at which a program opens the slave. */
export type Pty = Readonly<{ master: number; slave: string }>;

/** Opens a pseudo-terminal whose line editor knows UTF-8. Throws an `OsError`. */
export function openPty(size: TtySize): Pty {
  const master = open("/dev/ptmx", OS.open.RDWR | OS.open.NOCTTY | OS.open.NONBLOCK);
  const name = new Uint8Array(64);
  const settings = settingsOf(master);
  if (!settings || c.unlockpt(master) || c.ptsname_r(master, name, BigInt(name.length))) {
    const error = new OsError();
    close(master);
    throw error;
  }
  new Uint32Array(settings.buffer, OS.termios.iflag, 1)[0] |= OS.termios.IUTF8;
  applySettings(master, settings);
  setSize(master, size);
  return { master, slave: String.fromCharCode(...name.subarray(0, name.indexOf(0))) };
}
