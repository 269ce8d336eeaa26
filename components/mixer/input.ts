import { type Level, PERIOD } from "../base/sessions/audio_out.ts";

/** How many packets an input holds. */
const RING = 256;

/** One mono channel that goes into the mix. */
export class Input {
  /** It has been started; it need not be audible. */
  active = false;
  /** It stops by itself when its packets are played. */
  once = false;
  /** Oldest first. */
  readonly packets: Float32Array[] = [];

  /** `level` is the config's; what the user sets is laid over it. */
  constructor(
    readonly label: string,
    readonly number: number,
    public level: Level,
    readonly onProgress?: () => void,
  ) {}

  /** Whether it has a packet for the next period. */
  get ready(): boolean {
    return this.active && this.packets.length > 0;
  }

  /** Queues a copy of the first period of `samples`, if there is room. */
  submit(samples: Float32Array): boolean {
    if (this.packets.length === RING) return false;
    const packet = new Float32Array(PERIOD);
    packet.set(samples.subarray(0, PERIOD));
    this.packets.push(packet);
    return true;
  }
}
