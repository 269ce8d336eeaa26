import assert from "node:assert/strict";
import { createMemoryFile, readMemoryFile, tryLock } from "../../terminal/os/file.ts";
import { close, userId } from "../../terminal/os/libc.ts";
import { Outbox } from "../../terminal/os/outbox.ts";
import { Poller } from "../../terminal/os/poller.ts";
import {
  accept,
  connect,
  listen,
  peerOf,
  receive,
  send,
  socketPair,
} from "../../terminal/os/socket.ts";
import { eventually, scratchFolder } from "../support/script.ts";

Deno.test("a descriptor crosses a socket whose path is longer than an address", () => {
  using folder = scratchFolder();
  const deep = `${folder.path}/${"d".repeat(200)}`;
  Deno.mkdirSync(deep);
  const listener = listen(`${deep}/s`);
  const near = connect(`${deep}/s`);
  const far = accept(listener);
  assert.deepEqual(peerOf(far), { pid: Deno.pid, uid: userId() });
  const file = createMemoryFile([Uint8Array.of(1, 2), new Uint8Array(), Uint8Array.of(3)]);
  assert.equal(send(near, Uint8Array.of(9), [file]), 1);
  close(file);
  const fds: number[] = [];
  assert.equal(receive(far, new Uint8Array(4), fds), 1);
  assert.deepEqual(readMemoryFile(fds[0]), Uint8Array.of(1, 2, 3));
  [listener, near, far, ...fds].forEach(close);
});

Deno.test("a lock has one holder at a time", async () => {
  using folder = scratchFolder();
  const first = tryLock(folder.path)!;
  assert.equal(tryLock(folder.path), undefined);
  close(first);
  close(await eventually(() => tryLock(folder.path)!));
});

Deno.test("an outbox keeps order, and refuses whole what is past its limit", async () => {
  const poller = new Poller();
  const [near, far] = socketPair();
  const sent = Uint8Array.from({ length: 3 << 20 }, (_, at) => at % 251);
  const got = new Uint8Array(sent.length + 1);
  let length = 0;
  const writer = poller.watch(near, { onReadable() {}, onWritable: () => outbox.flush() });
  const reader = poller.watch(far, {
    onReadable: () => length += Math.max(0, receive(far, got.subarray(length), [])),
  });
  const outbox = new Outbox(near, writer, sent.length);
  for (let at = 0; at < sent.length; at += 1 << 16) {
    assert.ok(outbox.write(sent.subarray(at, at + (1 << 16))));
  }
  assert.ok(!outbox.write(sent));
  await eventually(() => outbox.pending === 0 && length >= sent.length);
  assert.deepEqual(got.subarray(0, length), sent);
  for (const watch of [writer, reader]) watch[Symbol.dispose]();
  await poller.finished();
  [near, far].forEach(close);
});

Deno.test("a handler that throws does not stop the loop", async () => {
  const errors: unknown[] = [];
  const poller = new Poller((error) => errors.push(error));
  const [near, far] = socketPair();
  const watch = poller.watch(far, {
    onReadable(): void {
      receive(far, new Uint8Array(1), []);
      throw new Error("oops");
    },
  });
  send(near, Uint8Array.of(1, 2));
  await eventually(() => errors.length === 2);
  watch[Symbol.dispose]();
  await poller.finished();
  [near, far].forEach(close);
});
