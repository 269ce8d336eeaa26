import assert from "node:assert/strict";
import { chordOf, formatChord, parseChord } from "../../terminal/keys/chord.ts";
import { CAPS_LOCK, CTRL, NUM_LOCK, SHIFT, type Stroke } from "../../terminal/keys/event.ts";
import { CODE, evdevCode, KEY_NAMES, readKeyName } from "../../terminal/keys/names.ts";
import { chordEvents, textEvents } from "../../terminal/keys/typing.ts";

const typed = (stroke: Stroke, mods = 0): string =>
  chordOf({ type: "press", key: "KEY_UNKNOWN", mods, stroke });

Deno.test("each spelling of a chord has one canonical form, which its events give back", () => {
  // deno-fmt-ignore
  const spellings = {
    "a": "a", "A": "A", "shift+a": "A", "%": "%", "shift+5": "%", "+": "+", "ctrl++": "ctrl++",
    "é": "é", "É": "É", "😀": "😀", "Enter": "enter", "escape": "esc", " ": "space",
    "Ctrl+B": "ctrl+b", "shift+ctrl+z": "ctrl+shift+z", "alt+H": "alt+H", "F5": "f5",
    "SHIFT+TAB": "shift+tab", "alt+ctrl+left": "ctrl+alt+left", "super+tab": "super+tab",
    "page_up": "pageup", "ctrl+-": "ctrl+-", "shift+space": "shift+space", "f35": "f35",
  };
  for (const [text, canonical] of Object.entries(spellings)) {
    const chord = parseChord(text)!;
    assert.equal(formatChord(chord), canonical);
    assert.equal(chordOf(chordEvents(chord).findLast(({ type }) => type === "press")!), canonical);
  }
});

Deno.test("what is no chord is refused", () => {
  for (const text of ["", "ctrl+", "ab", "crtl+b", "a+b", "f36", "\x03", "++", "constructor"]) {
    assert.equal(parseChord(text), undefined, text);
  }
});

Deno.test("a chord presses its modifiers around its key, except those already held", () => {
  const names = (held: number): string[] =>
    chordEvents(parseChord("ctrl+%")!, held).map(({ type, key }) => `${type[0]} ${key}`);
  const inner = ["p KEY_LEFTSHIFT", "p KEY_5", "r KEY_5", "r KEY_LEFTSHIFT"];
  assert.deepEqual(names(0), ["p KEY_LEFTCTRL", ...inner, "r KEY_LEFTCTRL"]);
  assert.deepEqual(names(CTRL), inner);
});

Deno.test("chordOf ignores the locks and follows the layout", () => {
  assert.equal(typed({ code: 113, text: "Q" }, CAPS_LOCK), "q");
  assert.equal(typed({ code: 113, text: "q" }, CAPS_LOCK | SHIFT), "Q");
  assert.equal(typed({ code: 55, shifted: 47, text: "/" }, SHIFT), "/");
  assert.equal(typed({ code: 56, text: "[" }), "[");
  assert.equal(typed({ code: 0x44b, base: 115, text: "ы" }), "ы");
  assert.equal(typed({ code: 0x44b, base: 115, text: "" }, CTRL), "ctrl+s");
  assert.equal(typed({ code: 122, base: 121, text: "" }, CTRL), "ctrl+z");
  assert.equal(typed({ code: CODE.KP_ENTER, text: "" }, NUM_LOCK), "enter");
});

Deno.test("typed text keeps its characters, and control characters become their keys", () => {
  const presses = (text: string) =>
    textEvents(text).filter(({ type, key }) => type === "press" && !/SHIFT|CTRL/.test(key));
  const text = "aZ%é Éß日😀\ue0b0";
  assert.equal(presses(text).map(({ stroke }) => stroke!.text).join(""), text);
  assert.equal(
    presses("\r\n\t\x03\x1b\x7f\0\x1c\x1f").map(chordOf).join(" "),
    "enter ctrl+j tab ctrl+c esc backspace ctrl+space ctrl+\\ ctrl+_",
  );
});

Deno.test("key names are read in any case, and are listed in the order of their codes", () => {
  assert.equal(readKeyName(" key_Screen "), "KEY_SCREEN");
  assert.equal(readKeyName("KEY_NOPE"), undefined);
  const codes = KEY_NAMES.map(evdevCode);
  assert.deepEqual(codes, [...new Set(codes)].sort((a, b) => a - b));
});
