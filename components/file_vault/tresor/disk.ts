import type { BlockSession } from "../../base/sessions/block.ts";
import { Damage, VaultError } from "./errors.ts";
import { BLOCK } from "./layout.ts";

/** A Block session. An image file of the vault's own can also grow. */
export type Device = BlockSession & { grow?(blockCount: number): Promise<void> };

/** The most blocks that are sealed or opened in one turn of the event loop, or put in a request. */
export const BATCH = 128;

/** Nodes lie between a file's blocks. Reading over so many costs less than another request. */
const MOST_SKIPPED = 4;

/** Splits `places` into rising runs with gaps of at most `gap`: the first index and length of each. */
function* runs(places: readonly number[], gap = 0): Generator<readonly [number, number]> {
  const follows = (i: number): boolean =>
    places[i] > places[i - 1] && places[i] <= places[i - 1] + 1 + gap;
  for (let start = 0, end = 1; start < places.length; start = end++) {
    while (end - start < BATCH && follows(end)) end++;
    yield [start, end - start];
  }
}

/** A device in the vault's blocks, with neighbouring ones moved in one request. */
export class Disk {
  /** The device's blocks in one of the vault's. */
  readonly #scale: number;

  constructor(private readonly device: Device) {
    this.#scale = BLOCK / device.blockSize;
    if (!Number.isInteger(this.#scale)) {
      throw new VaultError(`the device's blocks do not divide ${BLOCK} bytes, use another size`);
    }
  }

  get blocks(): number {
    return Math.floor(this.device.blockCount / this.#scale);
  }

  async read(places: readonly number[]): Promise<Uint8Array[]> {
    const blocks = [];
    for (const [start, count] of runs(places, MOST_SKIPPED)) {
      const [first, end] = [places[start], places[start + count - 1] + 1];
      if (end > this.blocks) throw new Damage("its image has been cut short");
      const bytes = await this.device.read(first * this.#scale, (end - first) * this.#scale);
      for (const place of places.slice(start, start + count)) {
        blocks.push(bytes.subarray((place - first) * BLOCK, (place - first + 1) * BLOCK));
      }
    }
    return blocks;
  }

  async write(places: readonly number[], blocks: readonly Uint8Array[]): Promise<void> {
    for (const [start, count] of runs(places)) {
      const bytes = new Uint8Array(count * BLOCK);
      for (let i = 0; i < count; i++) bytes.set(blocks[start + i], i * BLOCK);
      await this.device.write(places[start] * this.#scale, bytes);
    }
  }

  sync(): Promise<void> {
    return this.device.sync();
  }

  /** Makes sure that there are so many blocks. */
  async provide(blocks: number): Promise<void> {
    await this.device.grow?.(blocks * this.#scale);
    if (blocks <= this.blocks) return;
    throw new VaultError(
      `the vault needs ${blocks * BLOCK} bytes and its device has ${this.blocks * BLOCK}, ` +
        "ask for less or use a larger device",
    );
  }
}
