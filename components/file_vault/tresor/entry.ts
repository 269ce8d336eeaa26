/**
 * A tree node's entry for one child: its physical block, the id of its key, and its seal. The seal
 * pins the child's exact version, as a hash would. An entry of zeros stands for a block of zeros.
 */
import { numbersIn } from "./bytes.ts";
import { decrypt, encrypt, KEY_BYTES, randomBytes, SEAL_BYTES, subkey } from "./cipher.ts";
import { Damage } from "./errors.ts";
import { BLOCK, DEGREE } from "./layout.ts";
import type { Key } from "./superblock.ts";

export const ENTRY_BYTES = BLOCK / DEGREE;
const KEY_ID_AT = 4;
const SEAL_AT = 8;

/** A block in the tree. Level 0 is a leaf; a node has the address of the first leaf below it. */
export type Child = Readonly<{ entry: Uint8Array; level: number; address: number }>;

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24 | bytes[at + 1] << 16 | bytes[at + 2] << 8 | bytes[at + 3]) >>> 0;
}

/** The child's physical block, or 0 if it has none. */
export function placeOf({ entry }: Child): number {
  return wordAt(entry, 0);
}

export function setPlace({ entry }: Child, place: number): void {
  numbersIn(entry).setUint32(0, place);
}

export function keyIdOf({ entry }: Child): number {
  return wordAt(entry, KEY_ID_AT);
}

export function newKey(id: number): Key {
  return { id, secret: randomBytes(KEY_BYTES).toHex() };
}

/** Seals and opens the blocks of a tree, each bound to its vault, level, address and key. */
export class Sealer {
  /** How many blocks have been sealed. */
  count = 0;
  readonly #context: Uint8Array;
  readonly #numbers: DataView;
  #keys = new Map<number, Uint8Array>();
  #currentId = 0;

  constructor(private readonly vaultId: Uint8Array) {
    this.#context = new Uint8Array(12 + vaultId.length);
    this.#context.set(vaultId, 12);
    this.#numbers = numbersIn(this.#context);
  }

  /** Seals with the first key from now on, opens with any of them, and forgets all others. */
  useKeys(keys: readonly Key[]): void {
    for (const key of this.#keys.values()) key.fill(0);
    this.#keys = new Map(
      keys.map(({ id, secret }) => [id, subkey(Uint8Array.fromHex(secret), this.vaultId, "tree")]),
    );
    this.#currentId = keys[0]?.id;
  }

  /** Returns the ciphertext, and notes key and seal in the child's entry. */
  seal(child: Child, plain: Uint8Array): Uint8Array {
    this.count++;
    numbersIn(child.entry).setUint32(KEY_ID_AT, this.#currentId);
    const seal = child.entry.subarray(SEAL_AT, SEAL_AT + SEAL_BYTES);
    const key = this.#keys.get(this.#currentId)!;
    return encrypt(plain, { key, context: this.#contextOf(child), seal });
  }

  open(child: Child, sealed: Uint8Array): Uint8Array {
    const key = this.#keys.get(keyIdOf(child));
    const seal = child.entry.subarray(SEAL_AT, SEAL_AT + SEAL_BYTES);
    const plain = key && decrypt(sealed, { key, context: this.#contextOf(child), seal });
    if (plain) return plain;
    throw new Damage(`block ${placeOf(child)} of its image has been altered`);
  }

  #contextOf(child: Child): Uint8Array {
    this.#numbers.setUint32(0, child.level);
    this.#numbers.setUint32(4, child.address);
    this.#numbers.setUint32(8, keyIdOf(child));
    return this.#context;
  }
}
