/** The vault against its raw cipher. */
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { Home } from "../components/file_vault/home.ts";
import { planLayout } from "../components/file_vault/sizes.ts";
import { BLOCK, type Layout } from "../components/file_vault/tresor/layout.ts";
import { Table } from "./support/table.ts";
import { milliseconds, percentile, stalls } from "./support/timing.ts";

const MIB = 256;
const chunk = randomBytes(1 << 20);
const ask = (): string => "blue-heron";

/** In MB/s, for work on `MIB` MiB. */
async function speed(work: () => unknown): Promise<number> {
  return MIB * 2 ** 20 / 1000 / await milliseconds(work);
}

/** One cipher object for each 4 KiB block, with no associated data and no I/O. */
async function rawSpeeds(): Promise<{ seal: number; open: number }> {
  const [key, nonce, plain] = [randomBytes(32), randomBytes(12), chunk.subarray(0, BLOCK)];
  const options = { authTagLength: 16 };
  const repeated = (job: () => void) => (): void => {
    for (let i = 0; i < MIB * 256; i++) job();
  };
  let [sealed, tag] = [plain, plain];
  const seal = await speed(repeated(() => {
    const cipher = createCipheriv("chacha20-poly1305", key, nonce, options);
    sealed = cipher.update(plain);
    cipher.final();
    tag = cipher.getAuthTag();
  }));
  const open = await speed(repeated(() => {
    const cipher = createDecipheriv("chacha20-poly1305", key, nonce, options).setAuthTag(tag);
    cipher.update(sealed);
    cipher.final();
  }));
  return { seal, open };
}

/** How many bytes this process has read so far. */
function bytesRead(): number {
  return Number(/rchar: (\d+)/.exec(Deno.readTextFileSync("/proc/self/io"))![1]);
}

const table = new Table("A 1 GiB vault");

function show(name: string, value: number, unit: string): void {
  table.add(`${name}, ${unit}`, "", value);
}

const dir = Deno.makeTempDirSync({ prefix: "nitwm-bench-" });
try {
  const home = new Home({ dir });
  const raw = await rawSpeeds();
  show("raw cipher, seal", raw.seal, "MB/s");
  show("raw cipher, open", raw.open, "MB/s");
  const share = (part: number): string => `MB/s (${Math.round(part * 100)}% of raw)`;

  let vault = await home.create(planLayout(1 << 30) as Layout, ask);
  const content = ReadableStream.from(Array<Uint8Array>(MIB).fill(chunk));
  const write = await speed(() => vault.use((files) => files.write("/large", content)));
  show(`write ${MIB} MiB and commit`, write, share(write / raw.seal));
  await vault[Symbol.asyncDispose]();

  const before = bytesRead();
  let opening = 0;
  const [unlockStall] = await stalls(async () => {
    opening = await milliseconds(async () => vault = await home.open(ask, true));
  });
  show("unlock the 1 GiB vault", opening, `ms, reading ${bytesRead() - before >> 10} KiB`);
  show("longest stall while unlocking", unlockStall, "ms");

  const read = await speed(() =>
    vault.use(async (files) => {
      for await (const _ of files.read(files.catalog.file("/large")));
    })
  );
  show(`read ${MIB} MiB`, read, share(read / raw.open));
  const save = (): Promise<void> => vault.use((files) => files.write("/a", chunk.subarray(0, 99)));
  show("save a small file", await milliseconds(save), "ms");

  let rekey = 0;
  const gaps = await stalls(async () => rekey = await speed(() => vault.rekey()));
  show("rekey", rekey, "MB/s");
  show("longest stall during the rekey", gaps[0], "ms");
  show("99th percentile of its stalls", percentile(gaps, 0.99), "ms");
  await vault[Symbol.asyncDispose]();
  table.print();
} finally {
  Deno.removeSync(dir, { recursive: true });
}
