/** Bytes for a terminal, built without strings in between. */

const encoder = new TextEncoder();

/** A growing array of bytes that is used again for each frame. */
export class OutputBuffer {
  length = 0;
  #bytes = new Uint8Array(4096);

  byte(value: number): void {
    if (this.length === this.#bytes.length) this.#reserve(1);
    this.#bytes[this.length++] = value;
  }

  /** Adds `text`, which holds only ASCII. */
  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.byte(text.charCodeAt(i));
  }

  /** Adds a whole number that is not negative, in decimal. */
  number(value: number): void {
    if (value >= 10) this.number(value / 10 | 0);
    this.byte(0x30 + value % 10);
  }

  /** Adds `CSI count final`, leaving out a count of 1 since that is the default. */
  csi(count: number, final: string): void {
    this.ascii("\x1b[");
    if (count !== 1) this.number(count);
    this.ascii(final);
  }

  codePoint(code: number): void {
    if (code < 0x80) return this.byte(code);
    const rest = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    this.byte(0xff80 >> rest & 0xff | code >> 6 * rest);
    for (let i = rest - 1; i >= 0; i--) this.byte(0x80 | code >> 6 * i & 0x3f);
  }

  text(text: string): void {
    for (let i = 0; i < text.length; i++) {
      const code = text.codePointAt(i)!;
      if (code > 0xffff) i++;
      this.codePoint(code);
    }
  }

  /** Puts `text`, which holds only ASCII, before all else. */
  prepend(text: string): void {
    this.#reserve(text.length);
    this.#bytes.copyWithin(text.length, 0, this.length);
    this.length += encoder.encodeInto(text, this.#bytes).written;
  }

  /** Returns the bytes, valid until more are added, and starts afresh. */
  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.length);
    this.length = 0;
    return bytes;
  }

  #reserve(count: number): void {
    if (this.length + count <= this.#bytes.length) return;
    const grown = new Uint8Array((this.length + count) * 2);
    grown.set(this.#bytes);
    this.#bytes = grown;
  }
}
