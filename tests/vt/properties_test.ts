import assert from "node:assert/strict";
import { BadSnapshot, Emulator, type Snapshot } from "../../terminal/vt/emulator.ts";
import { fuzzEmulator } from "../fuzz/emulator.ts";
import { allRows, assertSound, describe, logicalLines, Probe } from "./probe.ts";
import { anyOutput, flood, FLOODS, Random } from "./workloads.ts";

function eachSeed(count: number, check: (random: Random) => void): void {
  for (let seed = 1; seed <= count; seed++) {
    try {
      check(new Random(seed));
    } catch (cause) {
      throw new Error(`Failed with seed ${seed}`, { cause });
    }
  }
}

function writeInPieces(emulator: Emulator, bytes: Uint8Array, size: () => number): void {
  for (let at = 0; at < bytes.length;) emulator.write(bytes.subarray(at, at += size()));
}

/** Returns a snapshot as another process would find it. */
function stored(emulator: Emulator, history = true): Required<Snapshot> {
  const { json, blobs } = emulator.snapshot({ history });
  return { json: JSON.parse(JSON.stringify(json)), blobs: blobs.map((blob) => blob.slice()) };
}

Deno.test("output cut at any byte gives the same screen, history and replies", () => {
  eachSeed(150, (random) => {
    const bytes = anyOutput(random, 400, random.pick([0, 10, 200]));
    const width = random.between(2, 30), height = random.between(1, 8);
    const [whole, ...cut] = [() => bytes.length, () => 1, () => random.between(1, 9)].map(
      (size) => {
        const probe = new Probe(width, height, { historyLimit: 100 });
        writeInPieces(probe, bytes, size);
        return [...describe(probe), probe.ask()];
      },
    );
    for (const other of cut) assert.deepEqual(other, whole);
  });
});

Deno.test("a flood leaves what a byte-by-byte feed leaves", () => {
  for (const kind of FLOODS) {
    const bytes = flood(kind, 60_000);
    for (const [width, height] of [[198, 47], [37, 9]]) {
      const [fast, slow] = [4095, 1].map((size) => {
        const probe = new Probe(width, height, { historyLimit: 300 });
        writeInPieces(probe, bytes, () => size);
        return describe(probe);
      });
      assert.deepEqual(fast, slow, kind);
    }
  }
});

Deno.test("bad UTF-8 gives the replacement characters that the standard decoder gives", () => {
  const samples = [
    0x41,
    0x80,
    0x8f,
    0x90,
    0xa1,
    0xbf,
    0xc0,
    0xc3,
    0xe0,
    0xe4,
    0xf0,
    0xf4,
    0xf5,
    0xff,
  ];
  eachSeed(300, (random) => {
    const bytes = Uint8Array.of(
      0x41,
      ...Array.from({ length: 12 }, () => random.pick(samples)),
      0xed,
      0xa0,
      0x80,
    );
    const probe = new Probe(80, 1);
    probe.write(bytes);
    assert.equal(probe.lines[0], new TextDecoder().decode(bytes));
  });
});

Deno.test("rows read the same in the history as they did on the screen", () => {
  eachSeed(100, (random) => {
    const probe = new Probe(random.between(2, 60), 6);
    probe.write(anyOutput(random, 200));
    probe.print("\x18\x1b[?47l\x1b[!p").clearHistory();
    const before = describe(probe).slice(0, 6);
    assert.deepEqual(describe(probe.print("\x1b[6S")).slice(0, 6), before);
    assertSound(probe, 6);
  });
});

