import type { Size } from "../../components/base/geometry.ts";
import type { Random } from "../../tests/vt/workloads.ts";

const CSI = "\x1b[";
const PREFIX = "\x02";
const LETTERS = 'abcdefghijklmnopqrstuvwxyz0123456789 XEHJKL=-%"[]/:;,.?`\r\r\t\x7f';
/** Keys without a character, as their number and final byte. */
const SPECIAL = ["1A", "1B", "1C", "1D", "1H", "1F", "3~", "5~", "6~", "15~"];
/** The kitty numbers of Shift, Ctrl, Alt and Super, with their modifier bits. */
const MODIFIERS = new Map([[57441, 1], [57442, 4], [57443, 2], [57444, 8]]);
const KITTY_KEYS = [...MODIFIERS.keys(), 57444, 57444, 9, 13, 27, 32];

/** Makes the bytes that a terminal sends for a restless user, and knows what that user holds. */
export class Hands {
  /** The terminal speaks the kitty keyboard protocol, and so reports releases. */
  kitty = false;
  readonly #keys = new Set<number>();
  readonly #buttons = new Set<number>();

  constructor(private readonly random: Random) {}

  next(size: Size): string {
    const { random } = this;
    const letter = (): string => random.pick(LETTERS);
    const special = (): string => this.#special();
    const key = (code: number): string => this.kitty ? this.#key(code) : letter();
    return random.pick([
      letter,
      letter,
      special,
      () => PREFIX + letter(),
      () => PREFIX + special(),
      () => String.fromCharCode(random.between(0, 31)),
      () => `\x1b${letter()}`,
      () => `${CSI}200~${random.text(random.between(0, 200), letter)}é漢${CSI}201~`,
      () => key(random.pick(KITTY_KEYS)),
      () => key(random.between(0x61, 0x7a)),
      () => random.between(0, 19) ? "" : `${CSI}O${CSI}I`,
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

  get #mods(): number {
    return this.#keys.values().reduce((sum, key) => sum + (MODIFIERS.get(key) ?? 0), 1);
  }

  #special(): string {
    const key = this.random.pick(SPECIAL);
    const stroke = (rest: string): string => `${CSI}${key.slice(0, -1)};${rest}${key.at(-1)}`;
    if (this.kitty) return stroke(`${this.#mods}:1`) + stroke(`${this.#mods}:3`);
    return stroke(this.random.pick("1125"));
  }

  /** Presses a key that is up, and releases or repeats one that is down. */
  #key(code: number, mayRepeat = true): string {
    const repeats = mayRepeat && this.random.between(0, 7) === 0;
    const kind = !this.#keys.has(code) ? 1 : repeats ? 2 : 3;
    if (kind === 3) this.#keys.delete(code);
    else this.#keys.add(code);
    return `${CSI}${code};${this.#mods}:${kind}u`;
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
