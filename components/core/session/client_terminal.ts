/** The user's terminal as the client sees it: lent to a server, and given back as it was. */
import { Problem } from "../../../config/problem.ts";
import {
  DRAIN_MS,
  DRAIN_QUERY,
  DRAIN_REPLY,
  EXIT_SEQUENCE,
} from "../../../terminal/host/exit_sequence.ts";
import { AGAIN, open, read, setBlocking, write } from "../../../terminal/os/libc.ts";
import { OS } from "../../../terminal/os/platform.ts";
import {
  applySettings,
  rawSettings,
  settingsOf,
  type TtySettings,
} from "../../../terminal/os/tty.ts";

const STDIN = 0;
/** How long a terminal that does not read may hold up the exit. */
const WRITE_TIMEOUT_MS = 2000;
/** Pops what a server pushes at its start: the keyboard flags and the title. */
const POP_STACKS = "\x1b[<u\x1b[23;0t";

/**
 * Opens the terminal anew, since making the inherited descriptor non-blocking would reach the
 * user's shell. After `su` the device is another user's, and only /dev/tty may be opened.
 */
function reopen(): number | undefined {
  for (const path of [`/proc/self/fd/${STDIN}`, "/dev/tty"]) {
    try {
      return open(path, OS.open.RDWR | OS.open.NOCTTY | OS.open.NONBLOCK);
    } catch {
      continue;
    }
  }
}

function pause(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, 1));
}

/** The terminal on standard input. */
export class ClientTerminal {
  readonly settings: TtySettings;
  /** For the server; non-blocking while lent. */
  readonly fd: number;
  /** A server has switched the terminal's modes. */
  changed = false;
  /** Undoes what only the server knew that it had set, in case it dies. */
  undo = "";
  #lent = false;
  #wasBlocking = false;

  constructor() {
    const settings = settingsOf(STDIN);
    if (!settings) {
      throw new Problem("Standard input is not a terminal: use nitwm start or nitwm script");
    }
    this.settings = settings;
    this.fd = reopen() ?? STDIN;
  }

  /** Readies the terminal for a server. In the background, this stops the process until `fg`. */
  async lend(): Promise<void> {
    applySettings(STDIN, rawSettings(this.settings));
    this.#wasBlocking = setBlocking(this.fd, false) || this.#wasBlocking;
    this.#lent = true;
    if (this.changed) await this.#write(this.undo + POP_STACKS);
  }

  /** Undoes everything. With `probing`, an earlier query's answer is still to come as well. */
  async restore(probing = false): Promise<void> {
    if (!this.#lent) return;
    if (this.changed && await this.#write(this.undo + EXIT_SEQUENCE + DRAIN_QUERY)) {
      await this.#discardInput(probing ? 2 : 1);
    }
    this.changed = this.#lent = false;
    this.undo = "";
    if (this.#wasBlocking) setBlocking(this.fd, true);
    applySettings(STDIN, this.settings);
  }

  async #write(text: string): Promise<boolean> {
    const end = performance.now() + WRITE_TIMEOUT_MS;
    for (let rest = new TextEncoder().encode(text); rest.length > 0;) {
      const count = write(this.fd, rest);
      if (count > 0) rest = rest.subarray(count);
      else if (count === AGAIN && performance.now() < end) await pause();
      else return false;
    }
    return true;
  }

  /** Reads byte by byte, so that what is typed after the last reply is left for the shell. */
  async #discardInput(replies: number): Promise<void> {
    const end = performance.now() + DRAIN_MS;
    const byte = new Uint8Array(1);
    for (let seen = ""; replies > 0 && performance.now() < end;) {
      const count = read(this.fd, byte);
      if (count === AGAIN) await pause();
      else if (count <= 0) return;
      else seen = (byte[0] === 0x1b ? "" : seen) + String.fromCharCode(byte[0]);
      if (count > 0 && DRAIN_REPLY.test(seen)) [seen, replies] = ["", replies - 1];
    }
  }
}
