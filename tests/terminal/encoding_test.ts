import assert from "node:assert/strict";
import * as fc from "fast-check";
import { parseChord } from "../../terminal/keys/chord.ts";
import {
  ALT,
  CAPS_LOCK,
  CTRL,
  type KeyEvent,
  NUM_LOCK,
  SHIFT,
  type Stroke,
} from "../../terminal/keys/event.ts";
import { CODE } from "../../terminal/keys/names.ts";
import { chordEvents, textEvents } from "../../terminal/keys/typing.ts";
import { encodeKey } from "../../terminal/vt/input/keys.ts";
import { encodeMouse, type MouseAction } from "../../terminal/vt/input/mouse.ts";
import { encodePaste } from "../../terminal/vt/input/paste.ts";
import { initialModes, type Modes } from "../../terminal/vt/modes.ts";

const visible = (text: string) => text.replaceAll("\x1b", "⎋");

function encode(events: KeyEvent[], modes: Partial<Modes> = {}): string {
  return visible(events.map((event) => encodeKey(event, { ...initialModes(), ...modes })).join(""));
}

function assertChords(modes: Partial<Modes>, expected: Record<string, string>): void {
  const actual = Object.keys(expected).map((
    chord,
  ) => [chord, encode(chordEvents(parseChord(chord)!), modes)]);
  assert.deepEqual(Object.fromEntries(actual), expected);
}

function press(stroke: Partial<Stroke> & { code: number }, mods = 0): KeyEvent[] {
  return [{ type: "press", key: "KEY_UNKNOWN", mods, stroke: { text: "", ...stroke } }];
}

Deno.test("a program that set no mode gets xterm's bytes", () => {
  // deno-fmt-ignore
  assertChords({}, {
    a: "a", A: "A", "%": "%", enter: "\r", "shift+enter": "\r", "alt+enter": "⎋\r", esc: "⎋",
    backspace: "\x7f", "ctrl+backspace": "\b", "alt+backspace": "⎋\x7f", "shift+tab": "⎋[Z",
    "ctrl+c": "\x03", "ctrl+shift+c": "\x03", "ctrl+space": "\0", "ctrl+_": "\x1f", "ctrl+/": "\x1f",
    "ctrl+1": "1", "alt+x": "⎋x", "alt+>": "⎋>", "ctrl+alt+a": "⎋\x01", up: "⎋[A", home: "⎋[H",
    "ctrl+left": "⎋[1;5D", delete: "⎋[3~", "shift+pageup": "⎋[5;2~", f1: "⎋OP", "shift+f3": "⎋[1;2R",
    f5: "⎋[15~", f12: "⎋[24~", f13: "⎋[1;2P", shift: "", pause: "",
  });
});

Deno.test("typed text reaches a plain program byte for byte", async () => {
  await fc.assert(
    fc.property(
      fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: "binary-ascii" })),
      (text) => {
        assert.equal(encode(textEvents(text)), visible(text));
      },
    ),
    { seed: 1 },
  );
});

Deno.test("the cursor, keypad, backarrow and newline modes change their keys", () => {
  assertChords({ cursorKeys: true }, {
    up: "⎋OA",
    end: "⎋OF",
    "shift+up": "⎋[1;2A",
    pageup: "⎋[5~",
  });
  assertChords({ backarrow: true, newline: true }, { backspace: "\b", enter: "\r\n" });
  const one = { code: CODE.KP_0 + 1, text: "1" };
  assert.equal(encode(press(one)), "1");
  assert.equal(encode(press(one), { keypad: true }), "⎋Oq");
  assert.equal(encode(press(one, NUM_LOCK), { keypad: true }), "1");
  assert.equal(encode(press({ code: CODE.KP_ENTER }), { keypad: true }), "⎋OM");
  assert.equal(encode(press({ code: CODE.KP_UP })), "⎋[A");
});

Deno.test("modifyOtherKeys 1 spares the usual meanings, and 2 does not", () => {
  // deno-fmt-ignore
  assertChords({ modifyOtherKeys: 1 }, {
    A: "A", "ctrl+a": "\x01", "alt+a": "⎋a", "ctrl+1": "⎋[27;5;49~", "ctrl+tab": "⎋[27;5;9~",
    "shift+enter": "⎋[27;2;13~", "shift+tab": "⎋[Z",
  });
  // deno-fmt-ignore
  assertChords({ modifyOtherKeys: 2 }, {
    a: "a", "!": "!", A: "⎋[27;2;65~", "ctrl+a": "⎋[27;5;97~", "ctrl+shift+a": "⎋[27;6;65~",
    "alt+a": "⎋[27;3;97~", "shift+space": "⎋[27;2;32~", enter: "\r", "ctrl+up": "⎋[1;5A",
  });
});

