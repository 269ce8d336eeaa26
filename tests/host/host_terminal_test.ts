import assert from "node:assert/strict";
import { encodeText } from "../../components/base/bytes.ts";
import { rgb } from "../../terminal/cells/cell.ts";
import {
  BELL_GAP_MS,
  MAX_COPY_BYTES,
  NOTIFICATION_GAP_MS,
  PROBE_MS,
} from "../../terminal/host/host_terminal.ts";
import { MODIFY_OTHER_KEYS } from "../../terminal/host/start_sequence.ts";
import { copyToSystem } from "../../terminal/host/system_clipboard.ts";
import { Canvas, Drawing } from "./drawing.ts";

const SIZE = { width: 10, height: 2 };

function started(env = {}): Drawing {
  const drawing = new Drawing(SIZE, env);
  drawing.take();
  return drawing;
}

Deno.test("the first frame needs no reply, and is drawn again once replies allow better", () => {
  const drawing = started({ COLORTERM: undefined });
  const canvas = new Canvas(SIZE.width, SIZE.height);
  canvas.text(0, 0, "a", { fg: rgb(255, 0, 0) });
  assert.match(drawing.draw(canvas), /38;5;196ma/);
  drawing.answer(
    "\x1b[?31u\x1bP1$r0;4:3;48:2::1:2:3m\x1b\\\x1b]10;rgb:ffff/8080/0000\x1b\\" +
      "\x1b]11;rgb:1/2/3\x07\x1b]4;1;rgb:aa/00/00\x07\x1b[6;17;8t",
  );
  assert.equal(drawing.take().match(/38;2;255;0;0ma/g)?.length, 1);
  assert.equal(drawing.infos.length, 2);
  assert.deepEqual(drawing.infos[1], {
    unicode: true,
    colors: 1 << 24,
    foreground: 0xff8000,
    background: 0x112233,
    palette: [undefined, 0xaa0000, ...Array(14).fill(undefined)],
    cellPixels: { width: 8, height: 17 },
  });
  assert.ok(drawing.host.capabilities.styledUnderlines);
});

Deno.test("modifyOtherKeys is asked for once, and only without the kitty protocol", () => {
  assert.equal(started().answer().answer().take(), MODIFY_OTHER_KEYS);
  assert.equal(started().answer("\x1b[?31u").take(), "");
  const silent = started();
  silent.clock.advance(PROBE_MS);
  assert.equal(silent.take(), MODIFY_OTHER_KEYS);
  silent.host.feed(encodeText("\x1b]11;rgb:00/00/01\x07"));
  assert.equal(silent.infos.at(-1)?.background, 1);
});

Deno.test("cluster widths are switched on and back only where they were off", () => {
  for (const [state, expected] of [[2, ["h", "l"]], [1, []], [0, []]] as const) {
    const drawing = started().answer(`\x1b[?2027;${state}$y`);
    drawing.host.stop();
    assert.deepEqual(drawing.take().match(/(?<=2027)./g) ?? [], expected);
  }
});

Deno.test("titles and notifications stay text, and bells and notifications are spaced out", () => {
  const drawing = started();
  const { host, clock } = drawing;
  for (let i = 0; i < 9; i++) {
    host.setTitle("a\x07\x1b]52;c;x\u009cé");
    host.bell();
    host.notify("4;1\x1b\\done");
  }
  assert.equal(drawing.take(), "\x1b]2;a]52;c;xé\x07\x07" + "\x1b]9; 4;1\\done\x07".repeat(5));
  clock.advance(Math.max(BELL_GAP_MS, NOTIFICATION_GAP_MS));
  drawing.answer("\x1bP>|kitty(0.40.0)\x1b\\").take();
  host.bell();
  host.notify("done");
  assert.equal(drawing.take(), "\x07\x1b]99;;done\x1b\\");
});

Deno.test("a copy goes out as OSC 52, and is not claimed where that is known to fail", () => {
  const drawing = started();
  assert.equal(drawing.host.copy("é"), true);
  assert.equal(drawing.host.copy("x".repeat(MAX_COPY_BYTES + 1)), false);
  assert.equal(drawing.take(), "\x1b]52;c;w6k=\x07");
  assert.equal(started({ VTE_VERSION: "7600" }).host.copy("x"), false);
  const console = started({ TERM: "linux" });
  assert.equal(console.host.copy("x"), false);
  assert.equal(console.take(), "");
});

Deno.test("the system's clipboard is reached by the first program that fits and works", async () => {
  const folder = Deno.makeTempDirSync();
  try {
    const install = (name: string, script: string): void =>
      Deno.writeTextFileSync(`${folder}/${name}`, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    install("wl-copy", "exit 1");
    install("xclip", `/bin/cat > "${folder}/$DISPLAY"`);
    install("clip.exe", "exec /bin/sleep 600");
    const text = "$(touch x); é\n".repeat(20_000);
    assert.equal(await copyToSystem(text, { PATH: folder }), undefined);
    const desktop = { PATH: folder, WAYLAND_DISPLAY: "none", DISPLAY: "copied" };
    assert.equal(await copyToSystem(text, desktop, 30_000), "xclip");
    assert.equal(Deno.readTextFileSync(`${folder}/copied`), text);
    assert.equal(await copyToSystem(text, { PATH: folder, WSL_INTEROP: "1" }, 50), undefined);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
