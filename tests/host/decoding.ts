/** A decoder on a virtual clock that records what it finds. */
import { encodeText } from "../../components/base/bytes.ts";
import { VirtualClock } from "../../components/base/clock.ts";
import { Decoder } from "../../terminal/host/decoder.ts";
import type { Reply } from "../../terminal/host/replies.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";

export class Decoding {
  readonly clock = new VirtualClock();
  readonly events: InputEvent[] = [];
  readonly replies: Reply[] = [];
  readonly decoder = new Decoder({
    after: (ms, callback) => this.clock.after(ms, callback),
    onEvent: (event) => this.events.push(event),
    onReply: (reply) => this.replies.push(reply),
  });

  /** Feeds each part in turn. A number is a pause in milliseconds. */
  send(...parts: (string | Uint8Array | number)[]): this {
    for (const part of parts) {
      if (typeof part === "number") this.clock.advance(part);
      else this.decoder.feed(typeof part === "string" ? encodeText(part) : part);
    }
    return this;
  }
}
