/** The superblock: all that one commit consists of. */
import { createHash } from "../../base/cryptography.ts";
import { concatBytes, encodeText } from "../../base/bytes.ts";
import type { Anchor } from "./anchor.ts";
import { numbersIn } from "./bytes.ts";
import { decrypt, encrypt, SEAL_BYTES, type Sealing } from "./cipher.ts";
import { Damage } from "./errors.ts";
import { BLOCK, FORMAT_VERSION, type Layout, type Part } from "./layout.ts";

/** A block key. The secret is in hexadecimal. */
export type Key = Readonly<{ id: number; secret: string }>;

/** Work that takes several commits, and that goes on after a crash. */
export type Job =
  /** No data below the cursor has the previous key. */
  | Readonly<{ kind: "rekey"; previous: Key; cursor: number; moved: number }>
  /** The other slots of the ring still hold a key that was given up. */
  | Readonly<{ kind: "wipe" }>
  | Readonly<{ kind: "extend"; part: Part; blocks: number }>;

export interface Superblock {
  /** Counts commits. It also says which slot of the ring this is in. */
  readonly generation: number;
  readonly layout: Layout;
  /** The entry of the tree's top node, in hexadecimal. */
  readonly root: string;
  /** How many blocks of data and catalog the tree holds. */
  readonly leaves: number;
  /** The key of all that is written now, and how many blocks it has sealed. */
  readonly key: Key;
  readonly writes: number;
  readonly job?: Job;
}

const MAGIC = encodeText("nitwmimg");
/** The magic, the version and the vault's id are in the clear. The seal follows them. */
const SEAL_AT = 28;
const BODY_AT = SEAL_AT + SEAL_BYTES;

function sealingOf(block: Uint8Array, anchor: Anchor): Sealing {
  const [context, seal] = [block.subarray(0, SEAL_AT), block.subarray(SEAL_AT, BODY_AT)];
  return { key: anchor.superblockKey, context, seal };
}

/** Returns the hash by which the anchor names a superblock. */
export function hashOf(block: Uint8Array): Uint8Array {
  return createHash("sha256").update(block).digest();
}

export function encodeSuperblock(superblock: Superblock, anchor: Anchor): Uint8Array {
  const head = new Uint8Array(BODY_AT);
  head.set(MAGIC);
  numbersIn(head).setUint32(MAGIC.length, FORMAT_VERSION);
  head.set(anchor.vaultId, MAGIC.length + 4);
  const body = encodeText(JSON.stringify(superblock).padEnd(BLOCK - BODY_AT));
  const sealed = encrypt(body, sealingOf(head, anchor));
  body.fill(0);
  return concatBytes([head, sealed]);
}

export function decodeSuperblock(block: Uint8Array, anchor: Anchor): Superblock {
  const body = decrypt(block.subarray(BODY_AT), sealingOf(block, anchor));
  if (!body) throw new Damage("its superblock has been altered");
  const superblock = JSON.parse(new TextDecoder().decode(body));
  body.fill(0);
  return superblock;
}
