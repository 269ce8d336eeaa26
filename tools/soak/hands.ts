import type { Size } from "../../components/base/geometry.ts";
import type { Random } from "../../tests/vt/workloads.ts";

const CSI = "\x1b[";
const PREFIX = "\x02";
const LETTERS = 'abcdefghijklmnopqrstuvwxyz0123456789 XEHJKL=-%"[]/:;,.?`\r\r\t\x7f';
const SPECIAL = ["A", "B", "C", "D", "1;5C", "1;2A", "5~", "6~", "Z", "H", "15~", "I", "O"];
/** The kitty numbers of Shift, Ctrl, Alt and Super, with their modifier bits. */
const MODIFIERS = new Map([[57441, 1], [57442, 4], [57443, 2], [57444, 8]]);
const KITTY_KEYS = [...MODIFIERS.keys(), 57444, 57444, 9, 13, 27, 32];

/** Makes the bytes that a terminal sends for a restless user, and knows what that user holds. */
export class Hands {
  readonly #keys = new Set<number>();
  readonly #buttons = new Set<number>();

  constructor(private readonly random: Random) {}

  next(size: Size): string {
    const { random } = this;
    const letter = (): string => random.pick(LETTERS);
    const special = (): string => CSI + random.pick(SPECIAL);
    return random.pick([
      letter,
      letter,
      special,
      () => PREFIX + letter(),
      () => PREFIX + special(),
      () => String.fromCharCode(random.between(0, 31)),
      () => `\x1b${letter()}`,
      () => `${CSI}200~${random.text(random.between(0, 200), letter)}é漢${CSI}201~`,
      () => this.#key(random.pick(KITTY_KEYS)),
      () => this.#key(random.between(0x61, 0x7a)),
      () => this.#keys.size ? this.#key(random.pick([...this.#keys])) : "",
      () => this.#keys.size > 1 ? this.#key(random.pick([...this.#keys])) : "",
      () => this.#mouse(size),
      () => this.#mouse(size),
      () => this.#mouse(size),
    ])();
  }

  /** Lets go of every key and button. */
  release(): string {
    const buttons = [...this.#buttons].map((button) => `${CSI}<${button};1;1m`);
    this.#buttons.clear();
    return [...buttons, ...[...this.#keys].map((code) => this.#key(code, false))].join("");
  }

  /** Presses a key that is up, and releases or repeats one that is down. */
  #key(code: number, mayRepeat = true): string {
    const repeats = mayRepeat && this.random.between(0, 7) === 0;
    const kind = !this.#keys.has(code) ? 1 : repeats ? 2 : 3;
    if (kind === 3) this.#keys.delete(code);
    else this.#keys.add(code);
    const mods = this.#keys.values().reduce((sum, key) => sum + (MODIFIERS.get(key) ?? 0), 1);
    return `${CSI}${code};${mods}:${kind}u`;
  }

  #mouse({ width, height }: Size): string {
    const { random } = this;
    const place = `${random.between(1, width + 1)};${random.between(1, height + 1)}`;
    const mods = random.pick([0, 0, 0, 4, 8, 16]);
    const button = random.pick([0, 0, 0, 1, 2, 32, 32, 32, 64, 65]);
    if (button === 32) return `${CSI}<${32 + ([...this.#buttons][0] ?? 3) + mods};${place}M`;
    const released = this.#buttons.delete(button);
    if (!released && button < 32) this.#buttons.add(button);
    return `${CSI}<${button + mods};${place}${released ? "m" : "M"}`;
  }
}
