import assert from "node:assert/strict";
import * as fc from "fast-check";
import { decodeText, encodeText } from "../../components/base/bytes.ts";
import { scriptLines } from "../../components/control/script_lines.ts";
import { quoteWord, splitWords } from "../../components/control/words.ts";
import { runScript } from "../support/script.ts";

const words = (line: string) => splitWords(line).map(({ text }) => text);

Deno.test("words split at spaces, and only quotes and escapes are read", () => {
  assert.deepEqual(words(`  a\t'b \\n "c' "d \\"e\\\\" $HOME ~ *  # rest`), [
    "a",
    'b \\n "c',
    'd "e\\',
    "$HOME",
    "~",
    "*",
  ]);
  assert.deepEqual(words(`a#b "#c" K="x y" '' \\n`), ["a#b", "#c", "K=x y", "", "\\n"]);
  assert.deepEqual(words(String.raw`"\n\r\t\e\x41\u{1F600}\xc3\xa9"`), ["\n\r\t\x1bA😀é"]);
  assert.deepEqual(
    encodeText(words(String.raw`"\xff\x00é"`)[0]),
    Uint8Array.of(255, 0, 0xc3, 0xa9),
  );
});

Deno.test("any bytes survive quoting and reading again", async () => {
  await fc.assert(
    fc.property(
      fc.oneof(fc.uint8Array(), fc.string({ unit: "binary" }).map(encodeText)),
      (bytes) => {
        const [word, ...rest] = words(quoteWord(decodeText(bytes)));
        assert.deepEqual([encodeText(word), rest], [bytes, []]);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

function utf16(text: string, little: boolean) {
  const view = new DataView(new ArrayBuffer(text.length * 2));
  for (let at = 0; at < text.length; at++) view.setUint16(at * 2, text.charCodeAt(at), little);
  return new Uint8Array(view.buffer);
}

Deno.test("a script reads the same however it was saved, and wherever it is cut", async () => {
  const lines = ["open -- cat", "", 'type "é😀"'];
  const saved = ["\n", "\r\n", "\r"].flatMap((end) => {
    const text = lines.join(end);
    return [text, `\ufeff${text}${end}`].flatMap((
      t,
    ) => [encodeText(t), utf16(t, true), utf16(t, false)]);
  });
  for (const bytes of saved) {
    for (let cut = 0; cut <= bytes.length; cut++) {
      const source = ReadableStream.from([bytes.subarray(0, cut), bytes.subarray(cut)]);
      assert.deepEqual(await Array.fromAsync(scriptLines(source, "x.nit")), lines);
    }
  }
});

Deno.test("a script that is no text, or has an endless line, is refused with its line", async () => {
  const read = (chunks: Iterable<Uint8Array>) =>
    Array.fromAsync(scriptLines(ReadableStream.from(chunks), "x.nit"));
  await assert.rejects(read([encodeText("frame\ntype \udce9\n")]), /x.nit:2: .*not UTF-8/);
  const endless = (function* () {
    for (;;) yield new Uint8Array(65536).fill(97);
  })();
  await assert.rejects(read(endless), /x.nit:1: .*limit of 4 MiB/);
});

const MISTAKES: [string, number, RegExp][] = [
  ["opne", 2, /unknown command "opne", did you mean "open"/],
  ["open --flaot", 2, /unknown flag "--flaot", did you mean "--float"/],
  ["open vim", 2, /a program goes after --/],
  ["open --name", 2, /--name lacks its LABEL/],
  ["open --right --down", 2, /contradict/],
  ["open --at 1,2", 2, /X,Y,WxH/],
  ["open --name a", 2, /already labelled "a"/],
  ["open --name @3", 2, /cannot be a label/],
  ["open --env K", 2, /NAME=VALUE/],
  ["open -- no-such-program", 2, /no-such-program/],
  ["open --cwd /no/such/folder", 2, /\/no\/such\/folder/],
  ['type "abc', 2, /never closed/],
  [String.raw`type "\q"`, 2, /unknown escape \\q/],
  ["type two words", 2, /quote text that has spaces/],
  ["key ctrl+entr", 2, /unknown key "entr", did you mean "enter"/],
  ["press KEY_ENTR", 2, /did you mean "KEY_ENTER"/],
  ["mouse clik 1 1", 2, /did you mean "click"/],
  ["mouse wheel 1 1", 2, /mouse wheel X Y/],
  ["action focus_lfet", 2, /focus_left/],
  ["resize 0x10", 2, /from 1 to 2000/],
  ["resize 99999x99999", 2, /from 1 to 2000/],
  ["sleep 5", 2, /give its unit/],
  ["frame --format jsn", 2, /did you mean "json"/],
  ["report rulse", 2, /did you mean "rules"/],
  ["wait", 2, /say what to wait for/],
  ["wait --regex (", 2, /no regular expression/],
  ["focus b", 1, /unknown window "b", did you mean "a"/],
  ["expect absent", 1, /"absent" is not on the screen/],
  ["wait absent --timeout 10ms", 1, /did not appear .* 10ms/],
  ["wait --exit a --timeout 10ms", 1, /did not end/],
];

for (const [line, status, message] of MISTAKES) {
  Deno.test(`"${line}" fails with its line, its cause and the screen`, async () => {
    const error = await runScript(`open --name a -- cat\n# note\n${line}\nquit`).catch((error) =>
      error
    );
    assert.match(error.message, /^<stdin>:3: /);
    assert.match(error.message, message);
    assert.match(error.message, /The screen was:\n╭━ a /);
    assert.equal(error.status, status);
  });
}
