import assert from "node:assert/strict";
import { commandFor } from "../../components/core/installation.ts";
import { type OuterOptions, OuterTerminal } from "../support/outer_terminal.ts";

const SIZE = { width: 80, height: 50 };

function openDoctor(options: OuterOptions = {}): OuterTerminal {
  return new OuterTerminal({ args: ["doctor"], size: SIZE, ...options });
}

Deno.test("doctor names what a terminal lacks, shows keys, and leaves nothing behind", async () => {
  await using outer = openDoctor({ env: { COLORTERM: undefined, LANG: "C" } });
  await outer.waitFor("Press keys");
  assert.match(outer.screen, /Colours +256\n +If the terminal has more, set COLORTERM/);
  assert.match(outer.screen, /Characters +ASCII only\n +Set a UTF-8 locale/);
  assert.match(outer.screen, /Keyboard +no key releases/);
  assert.match(outer.screen, /Synchronized output +yes/);
  outer.send("\x1b[27;2;13~\x03a\x1b[<20;3;4M\x1b[200~q\x1b[201~\x03");
  await outer.waitFor(/paste +1 bytes\npress +ctrl\+c/);
  assert.match(outer.screen, /press +shift\+enter +KEY_ENTER\n/);
  assert.match(
    outer.screen,
    /press +a +KEY_A +types "a"\nmotion +2,3\npress +ctrl\+shift\+BTN_LEFT/,
  );
  assert.doesNotMatch(outer.screen, /^release/m);
  outer.send("\x03");
  assert.equal(await outer.exited(), 0);
  assert.deepEqual(outer.modes, []);
  assert.equal(await outer.unreadInput(), "");
});

Deno.test("doctor shows releases from a kitty terminal, and restores it on SIGTERM", async () => {
  await using outer = openDoctor({ kitty: true });
  await outer.waitFor("Press keys");
  assert.match(outer.screen, /kitty protocol \(flags 31\), with key releases/);
  outer.send("\x1b[57444;9u\x1b[57444;1:3u");
  await outer.waitFor(/press +KEY_LEFTMETA\nrelease +KEY_LEFTMETA/);
  assert.ok(outer.modes.includes("kitty") && outer.modes.includes("stty"));
  outer.kill("SIGTERM");
  assert.equal(await outer.exited(), 143);
  assert.deepEqual(outer.modes, []);
});

Deno.test("doctor without a terminal reports from the environment", async () => {
  const [path, ...args] = commandFor("main");
  const { code, stdout } = await new Deno.Command(path, {
    args: [...args, "doctor"],
    env: { NO_COLOR: "1" },
  }).output();
  const text = new TextDecoder().decode(stdout);
  assert.equal(code, 0);
  assert.match(text, /Colours +none\n +Unset NO_COLOR/);
  assert.match(text, /Standard input is not a terminal/);
  assert.doesNotMatch(text, /[\x1b\r]/);
});
