/**
 * Sends sound, mutated and random frames to a session's door, on a socket of its own.
 * Alone: `deno run -A tests/fuzz/control_socket.ts [CONNECTIONS] [SEED]`.
 */
import assert from "node:assert/strict";
import { concatBytes } from "../../components/base/bytes.ts";
import { encodeFrame } from "../../components/core/session/channel.ts";
import { PROTOCOL_VERSION } from "../../components/core/session/protocol.ts";
import { type Opening, Reception } from "../../components/core/session/reception.ts";
import { close } from "../../terminal/os/libc.ts";
import { OS } from "../../terminal/os/platform.ts";
import { Poller } from "../../terminal/os/poller.ts";
import { openPty } from "../../terminal/os/pty.ts";
import { connect, listen, send } from "../../terminal/os/socket.ts";

const version = PROTOCOL_VERSION;
const SOUND: readonly Record<string, unknown>[] = [
  { type: "info" },
  { type: "input" },
  { type: "run", version, cwd: "/", words: ["windows"], window: "w", server: ["a"] },
  { type: "attach", version, env: { A: "b" }, settings: Array(OS.termios.size).fill(0) },
];
const ODD_VALUES = [null, 1, -1e99, "", "attach", true, [], [[]], [1], {}, { a: null }, undefined];

function assertUsable(opening: Opening): void {
  const texts = (values: readonly unknown[]) => values.every((value) => typeof value === "string");
  if (opening.type === "run") {
    assert.ok(
      texts([opening.cwd, opening.window ?? "", ...opening.words ?? [], ...opening.server ?? []]),
    );
  } else if (opening.type === "attach") {
    assert.ok(texts(Object.values(opening.env)));
    assert.equal(opening.settings.length, OS.termios.size);
    close(opening.tty);
  } else assert.ok(["info", "kill", "await_start"].includes(opening.type));
}

/** Rejects if the door throws or lets a malformed request in. Resolves to how many it let in. */
export async function fuzzControlSocket(seed: number, connections: number): Promise<number> {
  let state = seed | 0 || 1;
  const random = (below: number): number => {
    state = Math.imul(state, 1664525) + 1013904223 | 0;
    return (state >>> 8) % below;
  };
  const pick = <T>(from: readonly T[]): T => from[random(from.length)];
  const frame = (fdCount: number): Uint8Array => {
    const message = { ...pick(SOUND) };
    if (random(2)) message[pick(Object.keys(message))] = pick(ODD_VALUES);
    const bytes = encodeFrame(message as never, new Uint8Array(random(3) * 40), fdCount);
    while (random(3) === 0) bytes[random(random(2) ? 10 : bytes.length)] = random(256);
    if (random(8) === 0) return bytes.map(() => random(256));
    return random(8) === 0 ? bytes.subarray(0, 1 + random(bytes.length)) : bytes;
  };

  const folder = Deno.makeTempDirSync();
  const socket = `${folder}/socket`;
  const listener = listen(socket);
  const { master } = openPty({ width: 1, height: 1 });
  const errors: unknown[] = [];
  const poller = new Poller((error) => errors.push(error));
  let admitted = 0;
  const door: Reception = new Reception(listener, {
    poller,
    socket,
    onOpening(channel, opening): void {
      admitted++;
      assertUsable(opening);
      door.await(channel);
    },
  });
  for (let count = 1; count <= connections; count++) {
    const fd = connect(socket);
    for (let sends = 1 + random(3); sends > 0; sends--) {
      const fds = Array.from(
        { length: random(2) * random(4) },
        () => pick([master, master, listener]),
      );
      send(fd, concatBytes([frame(fds.length), ...random(2) ? [frame(0)] : []]), fds);
    }
    close(fd);
    if (count % 50 !== 0 && count < connections) continue;
    door.admit();
    // Every connection must be closed by the door, since its client has gone.
    while (door.channels.length > 0) await new Promise((resolve) => setTimeout(resolve));
  }
  door.shut();
  await poller.finished();
  [listener, master].forEach(close);
  Deno.removeSync(folder, { recursive: true });
  assert.deepEqual(errors, []);
  return admitted;
}

/** Lists the sockets and ptys that are open. The runtime opens and closes other kinds at will. */
function passedDescriptors(): string[] {
  return [...Deno.readDirSync("/proc/self/fd")].flatMap(({ name }) => {
    try {
      const target = Deno.readLinkSync(`/proc/self/fd/${name}`);
      return /^socket:|ptmx$/.test(target) ? [`${name} ${target}`] : [];
    } catch {
      // The listing's own descriptor is closed by now.
      return [];
    }
  });
}

if (import.meta.main) {
  const [connections = 100_000, seed = 1] = Deno.args.map(Number);
  // The runtime would open its socket pair for signals half a second from now.
  Deno.addSignalListener("SIGWINCH", () => {});
  const before = passedDescriptors();
  const admitted = await fuzzControlSocket(seed, connections);
  assert.deepEqual(passedDescriptors().filter((one) => !before.includes(one)), [], "left open");
  console.log(`control socket: ${connections} connections from seed ${seed}, ${admitted} requests`);
}
