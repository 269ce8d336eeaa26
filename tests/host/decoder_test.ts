import assert from "node:assert/strict";
import * as fc from "fast-check";
import { concatBytes, decodeText, encodeText } from "../../components/base/bytes.ts";
import { PASTE_IDLE_MS, SEQUENCE_MS } from "../../terminal/host/decoder.ts";
import { PASTE_PART_BYTES } from "../../terminal/host/input_parser.ts";
import { chordOf } from "../../terminal/keys/chord.ts";
import { CTRL, SHIFT } from "../../terminal/keys/event.ts";
import { Emulator } from "../../terminal/vt/emulator.ts";
import { encodeKey } from "../../terminal/vt/input/keys.ts";
import { fuzzDecoder, INPUT_SAMPLES } from "../fuzz/decoder.ts";
import { Decoding } from "./decoding.ts";

type Parts = Parameters<Decoding["send"]>;
const KITTY = "\x1b[?31u";

function decode(...parts: Parts): Decoding {
  const decoding = new Decoding().send(...parts);
  decoding.decoder.flush();
  return decoding;
}

function chords(...parts: Parts): string {
  return decode(...parts).events.flatMap((e) => e.type === "press" ? [chordOf(e)] : []).join(" ");
}

function trace(...parts: Parts): string[] {
  return decode(...parts).events.map((event) => {
    if ("key" in event) return `${event.type} ${event.key}`;
    if (event.type === "motion") return `motion ${event.x},${event.y}`;
    if (event.type === "wheel") return `wheel ${event.dx},${event.dy}`;
    return event.type === "paste" ? `paste ${decodeText(event.bytes)}` : event.type;
  });
}

/** Returns what a program that has printed `printed` reads. */
function received(printed: string, ...parts: Parts): string {
  const emulator = new Emulator({ width: 10, height: 2 });
  emulator.write(encodeText(printed));
  return decode(...parts).events.map((e) => "key" in e ? encodeKey(e, emulator.modes) : "").join(
    "",
  );
}

Deno.test("each terminal's form of a key gives the same chord", () => {
  const forms = {
    "up": ["\x1b[A", "\x1bOA", "\x1b[1;1A", "\x1b[1;129A"],
    "ctrl+up": ["\x1b[1;5A", "\x1bOa", "\x1bO5A", "\x1bO1;5A"],
    "shift+left": ["\x1b[1;2D", "\x1b[d"],
    "alt+down": ["\x1b[1;3B", "\x1b\x1b[B", "\x1b\x1bOB"],
    "home": ["\x1b[H", "\x1bOH", "\x1b[1~", "\x1b[7~"],
    "shift+end": ["\x1b[1;2F", "\x1b[8$"],
    "ctrl+shift+delete": ["\x1b[3;6~", "\x1b[3@"],
    "ctrl+pageup": ["\x1b[5;5~", "\x1b[5^"],
    "f1": ["\x1bOP", "\x1b[P", "\x1b[11~", "\x1b[[A"],
    "shift+f3": ["\x1b[1;2R", "\x1b[13;2~"],
    "f5": ["\x1b[15~", "\x1b[[E"],
    "f12": ["\x1b[24~"],
    "shift+tab": ["\x1b[Z", "\x1b[9;2u", "\x1b[27;2;9~"],
    "enter": ["\r", "\x1b[13u", "\x1bOM", "\x1b[57414u"],
    "esc": ["\x1b", "\x1b[27u"],
    "ctrl+b": ["\x02", "\x1b[98;5u", "\x1b[27;5;98~", "\x1b[98;69u", "\x1b[1080::98;5u"],
    "ctrl+shift+a": ["\x1b[97:65;6u", "\x1b[27;6;65~", "\x1b[65;6u"],
    "ctrl+alt+j": ["\x1b\n", "\x1b[106;7u"],
    "ctrl+space": ["\x00", "\x1b[32;5u"],
    "%": ["%", "\x1b[53:37;2;37u", "\x1b[27;2;37~", "\x1b[53;2u", "\x1b[249:37:39;2;37u"],
    "/": ["/", "\x1b[55:47;2;47u", "\x1b[27;2;47~"],
    "alt+é": ["\x1bé", "\x1b[233;3u"],
    "super+tab": ["\x1b[9;9u"],
  };
  for (const [chord, inputs] of Object.entries(forms)) {
    for (const input of inputs) assert.equal(chords(input), chord, JSON.stringify(input));
  }
});

