/**
 * Cuts a program's output into characters, controls and sequences, after DEC's state machine with
 * UTF-8 in place of 8-bit controls. It knows no screen, and a stream may be cut at any byte.
 */

/** Parameters of one sequence; further ones are dropped. */
const MAX_PARAMS = 32;
/** Larger parameters count as this. */
const MAX_PARAM = 0xffff;
/** Bytes in an OSC, DCS or APC string. A longer one is dropped through its terminator. */
const MAX_STRING = 2 << 20;

/** The numbers of a control sequence. One that was left out is 0. */
export class Params {
  readonly values = new Int32Array(MAX_PARAMS + 1);
  /** At least 1. */
  count = 1;
  /** Bit n is set if value n followed a colon. */
  colons = 0;

  /** Returns value `index`, or `fallback` if that is 0 or absent. */
  get(index: number, fallback = 0): number {
    return index < this.count && this.values[index] || fallback;
  }
}

/** What a parser finds. A `prefix` packs the private marker and intermediates, a byte each. */
export interface Sink {
  /** Takes at least one byte of the printable ASCII at `start`, and returns where it stopped. */
  ascii(bytes: Uint8Array, start: number): number;
  /** Printable code points. `codes` is lent for the call. */
  text(codes: Int32Array, count: number): void;
  control(code: number): void;
  escape(prefix: number, final: number): void;
  sequence(prefix: number, final: number, params: Params): void;
  /** `kind` is `OSC`, `DCS` or `APC`; `bell` tells that BEL ended it. `data` is lent for the call. */
  string(kind: number, data: Uint8Array, bell: boolean): void;
}

/** The bytes after ESC that start a string. */
export const OSC = 0x5d;
const DCS = 0x50;
export const APC = 0x5f;
const SOS = 0x58;
const PM = 0x5e;
/** The kind of a string that is read and dropped. */
const DISCARD = 0;

const GROUND = 0;
const UTF8 = 1;
const ESCAPE = 2;
const CSI_ENTRY = 3;
const CSI = 4;
const STRING = 5;
const STRING_ESCAPE = 6;

const BEL = 0x07;
const CAN = 0x18;
const SUB = 0x1a;
const ESC = 0x1b;
const DEL = 0x7f;
const REPLACEMENT = 0xfffd;
/** A prefix that no sequence has. */
const MALFORMED = 0xffffff;
/** Code points handed over at once. */
const RUN = 128;
const KEPT_BUFFER = 4096;
const NO_BYTES = new Uint8Array(0);

/** The state machine. */
export class Parser {
  readonly #sink: Sink;
  readonly #params = new Params();
  readonly #codes = new Int32Array(RUN);
  #state = GROUND;
  #prefix = 0;
  /** Of a character under way: its first byte, its bits so far and the bytes still to come. */
  #lead = 0;
  #code = 0;
  #missing = 0;
  #kind = DISCARD;
  #data = NO_BYTES;
  #length = 0;

  constructor(sink: Sink) {
    this.#sink = sink;
  }

  write(bytes: Uint8Array): void {
    const sink = this.#sink;
    const end = bytes.length;
    let i = 0;
    while (i < end) {
      if (this.#state !== GROUND) {
        i = this.#resume(bytes, i);
        continue;
      }
      const byte = bytes[i];
      if (byte >= 0x80) i = this.#text(bytes, i);
      else if (byte >= 0x20 && byte !== DEL) i = sink.ascii(bytes, i);
      else if (byte === ESC && i + 2 < end && bytes[i + 1] === 0x5b) {
        this.#enterSequence();
        i = this.#sequence(bytes, i + 2);
      } else {
        this.#control(byte);
        i++;
      }
    }
  }

