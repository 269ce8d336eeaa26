/** Reads and writes whole texts. */
import { giveWay } from "../../base/clock.ts";
import { createHash } from "../../base/cryptography.ts";
import { concatBytes, encodeText } from "../../base/bytes.ts";
import { fileError, unless } from "../../base/files/errors.ts";
import type { FileSystem } from "../../base/sessions/file_system.ts";
import type { Rope } from "../text/rope.ts";

const LARGEST_FILE_MIB = 128;
const LARGEST_FILE = LARGEST_FILE_MIB << 20;
/** Other windows get a turn after so many bytes are hashed, or pieces of a text encoded. */
const BYTES_A_TURN = 4 << 20;
const PIECES_A_TURN = 256;

/** A file as it was read. Only its digest tells whether it has changed: size and time may not. */
export type Stored = Readonly<{ bytes: Uint8Array; digest: string; writeable: boolean }>;

export async function digestOf(bytes: Uint8Array): Promise<string> {
  const hash = createHash("sha256");
  for (let at = 0; at < bytes.length; at += BYTES_A_TURN) {
    if (at > 0) await giveWay();
    hash.update(bytes.subarray(at, at + BYTES_A_TURN));
  }
  return hash.digest("hex");
}

/** Resolves to nothing if there is no such file. Rejects with a `FileError` if it is no text's. */
export async function readStored(files: FileSystem, path: string): Promise<Stored | undefined> {
  const status = await unless("Lookup_failed", files.status(path));
  if (!status) return;
  const refusal = (cause: string): Error => fileError("Unavailable", path, cause);
  if (status.type === "directory") throw refusal('it is a folder, open it with "files"');
  if (status.type !== "file") throw refusal("it is a device, FIFO or socket, name a regular file");
  const tooLarge =
    `it is larger than the limit of ${LARGEST_FILE_MIB} MiB, use a pager or split it`;
  if (status.size > LARGEST_FILE) throw refusal(tooLarge);
  const bytes = await unless("Lookup_failed", files.read(path, 0, LARGEST_FILE + 1));
  if (bytes && bytes.length > LARGEST_FILE) throw refusal(tooLarge);
  return bytes && { bytes, digest: await digestOf(bytes), writeable: status.writeable };
}

export async function bytesOf(text: Rope): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for (const piece of text.pieces) {
    if (parts.push(encodeText(piece.text)) % PIECES_A_TURN === 0) await giveWay();
  }
  return concatBytes(parts);
}
