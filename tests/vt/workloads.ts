/** Seeded program output for tests, fuzzing and benchmarks. */

/** A small seeded generator (mulberry32). */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** Returns an integer from `low` to `high`, inclusive. */
  between(low: number, high: number): number {
    let bits = this.#state = this.#state + 0x6d2b79f5 | 0;
    bits = Math.imul(bits ^ bits >>> 15, bits | 1);
    bits ^= bits + Math.imul(bits ^ bits >>> 7, bits | 61);
    return low + ((bits ^ bits >>> 14) >>> 0) % (high - low + 1);
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.between(0, items.length - 1)];
  }

  /** Returns `count` results of `make`, joined. */
  text(count: number, make: (index: number) => string, separator = ""): string {
    return Array.from({ length: count }, (_, index) => make(index)).join(separator);
  }
}

export const FLOODS = ["ascii", "sgr", "unicode", "redraw"] as const;
export type Flood = typeof FLOODS[number];

const NON_ASCII = ["漢字", "端末", "한글", "naïve", "😀", "🚀", "e\u0301", "─┼─"];

/** Returns about `size` bytes of a log, a coloured log, mixed scripts or full-screen redraws. */
export function flood(kind: Flood, size: number): Uint8Array {
  const random = new Random(1);
  const word = (): string =>
    random.text(random.between(2, 10), () => String.fromCharCode(random.between(0x61, 0x7a)));
  const byte = (): number => random.between(0, 255);
  const line = {
    ascii: () => random.text(random.between(4, 22), word, " ") + "\r\n",
    sgr: () =>
      random.text(12, () => `\x1b[${byte() & 1};38;5;${byte()}m${word()} `) + "\x1b[0m\r\n",
    unicode: () =>
      random.text(16, () => byte() & 1 ? random.pick(NON_ASCII) : word(), " ") + "\r\n",
    redraw: () =>
      random.text(
        40,
        (y) => `\x1b[${y + 1};1H\x1b[38;2;${byte()};200;90m${random.text(14, word, " ")}\x1b[K`,
      ),
  }[kind];
  let text = "";
  while (text.length < size) text += line();
  return new TextEncoder().encode(text);
}

const PIECES = [
  ...NON_ASCII,
  "\u200d",
  "\ufe0f",
  "\u0301",
  "❤",
  "👩",
  "🏽",
  "🇩",
  "🇪",
  "कि",
  "\u1161",
  "\u009b",
  "abc",
  "word ",
  "   ",
  "the quick brown fox ",
  "\r\n",
  "\r\n",
  "\n",
  "\r",
  "\b",
  "\t",
  "\x07",
  "\x0e",
  "\x0f",
  "\x18",
];
const ESCAPES = [
  "7",
  "8",
  "6",
  "9",
  "D",
  "E",
  "M",
  "H",
  "N",
  "n",
  "=",
  "(0",
  "(B",
  ")0",
  "*A",
  "#8",
];
const MODES = [3, 5, 6, 7, 7, 25, 40, 45, 47, 69, 69, 1002, 1006, 1047, 1048, 1049, 2026, 2048];
const PREFIXED = [
  "?J",
  "?K",
  '"q',
  " q",
  " @",
  " A",
  "'}",
  "'~",
  ">u",
  "<u",
  "=u",
  "?u",
  "?$p",
  ">m",
];
const STYLES = [
  "",
  "1",
  "4:3",
  "7",
  "22",
  "31",
  "44",
  "49",
  "38;5;200",
  "48;2;1;2;3",
  "58:5:9",
  "59",
];
const STRINGS = [
  "]2;title é",
  "]8;;",
  "]8;id=a;http://example.com/a",
  "]133;A",
  "]133;C",
  "]133;D;1",
  "]4;1;#123456",
  "]104",
  "]11;?",
  "]52;c;aGk=",
  "]7;file:///tmp",
  "]99;d=0;a",
  "]99;;b",
  "P$qm",
  "P+q544e",
  "_Gx",
  "Xsos",
];

/** Returns one piece of output that uses any of the emulator's features. */
export function anyPiece(random: Random): string {
  const number = (): string =>
    random.between(0, 199) === 0
      ? "99999999999"
      : random.pick(["", 0, 1, 2, 3, 4, 5, 7, 12, 30]) + "";
  switch (random.between(0, 15)) {
    case 0:
      return "\x1b" + (random.between(0, 49) === 0 ? "c" : random.pick(ESCAPES));
    case 1:
    case 2:
    case 3:
      return `\x1b[${random.text(random.between(1, 2), number, ";")}${
        random.pick("@ABCDEFGHHIJKLMPSTXZ`abdeghlnrstu")
      }`;
    case 4:
      return `\x1b[?${random.pick(MODES)}${random.pick("hhllsr")}`;
    case 5:
      return "\x1b[" + random.pick(PREFIXED).replace(/^[<=>?]?/, (marker) => marker + number());
    case 6:
      return `\x1b[${random.pick(STYLES)}m`;
    case 7:
      return `\x1b${random.pick(STRINGS)}${random.pick(["\x1b\\", "\x1b\\", "\x07"])}`;
    default:
      return random.pick(PIECES);
  }
}

/** Returns `count` pieces as bytes, with `mutations` of them overwritten at random. */
export function anyOutput(random: Random, count: number, mutations = 0): Uint8Array {
  const bytes = new TextEncoder().encode(random.text(count, () => anyPiece(random)));
  while (mutations-- > 0) bytes[random.between(0, bytes.length - 1)] = random.between(0, 255);
  return bytes;
}