  /** Returns bytes that bring a fresh parser to this one's state, with no effect on its sink. */
  unfinished(): Uint8Array {
    const prefix = this.#prefix === MALFORMED
      ? [0x20, 0x20, 0x20]
      : [this.#prefix >> 16, this.#prefix >> 8 & 0xff, this.#prefix & 0xff].filter(Boolean);
    if (this.#state === GROUND) return NO_BYTES;
    if (this.#state === ESCAPE) return Uint8Array.of(ESC, ...prefix);
    if (this.#state === CSI_ENTRY) return Uint8Array.of(ESC, 0x5b);
    if (this.#state === UTF8) {
      const taken = continuations(this.#lead) - this.#missing;
      const rest = [this.#code >> 6, this.#code].map((bits) => 0x80 | bits & 0x3f);
      return Uint8Array.of(this.#lead, ...rest.slice(2 - taken));
    }
    if (this.#state === CSI) {
      const { values, count, colons } = this.#params;
      const numbers = [...values.subarray(0, count)]
        .map((value, i) => (i === 0 ? "" : colons >> i & 1 ? ":" : ";") + value).join("");
      const marker = prefix[0] >= 0x3c ? prefix.splice(0, 1) : [];
      return Uint8Array.of(ESC, 0x5b, ...marker, ...new TextEncoder().encode(numbers), ...prefix);
    }
    const bytes = new Uint8Array(2 + this.#length + (this.#state === STRING ? 0 : 1)).fill(ESC);
    bytes[1] = this.#kind === DISCARD ? SOS : this.#kind;
    bytes.set(this.#data.subarray(0, this.#length), 2);
    return bytes;
  }

  #resume(bytes: Uint8Array, i: number): number {
    switch (this.#state) {
      case UTF8:
        return this.#continuation(bytes, i);
      case ESCAPE:
        return this.#escape(bytes[i]) ? i + 1 : i;
      case STRING:
        return this.#string(bytes, i);
      case STRING_ESCAPE:
        // Any other escape sequence abandons the string.
        this.#endString(bytes[i] === 0x5c, false);
        this.#control(ESC);
        return i;
      default:
        return this.#sequence(bytes, i);
    }
  }

  /** Controls act even in the middle of a sequence. */
  #control(byte: number): void {
    if (byte === ESC) {
      this.#state = ESCAPE;
      this.#prefix = 0;
    } else if (byte === CAN || byte === SUB) this.#state = GROUND;
    else if (byte !== DEL) this.#sink.control(byte);
  }

  /** Decodes well-formed text in bulk, and leaves the rest to `#character`. */
  #text(bytes: Uint8Array, i: number): number {
    const codes = this.#codes;
    const end = bytes.length - 3 | 0;
    let count = 0;
    while (i < end && count < RUN) {
      let code = bytes[i];
      if (code - 0x20 >>> 0 <= 0x5e) i++;
      else {
        // A continuation byte is below 0x40 once its top bit is flipped.
        const second = bytes[i + 1] ^ 0x80,
          third = bytes[i + 2] ^ 0x80,
          fourth = bytes[i + 3] ^ 0x80;
        if (code < 0xc2) break;
        if (code < 0xe0) {
          code = (code & 0x1f) << 6 | second;
          if (second > 0x3f || code < 0xa0) break;
          i += 2;
        } else if (code < 0xf0) {
          code = (code & 0x0f) << 12 | second << 6 | third;
          if ((second | third) > 0x3f || code < 0x800 || code >> 11 === 0x1b) break;
          i += 3;
        } else {
          code = (code & 0x0f) << 18 | second << 12 | third << 6 | fourth;
          if ((second | third | fourth) > 0x3f || code < 0x10000 || code > 0x10ffff) break;
          i += 4;
        }
      }
      codes[count++] = code;
    }
    if (count === 0) return this.#character(bytes, i);
    this.#sink.text(codes, count);
    return i;
  }

  #print(code: number): void {
    this.#codes[0] = code;
    this.#sink.text(this.#codes, 1);
  }

  #character(bytes: Uint8Array, i: number): number {
    const lead = bytes[i];
    if (lead < 0xc2 || lead > 0xf4) {
      this.#print(REPLACEMENT);
      return i + 1;
    }
    this.#lead = lead;
    this.#missing = continuations(lead);
    this.#code = lead & 0x3f >> this.#missing;
    this.#state = UTF8;
    return this.#continuation(bytes, i + 1);
  }

  #continuation(bytes: Uint8Array, i: number): number {
    let code = this.#code;
    let missing = this.#missing;
    for (; missing > 0; missing--, i++) {
      if (i === bytes.length) {
        this.#code = code;
        this.#missing = missing;
        return i;
      }
      code = code << 6 | bytes[i] & 0x3f;
      // Overlong forms, surrogates and values past U+10FFFF show by the second byte.
      const impossible = missing === 3
        ? code < 0x10 || code > 0x10f
        : missing === 2 && (code < 0x20 || code >> 5 === 0x1b);
      if (impossible || (bytes[i] & 0xc0) !== 0x80) {
        code = REPLACEMENT;
        break;
      }
    }
    this.#state = GROUND;
    if (code >= 0xa0) this.#print(code);
    return i;
  }

  /** Returns whether `byte` was used up. */
  #escape(byte: number): boolean {
    if (byte < 0x20 || byte === DEL) this.#control(byte);
    else if (byte < 0x30) this.#collect(byte);
    else {
      this.#state = GROUND;
      if (byte >= 0x80) return false;
      if (this.#prefix !== 0) this.#sink.escape(this.#prefix, byte);
      else if (byte === 0x5b) this.#enterSequence();
      else if (byte === OSC || byte === DCS || byte === APC) this.#enterString(byte);
      else if (byte === SOS || byte === PM) this.#enterString(DISCARD);
      else this.#sink.escape(0, byte);
    }
    return true;
  }

  #collect(byte: number): void {
    this.#prefix = this.#prefix > 0xff ? MALFORMED : this.#prefix << 8 | byte;
  }

  #enterSequence(): void {
    const params = this.#params;
    params.values[0] = 0;
    params.count = 1;
    params.colons = 0;
    this.#prefix = 0;
    this.#state = CSI_ENTRY;
  }

  #sequence(bytes: Uint8Array, i: number): number {
    const params = this.#params;
    const values = params.values;
    if (this.#state === CSI_ENTRY) {
      if (bytes[i] < 0x20 || bytes[i] === DEL) {
        this.#control(bytes[i]);
        return i + 1;
      }
      if (bytes[i] >= 0x3c && bytes[i] <= 0x3f) this.#prefix = bytes[i++];
      this.#state = CSI;
    }
    let last = params.count - 1;
    let value = values[last];
    let byte = -1;
    const start = i;
    for (const end = bytes.length | 0; i < end; i++) {
      const next = bytes[i];
      if (next < 0x30 || next > 0x3b) {
        byte = next;
        break;
      }
      if (next < 0x3a) {
        value = Math.imul(value, 10) + next - 0x30 | 0;
        if (value > MAX_PARAM) value = MAX_PARAM;
      } else {
        values[last] = value;
        value = 0;
        // The slot after the last takes the surplus.
        if (last < MAX_PARAMS && ++last < MAX_PARAMS && next === 0x3a) params.colons |= 1 << last;
      }
    }
    values[last] = value;
    params.count = last + 1;
    if (i > start && (this.#prefix & 0xf0) === 0x20) this.#prefix = MALFORMED;
    if (byte < 0) return i;
    if (byte >= 0x40 && byte !== DEL) {
      this.#state = GROUND;
      if (byte >= 0x80) return i;
      if (last === MAX_PARAMS) params.count = MAX_PARAMS;
      this.#sink.sequence(this.#prefix, byte, params);
    } else if (byte < 0x20 || byte === DEL) this.#control(byte);
    else if (byte < 0x30) this.#collect(byte);
    else this.#prefix = MALFORMED;
    return i + 1;
  }

  #enterString(kind: number): void {
    this.#kind = kind;
    this.#state = STRING;
  }

  #string(bytes: Uint8Array, i: number): number {
    const start = i;
    while (i < bytes.length && bytes[i] >= 0x20) i++;
    this.#append(bytes, start, i);
    if (i === bytes.length) return i;
    const byte = bytes[i];
    if (byte === ESC) this.#state = STRING_ESCAPE;
    else if (byte === CAN || byte === SUB) this.#endString(false, false);
    else if (byte === BEL && (this.#kind === OSC || this.#kind === DISCARD)) {
      this.#endString(true, true);
    }
    return i + 1;
  }

  #append(bytes: Uint8Array, start: number, end: number): void {
    if (this.#kind === DISCARD) return;
    const length = this.#length + end - start;
    if (length > MAX_STRING) {
      this.#kind = DISCARD;
      this.#data = NO_BYTES;
      this.#length = 0;
      return;
    }
    if (length > this.#data.length) {
      const grown = new Uint8Array(Math.min(MAX_STRING, length * 2));
      grown.set(this.#data);
      this.#data = grown;
    }
    this.#data.set(bytes.subarray(start, end), this.#length);
    this.#length = length;
  }

  #endString(complete: boolean, bell: boolean): void {
    const data = this.#data.subarray(0, this.#length);
    if (this.#data.length > KEPT_BUFFER) this.#data = NO_BYTES;
    this.#length = 0;
    this.#state = GROUND;
    if (complete && this.#kind !== DISCARD) this.#sink.string(this.#kind, data, bell);
  }
}

function continuations(lead: number): number {
  return lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
}
