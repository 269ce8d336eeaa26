/** The trust anchor: the master key under the passphrase, and the name of the live superblock. */
import { Buffer, createHmac, timingSafeEqual } from "../../base/cryptography.ts";
import { concatBytes, encodeText } from "../../base/bytes.ts";
import { numbersIn } from "./bytes.ts";
import { decrypt, encrypt, KEY_BYTES, randomBytes, SEAL_BYTES, subkey } from "./cipher.ts";
import { Damage, VaultError, WrongPassphrase } from "./errors.ts";
import { FORMAT_VERSION } from "./layout.ts";

/** Where an anchor is kept. */
export interface AnchorStore {
  read(): Promise<Uint8Array>;
  /** Replaces the anchor atomically. After a power cut the old one may be back, until `sync`. */
  replace(bytes: Uint8Array): Promise<void>;
  sync(): Promise<void>;
}

/** What a guess at the passphrase costs in Argon2id. */
export type Cost = Readonly<{ memoryKiB: number; passes: number }>;

/** The second recommendation of RFC 9106, in one lane. */
const DEFAULT_COST: Cost = { memoryKiB: 65_536, passes: 3 };
/** The cost is read before it can be authenticated, so it must not be able to hang the reader. */
const MOST_COST: Cost = { memoryKiB: 1 << 20, passes: 16 };

const MAGIC = encodeText("nitwmkey");
/** Where each field begins. */
const AT = {
  version: 8,
  memory: 12,
  passes: 16,
  id: 20,
  salt: 36,
  seal: 52,
  master: 52 + SEAL_BYTES,
  superblock: 112,
  mac: 144,
  end: 176,
} as const;

/** Deno derives the key on another thread, so the event loop goes on. */
async function wrappingKey(passphrase: string, head: Uint8Array): Promise<Uint8Array> {
  const memory = numbersIn(head).getUint32(AT.memory);
  const passes = numbersIn(head).getUint32(AT.passes);
  if (memory < 8 || memory > MOST_COST.memoryKiB || passes < 1 || passes > MOST_COST.passes) {
    throw new Damage("the trust anchor asks for an impossible key derivation");
  }
  // Keyboards differ in whether they send an accent as part of its letter.
  const secret = new Uint8Array(encodeText(passphrase.normalize("NFC")));
  const format = "raw-secret" as "raw";
  const key = await crypto.subtle.importKey(format, secret, "Argon2id", false, ["deriveBits"]);
  secret.fill(0);
  const nonce = head.slice(AT.salt, AT.seal);
  const argon = { name: "Argon2id", nonce, memory, passes, parallelism: 1 };
  return new Uint8Array(await crypto.subtle.deriveBits(argon, key, KEY_BYTES * 8));
}

/** An opened anchor. It hands out keys derived from the master key, never that itself. */
export class Anchor {
  /** The part that no commit changes, up to the wrapped master key. */
  readonly #head: Uint8Array;
  readonly #macKey: Uint8Array;
  readonly vaultId: Uint8Array;
  readonly superblockKey: Uint8Array;

  private constructor(head: Uint8Array, master: Uint8Array) {
    this.#head = head;
    this.vaultId = head.slice(AT.id, AT.salt);
    this.#macKey = subkey(master, this.vaultId, "anchor");
    this.superblockKey = subkey(master, this.vaultId, "superblock");
    master.fill(0);
  }

  /** Makes an anchor with a new master key, for a new vault unless `vaultId` is given. */
  static async create(
    passphrase: string,
    cost: Cost = DEFAULT_COST,
    vaultId: Uint8Array = randomBytes(AT.salt - AT.id),
  ): Promise<Anchor> {
    const head = new Uint8Array(AT.superblock);
    head.set(MAGIC);
    numbersIn(head).setUint32(AT.version, FORMAT_VERSION);
    numbersIn(head).setUint32(AT.memory, cost.memoryKiB);
    numbersIn(head).setUint32(AT.passes, cost.passes);
    head.set(vaultId, AT.id);
    head.set(randomBytes(AT.seal - AT.salt), AT.salt);
    const master = randomBytes(KEY_BYTES);
    const key = await wrappingKey(passphrase, head);
    const seal = head.subarray(AT.seal, AT.master);
    head.set(encrypt(master, { key, context: head.subarray(0, AT.seal), seal }), AT.master);
    key.fill(0);
    return new Anchor(head, master);
  }

  /** Returns the anchor that `bytes` hold, and the SHA-256 of the live superblock. */
  static async open(bytes: Uint8Array, passphrase: string): Promise<[Anchor, Uint8Array]> {
    if (bytes.length < AT.memory || Buffer.compare(bytes.subarray(0, AT.version), MAGIC)) {
      throw new Damage("its trust anchor is some other file");
    }
    const version = numbersIn(bytes).getUint32(AT.version);
    if (version !== FORMAT_VERSION) {
      throw new VaultError(
        `the vault has format ${version} and this nitwm reads ${FORMAT_VERSION}, use a newer one`,
      );
    }
    if (bytes.length !== AT.end) throw new Damage("its trust anchor has the wrong length");
    const head = bytes.slice(0, AT.superblock);
    const key = await wrappingKey(passphrase, head);
    const [context, seal] = [head.subarray(0, AT.seal), head.subarray(AT.seal, AT.master)];
    const master = decrypt(head.subarray(AT.master), { key, context, seal });
    key.fill(0);
    if (!master) throw new WrongPassphrase();
    const anchor = new Anchor(head, master);
    const superblock = bytes.slice(AT.superblock, AT.mac);
    if (timingSafeEqual(anchor.naming(superblock), bytes)) return [anchor, superblock];
    throw new Damage("its trust anchor has been altered");
  }

  /** Returns the bytes of the anchor that makes the superblock with this hash the live one. */
  naming(superblock: Uint8Array): Uint8Array {
    const body = concatBytes([this.#head, superblock]);
    return concatBytes([body, createHmac("sha256", this.#macKey).update(body).digest()]);
  }

  forget(): void {
    this.#macKey.fill(0);
    this.superblockKey.fill(0);
  }
}
