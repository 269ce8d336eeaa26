/** A command or script that `nitwm ctl` runs in the server. */
import { messageOf, Problem } from "../../../config/problem.ts";
import { concatBytes, encodeText } from "../../base/bytes.ts";
import type { Caller } from "../../control/command.ts";
import type { Desktop } from "../desktop.ts";
import { hearing, MAX_PAYLOAD_BYTES } from "./channel.ts";
import type { Done, RunRequest } from "./protocol.ts";
import type { ClientChannel } from "./viewer.ts";

/** The most output that waits for a client which does not read; then its command is cancelled. */
const MAX_UNREAD_BYTES = 128 << 20;
/** The most that a command takes from standard input. */
const MAX_STDIN_BYTES = 64 << 20;

/** Runs one request, with the client's output, input and lifetime. */
export class RemoteCall {
  readonly #cancel = new AbortController();
  #onInput: ((bytes: Uint8Array) => void) | undefined;

  constructor(readonly channel: ClientChannel, readonly request: RunRequest) {
    channel.receiver = hearing(
      ({ type }, bytes) => type === "input" && this.#onInput?.(bytes),
      () => this.cancel(),
    );
  }

  /** Stops whatever the command waits for. */
  cancel(): void {
    this.#cancel.abort();
    this.#onInput?.(new Uint8Array());
  }

  /** Tells this call's `Caller` from any other. */
  readonly print: Caller["print"] = (output) => {
    const bytes = typeof output === "string" ? encodeText(output) : output;
    if (this.channel.pending > MAX_UNREAD_BYTES) {
      this.channel.close();
      return this.cancel();
    }
    for (let at = 0; at < bytes.length; at += MAX_PAYLOAD_BYTES) {
      this.channel.send({ type: "output" }, { bytes: bytes.subarray(at, at + MAX_PAYLOAD_BYTES) });
    }
  };

  /** Resolves to the outcome. `inside` says that the client runs in one of the desktop's windows. */
  async run(desktop: Desktop, inside: boolean): Promise<Done> {
    const { words, cwd, window } = this.request;
    const { signal } = this.#cancel;
    const caller: Caller = { print: this.print, cwd, window: inside ? window : undefined, signal };
    try {
      if (words) await desktop.run(words, { ...caller, stdin: () => this.#wholeInput() });
      else await desktop.runScript(this.#input(), caller);
      return { type: "done", status: 0 };
    } catch (error) {
      const status = error instanceof Problem ? error.status : 1;
      if (error instanceof Problem || signal.aborted || desktop.ending) {
        return { type: "done", status, message: messageOf(error) };
      }
      desktop.log.write("nitwm", error instanceof Error && error.stack || messageOf(error));
      return { type: "done", status, message: `Internal error: ${messageOf(error)}, see the log` };
    }
  }

  /** Asks for each piece when it is needed, so that a long input never piles up here. */
  async *#input(): AsyncGenerator<Uint8Array> {
    for (;;) {
      this.#cancel.signal.throwIfAborted();
      this.channel.send({ type: "want_input" });
      const bytes = await new Promise<Uint8Array>((resolve) => this.#onInput = resolve);
      // Half a line, or half a paste, from a client that has gone must not take effect.
      this.#cancel.signal.throwIfAborted();
      if (bytes.length === 0) return;
      yield bytes;
    }
  }

  async #wholeInput(): Promise<Uint8Array> {
    const parts = [];
    let length = 0;
    for await (const bytes of this.#input()) {
      parts.push(bytes);
      if ((length += bytes.length) <= MAX_STDIN_BYTES) continue;
      throw new Problem(
        `standard input is over the limit of ${MAX_STDIN_BYTES >> 20} MiB, split it`,
      );
    }
    return concatBytes(parts);
  }
}