Deno.test("a plain program reads every byte, and every Alt chord, as it was sent", () => {
  for (let byte = 0; byte < 256; byte++) {
    for (const bytes of [Uint8Array.of(byte), Uint8Array.of(0x1b, byte)]) {
      assert.deepEqual(encodeText(received("", bytes, SEQUENCE_MS)), bytes);
    }
  }
  const texts = [
    "naïve Ж ж İı ẞß ǅ 日本 😀 \ue0b0 \u0085 e\u0301",
    "\x1b\x1b\x1bx\x1bЖ",
    "\x1b[\r\x1b[[x\x1bOK\x1b",
    "\x1bPlain\r\x1b]x\x1b_\x1b^",
    "\udce9t\udce9 \udcf0\udc9f!",
  ];
  for (const text of texts) assert.equal(received("", text), text);
});

Deno.test("other layouts type their own text, and their shortcuts go by the key's place", () => {
  const cases = {
    "ф": "\x1b[1092::97;;1092u",
    "Ф": "\x1b[1092:1060:97;2u",
    "\x03": "\x1b[1089::99;5u",
    "\x1a": "\x1b[122::121;5u",
    "@": "\x1b[57453u\x1b[113;;64u\x1b[113;1:3u\x1b[57453;1:3u",
    "ê": "\x1b[101;;234u",
    "日本": "\x1b[0;;26085:26412u",
    "A": "\x1b[97;65u",
    "5": "\x1b[57404;129u",
  };
  for (const [text, input] of Object.entries(cases)) assert.equal(received("", KITTY, input), text);
});

Deno.test("releases are not typed, and reach a program that asks (field case 8)", () => {
  for (const probe of ["", KITTY]) {
    assert.equal(received("", probe, "\x1b[13u\x1b[13;1:3u\x1b[127u\x1b[127;1:3u"), "\r\x7f");
    assert.equal(
      received("\x1b[>11u", probe, "\x1b[119;;119u\x1b[119;1:2;119u\x1b[119;1:3u"),
      "\x1b[119u\x1b[119;1:2u\x1b[119;1:3u",
    );
  }
});

Deno.test("Shift+Enter keeps its Shift in either form (field case 9)", () => {
  for (const input of ["\x1b[13;2u", "\x1b[27;2;13~"]) {
    assert.equal(received("", input), "\r");
    assert.equal(received("\x1b[>1u", input), "\x1b[13;2u");
    assert.equal(received("\x1b[>4;2m", input), "\x1b[27;2;13~");
    assert.equal(received("\x1b[>4;2m\x1b[>1u", input), "\x1b[13;2u");
  }
});

Deno.test("a slow mouse report and late replies are not typed (field case 10)", () => {
  assert.equal(chords("\x1b[<35;1", 100, "2;7Mx"), "x");
  assert.equal(chords("a\x1b]11;rgb:1111/2222/3333\x07b\x1b[?62;22cc"), "a b c");
  assert.equal(chords("\x1b]1", 100, "1;rgb:11/", 100, "22/33\x1b", 100, "\\x"), "x");
  assert.equal(chords("\x1b[<35;1", SEQUENCE_MS, "x"), "x");
  assert.deepEqual(trace("\x1b\x1b[<35;1;1M"), ["press KEY_ESC", "release KEY_ESC", "motion 0,0"]);
});

Deno.test("unknown and oversized sequences are dropped whole", () => {
  const long = "1".repeat(100_000);
  const junk = [
    "\x1b[99~",
    "\x1b[12;40R",
    "\x1b[>41;379;0c",
    "\x1b[4;1$y",
    "\x1b[201~",
    "\x1b[1114112u",
    "\x1b[97;1:9u",
    "\x1b_Gi=1;OK\x1b\\",
    "\x1b^note\x1b\\",
    "\x1b]ltitle\x1b\\",
    `\x1b[${long}u`,
    `\x1b]52;c;${long}\x07`,
    `\x1bP${long}\x1b\\`,
  ];
  for (const input of junk) assert.equal(chords(`a${input}b`), "a b", input.slice(1, 20));
});

Deno.test("a lone ESC is the Esc key after the delay, which is longer on a kitty terminal", () => {
  const plain = new Decoding();
  plain.decoder.escapeMs = 40;
  assert.equal(plain.send("\x1b", 39).events.length, 0);
  assert.equal(plain.send(1).events.length, 2);
  assert.equal(chords("\x1b", 100, "[A"), "esc [ A");
  assert.equal(chords(KITTY, "\x1b", 100, "[A"), "up");
});