Deno.test("each kitty flag adds only what it asks for", () => {
  // deno-fmt-ignore
  assertChords({ kittyFlags: 1, cursorKeys: true, modifyOtherKeys: 2 }, {
    a: "a", A: "A", enter: "\r", tab: "\t", backspace: "\x7f", esc: "⎋[27u", "ctrl+c": "⎋[99;5u",
    "alt+A": "⎋[97;4u", "shift+tab": "⎋[9;2u", up: "⎋[A", f1: "⎋[P", f3: "⎋[13~", f13: "⎋[57376u",
    "super+a": "⎋[97;9u", ctrl: "",
  });
  assertChords({ kittyFlags: 3 }, { enter: "\r", a: "a⎋[97;1:3u", up: "⎋[A⎋[1;1:3A" });
  assertChords({ kittyFlags: 2 }, { "ctrl+c": "\x03⎋[99;5:3u", tab: "\t" });
  assertChords({ kittyFlags: 5 }, { "ctrl+shift+a": "⎋[97:65;6u", "ctrl+a": "⎋[97;5u" });
  assertChords({ kittyFlags: 8 }, { a: "⎋[97u", enter: "⎋[13u", A: "⎋[57441;2u⎋[97;2u" });
  assertChords({ kittyFlags: 24 }, { a: "⎋[97;;97u", "ctrl+a": "⎋[57442;5u⎋[97;5u" });
  assertChords({ kittyFlags: 31 }, { A: "⎋[57441;2u⎋[97:65;2;65u⎋[97:65;2:3u⎋[57441;1:3u" });
});

Deno.test("the locks neither hide text nor break Enter", () => {
  assert.equal(encode(press({ code: 97, text: "A" }, CAPS_LOCK), { kittyFlags: 1 }), "A");
  assert.equal(encode(press({ code: 97 }, CAPS_LOCK)), "A");
  assert.equal(encode(press({ code: 13 }, NUM_LOCK), { kittyFlags: 1 }), "\r");
  assert.equal(encode(press({ code: CODE.UP }, NUM_LOCK | CAPS_LOCK)), "⎋[A");
  assert.equal(encode(press({ code: 99 }, CTRL | CAPS_LOCK)), "\x03");
});

Deno.test("keys are right on other layouts", () => {
  const cyrillicEs = { code: 0x441, base: 99 };
  assert.equal(encode(press({ ...cyrillicEs, text: "с" })), "с");
  assert.equal(encode(press(cyrillicEs, CTRL)), "\x03");
  assert.equal(encode(press(cyrillicEs, CTRL), { modifyOtherKeys: 2 }), "⎋[27;5;99~");
  assert.equal(encode(press(cyrillicEs, CTRL), { kittyFlags: 5 }), "⎋[1089::99;5u");
  // German: Z lies where Y does in the US, Shift+7 is a slash, and AltGr+Q is an at sign.
  assert.equal(encode(press({ code: 122, base: 121 }, CTRL)), "\x1a");
  assert.equal(encode(press({ code: 55, shifted: 47 }, SHIFT | ALT)), "⎋/");
  assert.equal(encode(press({ code: 113, text: "@" }, CTRL | ALT)), "@");
  assert.equal(encode(press({ code: 0xf6, base: 59 }, ALT)), "⎋ö");
  assert.equal(encode(press({ code: 0, text: "日本" }), { kittyFlags: 8 }), "日本");
  assert.equal(encode(press({ code: 0, text: "日本" }), { kittyFlags: 24 }), "⎋[0;;26085:26412u");
});

Deno.test("mouse reports follow the tracking mode and the encoding", () => {
  const report = (action: Partial<MouseAction>, modes: Partial<Modes>) => {
    const bytes = encodeMouse(
      { type: "press", button: 0, x: 2, y: 1, mods: 0, ...action },
      { ...initialModes(), mouseTracking: 1000, ...modes },
      { width: 8, height: 16 },
    );
    return bytes && visible(String.fromCharCode(...bytes));
  };
  assert.equal(report({}, { mouseTracking: 0 }), undefined);
  assert.equal(report({ mods: CTRL }, { mouseTracking: 9 }), '⎋[M #"');
  assert.equal(report({ type: "release" }, { mouseTracking: 9 }), undefined);
  assert.equal(report({ type: "motion", button: 3 }, { mouseTracking: 1002 }), undefined);
  assert.equal(report({ type: "motion", button: 3 }, { mouseTracking: 1003 }), '⎋[MC#"');
  assert.equal(report({ button: 65, mods: SHIFT | CTRL }, { mouseEncoding: 1006 }), "⎋[<85;3;2M");
  assert.equal(report({ type: "release", button: 2 }, { mouseEncoding: 1015 }), "⎋[35;3;2M");
  assert.equal(report({}, { mouseEncoding: 1016 }), "⎋[<0;21;25M");
  assert.equal(report({ x: 222 }, {}), '⎋[M \xff"');
  assert.equal(report({ x: 223 }, {}), undefined);
  assert.equal(report({ x: 223, type: "release" }, {}), '⎋[M#\xff"');
  assert.equal(report({ x: 223 }, { mouseEncoding: 1005 }), '⎋[M \xc4\x80"');
});

Deno.test("nothing in a paste can end its brackets", async () => {
  const pieces = fc.array(fc.constantFrom("\x1b[201~", "\x1b[2", "01~", "\x1b", "[201~", "é"));
  await fc.assert(
    fc.property(pieces, (parts) => {
      const text = new TextDecoder().decode(
        encodePaste(new TextEncoder().encode(parts.join("")), true),
      );
      let data = parts.join("");
      while (data.includes("\x1b[201~")) data = data.replace("\x1b[201~", "");
      assert.equal(text, `\x1b[200~${data}\x1b[201~`);
    }),
    { seed: 1 },
  );
});
