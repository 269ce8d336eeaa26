import assert from "node:assert/strict";
import { concatBytes, encodeText } from "../../components/base/bytes.ts";
import { GrowingFile } from "../../components/core/session/growing_file.ts";
import { readMemoryFile } from "../../terminal/os/file.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { anyOutput, flood, Random } from "../vt/workloads.ts";
import { PlayedKeeper } from "./played_keeper.ts";

function windowWith(keeper: PlayedKeeper, historyLimit: number) {
  const emulator = new Emulator({ width: 60, height: 10, historyLimit });
  const file = new GrowingFile(keeper, "window");
  /** Saves, checks what the next server would read, and returns the size of the file. */
  const save = () => {
    const { blobs } = emulator.snapshot();
    file.write(blobs);
    assert.deepEqual(new GrowingFile(keeper, "window").read(), concatBytes(blobs));
    return readMemoryFile(keeper.held.get("window")!.fds[0]).length;
  };
  return { emulator, save };
}

Deno.test("a checkpoint after one line adds little to a long history", () => {
  using keeper = new PlayedKeeper();
  const { emulator, save } = windowWith(keeper, 10_000);
  emulator.write(flood("ascii", 700_000));
  const before = save();
  emulator.write(flood("ascii", 1));
  const added = save() - before;
  assert.ok(added > 0 && added < before / 10, `${added} bytes were added to ${before}`);
});

Deno.test("checkpoints are exact and bounded through any output and resizing", () => {
  using keeper = new PlayedKeeper();
  const { emulator, save } = windowWith(keeper, 4000);
  const random = new Random(7);
  emulator.write(flood("ascii", 300_000));
  for (let step = 0; step < 200; step++) {
    const kind = random.between(0, 3);
    if (kind === 0) emulator.resize(random.between(20, 90), random.between(2, 200));
    else if (kind === 1) emulator.write(anyOutput(random, 20));
    else {emulator.write(
        concatBytes([encodeText("\x1bc"), flood("ascii", random.between(1, 30_000))]),
      );}
    assert.ok(save() <= 1.5 * concatBytes(emulator.snapshot().blobs).length);
  }
});

Deno.test("a change within the newest row of history is saved", () => {
  using keeper = new PlayedKeeper();
  const { emulator, save } = windowWith(keeper, 10_000);
  emulator.write(concatBytes([flood("ascii", 200_000), encodeText("x".repeat(700))]));
  save();
  // Inserting a line at the top ends the line that ran on from the history.
  emulator.write(encodeText("\x1b[H\x1b[L"));
  assert.equal(emulator.isWrapped(emulator.topRow - 1), false);
  save();
});