Deno.test("a key stays down only where its release will come", () => {
  assert.deepEqual(trace("\x1b[A"), ["press KEY_UP", "release KEY_UP"]);
  assert.deepEqual(trace("\x1b[?1u\x1b[98;5u"), ["press KEY_B", "release KEY_B"]);
  assert.deepEqual(trace(KITTY, "\x1b[A\x1b[1;1:2A"), ["press KEY_UP", "repeat KEY_UP"]);
  assert.deepEqual(trace(KITTY, "\x1b[97;1:3u"), []);
  const typed = decode(KITTY, "é").events;
  assert.deepEqual(typed.map((event) => "key" in event && event.pressOnly), [true, true]);
});

Deno.test("keys and buttons whose releases went elsewhere are released", () => {
  assert.deepEqual(trace(KITTY, "\x1b[57444;9u\x1b[9;9u\x1b[<0;1;1M\x1b[O\x1b[I").slice(4), [
    "release BTN_LEFT",
    "release KEY_TAB",
    "release KEY_LEFTMETA",
    "focus_leave",
    "focus_enter",
  ]);
  assert.deepEqual(trace(KITTY, "\x1b[57444;9u\x1b[97u"), [
    "press KEY_LEFTMETA",
    "release KEY_LEFTMETA",
    "press KEY_A",
  ]);
  assert.deepEqual(trace(KITTY, "\x1b[97u\x1b[1092::97;1:3u"), ["press KEY_A", "release KEY_A"]);
  assert.deepEqual(trace("\x1b[<0;1;1M\x1b[<35;2;1M").slice(2), ["release BTN_LEFT", "motion 1,0"]);
});

Deno.test("the mouse moves before it acts at a new place, in both forms", () => {
  const drag = ["motion 12,6", "press BTN_RIGHT", "motion 13,6", "release BTN_RIGHT"];
  assert.deepEqual(trace("\x1b[<2;13;7M\x1b[<34;14;7M\x1b[<2;14;7m"), drag);
  assert.deepEqual(trace("\x1b[M\"-'\x1b[MB.'\x1b[M#.'"), drag);
  assert.deepEqual(trace("\x1b[M`\udcff!"), ["motion 222,0", "wheel 0,-1"]);
  assert.deepEqual(trace("\x1b[<67;-3;0M\x1b[<0;1;1m"), ["motion 0,0", "wheel 1,0"]);
  assert.deepEqual(decode("\x1b[<85;1;1M").events[1], {
    type: "wheel",
    dx: 0,
    dy: 1,
    mods: CTRL | SHIFT,
  });
});

Deno.test("a paste is data up to its end, or up to a long silence", () => {
  const data = "a\x02d\r\x1b[A\x1b[201\x1b";
  assert.deepEqual(trace("\x1b[200~", data, 1000, "\x1b[201~"), [`paste ${data}`]);
  assert.deepEqual(trace("\x1b[200~ab\x1b[2"), []);
  assert.deepEqual(trace("\x1b[200~ab\x1b[2", PASTE_IDLE_MS, "c").slice(0, 2), [
    "paste ab\x1b[2",
    "press KEY_C",
  ]);
});

Deno.test("an oversized paste comes in parts of whole characters", () => {
  const data = encodeText("日".repeat(PASTE_PART_BYTES / 2));
  const parts = decode("\x1b[200~", data, "\x1b[201~").events
    .flatMap((event) => event.type === "paste" ? [event.bytes] : []);
  assert.deepEqual(parts.map(({ length }) => length % 3), [0, 0]);
  assert.deepEqual(concatBytes(parts), data);
});

Deno.test("cutting the input anywhere changes nothing", async () => {
  const piece = fc.oneof(
    { arbitrary: fc.constantFrom(...INPUT_SAMPLES).map(encodeText), weight: 5 },
    { arbitrary: fc.uint8Array({ maxLength: 4 }), weight: 1 },
  );
  await fc.assert(
    fc.property(fc.array(piece, { maxLength: 20 }), (pieces) => {
      const bytes = concatBytes(pieces);
      const whole = decode(bytes);
      const cut = decode(...Array.from(bytes).flatMap((byte) => [10, Uint8Array.of(byte)]));
      assert.deepEqual([cut.events, cut.replies], [whole.events, whole.replies]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("random input neither crashes the decoder nor leaves a key down", () => {
  fuzzDecoder(7, 300_000);
});

Deno.test("a report cut behind its bracket is not typed, and Alt+[ is still a key", () => {
  assert.equal(chords("\x1b[", 100, "<35;12;7Mx\x1b[", 100, "?62;22cy"), "x y");
  assert.equal(chords("\x1b[", 100, "a"), "alt+[ a");
  assert.equal(chords("\x1b[", 300, "1"), "alt+[ 1");
});
