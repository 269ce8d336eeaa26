/** ChaCha20-Poly1305 with a fresh random nonce for every write, and HKDF. */
import {
  createCipheriv,
  createDecipheriv,
  hkdfSync,
  randomFillSync,
} from "../../base/cryptography.ts";

export const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;
/** A seal is the nonce and then the tag of one ciphertext, and so pins exactly that. */
export const SEAL_BYTES = NONCE_BYTES + TAG_BYTES;

const CIPHER = "chacha20-poly1305";
const OPTIONS = { authTagLength: TAG_BYTES };

/** Nonces are drawn many at a time, since a call costs as much as sealing a block. */
const nonces = new Uint8Array(NONCE_BYTES * 1024);
let noncesUsed = nonces.length;

export function randomBytes(length: number): Uint8Array {
  return randomFillSync(new Uint8Array(length));
}

/** Derives the key for one purpose in one vault. */
export function subkey(secret: Uint8Array, vaultId: Uint8Array, purpose: string): Uint8Array {
  return new Uint8Array(hkdfSync("sha256", secret, vaultId, `nitwm vault ${purpose}`, KEY_BYTES));
}

/** What a ciphertext is made with, or must have been. */
export interface Sealing {
  readonly key: Uint8Array;
  /** The associated data: what the text is, and where it belongs. */
  readonly context: Uint8Array;
  readonly seal: Uint8Array;
}

/** Returns the ciphertext, and fills `seal` in. */
export function encrypt(plain: Uint8Array, { key, context, seal }: Sealing): Uint8Array {
  if (noncesUsed === nonces.length) {
    randomFillSync(nonces);
    noncesUsed = 0;
  }
  const nonce = nonces.subarray(noncesUsed, noncesUsed += NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonce, OPTIONS);
  cipher.setAAD(context, { plaintextLength: plain.length });
  const sealed = cipher.update(plain);
  cipher.final();
  seal.set(nonce);
  seal.set(cipher.getAuthTag(), NONCE_BYTES);
  return sealed;
}

/** Returns the plain text, or nothing unless it is authentic. */
export function decrypt(
  sealed: Uint8Array,
  { key, context, seal }: Sealing,
): Uint8Array | undefined {
  const cipher = createDecipheriv(CIPHER, key, seal.subarray(0, NONCE_BYTES), OPTIONS);
  cipher.setAAD(context, { plaintextLength: sealed.length });
  cipher.setAuthTag(seal.subarray(NONCE_BYTES, SEAL_BYTES));
  const plain = cipher.update(sealed);
  try {
    cipher.final();
  } catch {
    return undefined;
  }
  return plain;
}