Deno.test("no sequence of resizes changes a line, or the character under an anchor", () => {
  const words = [
    "word ",
    "x",
    "日本語",
    "e\u0301",
    "👩\u200d🔬",
    "  ",
    "\x1b[31m",
    "\x1b[m",
    ".\r\n",
    ".\r\n",
  ];
  eachSeed(150, (random) => {
    const probe = new Probe(random.between(2, 30), random.between(1, 9));
    let text = "";
    const print = (more: string): void => {
      text += more;
      probe.print(more);
    };
    const some = (): string => random.text(random.between(0, 40), () => random.pick(words));
    print(some());
    print("@");
    const anchor = {
      row: probe.position.row,
      x: probe.lines[probe.cursor!.y] === "" ? 0 : probe.position.x,
    };
    const cells = new Uint32Array(4);
    const glyphAt = (): number => (probe.copyCells(anchor.row, anchor.x, 1, cells, 0), cells[0]);
    if (glyphAt() !== 0x40) anchor.x--;
    for (let i = 0; i < 12; i++) {
      if (random.between(0, 1)) print(some() + ".");
      probe.resize(random.pick([probe.width, random.between(1, 30)]), random.between(1, 9), {
        anchors: [anchor],
      });
      assert.equal(glyphAt(), 0x40);
    }
    assert.deepEqual(logicalLines(probe), text.replace(/\x1b\[\d*m/g, "").trimEnd().split("\r\n"));
    assertSound(probe, Infinity);
  });
});

Deno.test("wrapping anew gives the rows that printing at that width gives", () => {
  for (const kind of ["sgr", "unicode"] as const) {
    // Spaces at the end of a line are not kept, so they would not wrap.
    const text = new TextDecoder().decode(flood(kind, 20_000)).replaceAll(" \x1b[0m", "\x1b[0m");
    const bytes = new TextEncoder().encode(text);
    const resized = new Probe(61, 10);
    resized.write(bytes);
    for (const width of [7, 198, 2, 40]) {
      const fresh = new Probe(width, 10, { historyLimit: 100_000 });
      fresh.write(bytes);
      resized.resize(width, 10);
      assert.deepEqual(describe(resized), describe(fresh), `${kind} at ${width}`);
    }
  }
});

Deno.test("every row whose cells change is reported dirty", () => {
  eachSeed(20, (random) => {
    const probe = new Probe(12, 5);
    const read = (): string[] =>
      allRows(probe).slice(-5).map((row) => {
        const cells = new Uint32Array(48);
        probe.copyCells(row, 0, 12, cells, 0);
        return cells.join();
      });
    for (let i = 0; i < 400; i++) {
      const before = read();
      probe.takeDirty();
      probe.write(anyOutput(random, 1));
      const { top = 0, bottom = 0 } = probe.takeDirty() ?? {};
      for (const [y, row] of read().entries()) {
        if (y < top || y >= bottom) assert.equal(row, before[y]);
      }
    }
  });
});

Deno.test("a restored terminal goes on exactly as the original, from any byte", () => {
  eachSeed(300, (random) => {
    const original = new Probe(random.between(2, 30), random.between(1, 8));
    original.write(anyOutput(random, 100));
    if (random.between(0, 1)) original.resize(random.between(2, 30), random.between(1, 8));
    const bytes = anyOutput(random, 150, random.pick([0, 40]));
    const cut = random.between(0, bytes.length);
    original.write(bytes.subarray(0, cut));
    original.ask();
    let replies = "";
    const restored = Emulator.restore(stored(original), {
      events: { reply: (text) => replies += text },
    });
    assert.equal(restored.topRow, original.topRow);
    assert.deepEqual(describe(restored), describe(original));
    for (const emulator of [original, restored]) emulator.write(bytes.subarray(cut));
    assert.deepEqual(describe(restored), describe(original));
    assert.equal(replies, original.ask());
  });
});

Deno.test("a snapshot lends the history's memory, or leaves the history out", () => {
  const probe = new Probe(20, 3).print("line\r\n".repeat(9));
  assert.equal(probe.snapshot().blobs.at(-1)!.buffer, probe.snapshot().blobs.at(-1)!.buffer);
  const bare = Emulator.restore(stored(probe, false));
  assert.equal(bare.firstRow, bare.topRow);
  assert.deepEqual(describe(bare), describe(probe).slice(7));
});

Deno.test("a snapshot with clusters and links is valid in another process", async () => {
  const probe = new Probe(20, 2).print(
    "\x1b]8;;http://a/b\x07\x1b[58:5:9m👩\u200d🔬e\u0301\r\n".repeat(4),
  );
  const { json, blobs } = stored(probe);
  const script = `
    import { Emulator } from "${import.meta.resolve("../../terminal/vt/emulator.ts")}";
    import { describe } from "${import.meta.resolve("./probe.ts")}";
    const blobs = ${JSON.stringify(blobs.map((blob) => [...blob]))}.map((b) => Uint8Array.from(b));
    console.log(JSON.stringify(describe(Emulator.restore({ json: ${
    JSON.stringify(json)
  }, blobs }))));`;
  const cwd = new URL("../../", import.meta.url);
  const { stdout } = await new Deno.Command(Deno.execPath(), { args: ["eval", script], cwd })
    .output();
  assert.deepEqual(JSON.parse(new TextDecoder().decode(stdout)), describe(probe));
});

function damage(random: Random, value: unknown): void {
  const fields = value as Record<string, unknown>;
  const key = random.pick(Object.keys(fields));
  const inner = fields[key];
  if (typeof inner === "object" && inner !== null && random.between(0, 4) > 0) {
    damage(random, inner);
  } else fields[key] = random.pick([undefined, null, -1, 0, 1, 3, 1.5, 1e9, "\x1b", [], {}, true]);
}

Deno.test("a damaged snapshot is refused, or gives a sound terminal", () => {
  let refused = 0;
  eachSeed(1000, (random) => {
    const probe = new Probe(12, 4);
    probe.write(anyOutput(random, 100));
    const snapshot = stored(probe);
    const blob = random.pick(snapshot.blobs.filter((blob) => blob.length > 0));
    if (random.between(0, 1)) damage(random, snapshot.json);
    else blob[random.between(0, blob.length - 1)] = random.between(0, 255);
    let restored: Emulator;
    try {
      restored = Emulator.restore(snapshot);
    } catch (error) {
      if (!(error instanceof BadSnapshot)) throw error;
      return void refused++;
    }
    assertSound(restored, 20);
    restored.write(anyOutput(random, 50));
    restored.resize(7, 9);
    assertSound(restored, 20);
  });
  assert.ok(refused > 400);
  assert.throws(() => Emulator.restore({ json: { version: 2 } }), /another version/);
  assert.throws(() => Emulator.restore({ json: null }), BadSnapshot);
  assert.throws(() => Emulator.restore({ json: stored(new Probe(9, 9)).json }), BadSnapshot);
});

Deno.test("random and mutated output with resizes breaks nothing", () => fuzzEmulator(1, 500_000));
