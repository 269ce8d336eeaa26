/** Cuts the bytes from a terminal into characters, sequences and pastes, however they arrive. */

/** What the parser finds. `alt` says that an ESC came first. */
export interface InputSink {
  /** A code point. A byte that is not UTF-8 comes as the lone surrogate U+DC00 + byte. */
  character(code: number, alt: boolean): void;
  /** `body` is all between `CSI` and the final character. The Linux console's `CSI [ A` has `[`. */
  csi(body: string, final: string, alt: boolean): void;
  /** Returns false if no key sends this: it was then Alt+Shift+O and more typing. */
  ss3(body: string, final: string, alt: boolean): boolean;
  /** An OSC, DCS or APC string, from the character after its ESC up to its terminator. */
  string(text: string): void;
  /** The three bytes of a mouse report in the X10 form. */
  x10(button: number, x: number, y: number): void;
  paste(bytes: Uint8Array): void;
}

/**
 * What the parser is in the middle of: something that is a key if no more follows (such as a lone
 * ESC), something that can only be the start of a sequence, or a paste.
 */
export type Pending = "nothing" | "key" | "sequence" | "paste";

/** A longer sequence or string is discarded up to its end. */
const MAX_SEQUENCE_BYTES = 4096;
/** A longer paste is delivered in parts of about this size. */
export const PASTE_PART_BYTES = 4 << 20;

const ESC = 0x1b;
const BEL = 0x07;
const BRACKET = 0x5b;
const CAPITAL_O = 0x4f;
const PASTE_END = Uint8Array.of(ESC, BRACKET, 0x32, 0x30, 0x31, 0x7e);
const STRING_OPENERS = "]P_^X";
/** Strings that terminals send. Any other may as well be an Alt chord and quick typing. */
const REPLY_START = /^(\]\d+;|P[\d;]*([>!][|]|[$+!][a-z~])|_G)/;
const PARTIAL_REPLY_START = /^(\]\d+|P[\d;]*[>!$+]?)$/;

type State =
  | "ground"
  | "utf8"
  | "escape"
  | "csi"
  | "linux"
  | "ss3"
  | "x10"
  | "string"
  | "string_escape"
  | "paste";

/** A state machine without timers: its owner calls `expire` when `pending` has lasted too long. */
export class InputParser {
  readonly #sink: InputSink;
  #state: State = "ground";
  /** The sequence so far, a character for each byte. */
  #body = "";
  /** An extra ESC came before the sequence or character under way. */
  #alt = false;
  #paste = new Uint8Array(0);
  #pasteLength = 0;
  /** How much of the paste's end has been seen. */
  #matched = 0;

  constructor(sink: InputSink) {
    this.#sink = sink;
  }

  get pending(): Pending {
    const state = this.#state;
    const body = this.#body;
    if (state === "ground") return "nothing";
    if (state === "paste") return "paste";
    if (state === "escape" || state === "linux") return "key";
    if (state === "utf8" || state === "x10") return "sequence";
    if (state === "csi" || state === "ss3") return body === "" ? "key" : "sequence";
    return this.#isReply() || body.length > 1 && PARTIAL_REPLY_START.test(body)
      ? "sequence"
      : "key";
  }

  /** Only `ESC [` has come: Alt+[, or the start of a report. */
  get atBracket(): boolean {
    return this.#state === "csi" && this.#body === "";
  }

  feed(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at++) this.#step(bytes[at]);
  }

  /** Ends what is under way: as keys if it can have been typed, else by dropping it. */
  expire(): void {
    while (this.#state !== "ground") this.#abandon();
  }

  #step(byte: number): void {
    switch (this.#state) {
      case "ground":
        if (byte === ESC) return this.#enter("escape", false);
        return this.#character(byte, false);
      case "paste":
        return this.#pasteByte(byte);
      case "utf8":
        return this.#continuation(byte);
      case "escape":
        return this.#afterEscape(byte);
      case "csi":
        return this.#csiByte(byte);
      case "linux":
        if (byte < 0x41 || byte > 0x45) return this.#interrupt(byte);
        this.#state = "ground";
        return this.#sink.csi("[", String.fromCharCode(byte), this.#alt);
      case "ss3":
        return this.#ss3Byte(byte);
      case "x10":
        return this.#x10Byte(byte);
      case "string":
        if (byte === ESC) this.#state = "string_escape";
        else if (byte === BEL && this.#body[0] === "]") this.#endString();
        else if (byte < 0x20 || byte === 0x7f) this.#interrupt(byte);
        else this.#collect(byte);
        return;
      case "string_escape":
        return byte === 0x5c ? this.#endString() : this.#interrupt(byte);
    }
  }

  #enter(state: State, alt: boolean, body = ""): void {
    this.#state = state;
    this.#alt = alt;
    this.#body = body;
  }

  #collect(byte: number): void {
    if (!this.#oversized()) this.#body += String.fromCharCode(byte);
  }

  #oversized(): boolean {
    return this.#body.length > MAX_SEQUENCE_BYTES;
  }

  #isReply(): boolean {
    return this.#oversized() || REPLY_START.test(this.#body);
  }

  #character(byte: number, alt: boolean): void {
    if (byte >= 0xc2 && byte <= 0xf4) return this.#enter("utf8", alt, String.fromCharCode(byte));
    this.#state = "ground";
    this.#sink.character(byte < 0x80 ? byte : 0xdc00 + byte, alt);
  }

  /** The bounds are those of well-formed UTF-8 (Unicode, table 3-7). */
  #continuation(byte: number): void {
    const lead = this.#body.charCodeAt(0);
    const second = this.#body.length === 1;
    const low = second && lead === 0xe0 ? 0xa0 : second && lead === 0xf0 ? 0x90 : 0x80;
    const high = second && lead === 0xed ? 0x9f : second && lead === 0xf4 ? 0x8f : 0xbf;
    if (byte < low || byte > high) return this.#interrupt(byte);
    this.#collect(byte);
    const length = this.#body.length;
    if (length < (lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4)) return;
    let code = lead & 0x7f >> length;
    for (let i = 1; i < length; i++) code = code << 6 | this.#body.charCodeAt(i) & 0x3f;
    this.#state = "ground";
    this.#sink.character(code, this.#alt);
  }

  #afterEscape(byte: number): void {
    // Only before a key's sequence does a doubled ESC mean Alt, as rxvt sends it.
    if (byte === BRACKET) return this.#enter("csi", this.#alt);
    if (byte === CAPITAL_O) return this.#enter("ss3", this.#alt);
    if (this.#alt) this.#sink.character(ESC, false);
    const char = String.fromCharCode(byte);
    if (byte === ESC) this.#enter("escape", true);
    else if (STRING_OPENERS.includes(char)) this.#enter("string", false, char);
    else this.#character(byte, true);
  }

  #csiByte(byte: number): void {
    if (byte < 0x20 || byte > 0x7e) return this.#interrupt(byte);
    const body = this.#body;
    // rxvt ends a shifted key with "$", which in all other sequences comes before the end.
    if (byte < 0x40 && !(byte === 0x24 && /^\d{1,2}$/.test(body))) return this.#collect(byte);
    const final = String.fromCharCode(byte);
    this.#state = "ground";
    if (body === "" && final === "[") {
      this.#state = "linux";
    } else if (body === "" && final === "M" || body === "200" && final === "~") {
      if (this.#alt) this.#sink.character(ESC, false);
      this.#enter(final === "M" ? "x10" : "paste", false);
    } else if (!this.#oversized()) {
      this.#sink.csi(body, final, this.#alt);
    }
  }

  #ss3Byte(byte: number): void {
    if (byte >= 0x30 && byte <= 0x3b && this.#body.length < 5) return this.#collect(byte);
    if (this.#sink.ss3(this.#body, String.fromCharCode(byte), this.#alt)) this.#state = "ground";
    else this.#interrupt(byte);
  }

  #x10Byte(byte: number): void {
    const body = this.#body;
    if (body.length < 2) return this.#collect(byte);
    this.#state = "ground";
    this.#sink.x10(body.charCodeAt(0), body.charCodeAt(1), byte);
  }

  #endString(): void {
    this.#state = "ground";
    if (!this.#oversized()) this.#sink.string(this.#body);
  }

  /** Handles a byte that cannot belong to what is under way. */
  #interrupt(byte: number): void {
    this.#abandon();
    this.#step(byte);
  }

  #abandon(): void {
    const state = this.#state;
    const body = this.#body;
    const alt = this.#alt;
    this.#state = "ground";
    if (state === "paste") {
      this.#unmatch();
      return this.#endPaste();
    }
    if (state === "utf8") {
      for (let i = 0; i < body.length; i++) {
        this.#sink.character(0xdc00 + body.charCodeAt(i), alt && i === 0);
      }
      return;
    }
    if (alt) this.#sink.character(ESC, false);
    if (state === "escape") this.#sink.character(ESC, false);
    else if (state === "csi" && body === "") this.#retype("[");
    else if (state === "linux") this.#retype("[[");
    else if (state === "ss3") this.#retype("O" + body);
    else if (state === "string" || state === "string_escape") {
      if (!this.#isReply()) this.#retype(body);
      if (state === "string_escape") this.#step(ESC);
    }
  }

  /** Takes what looked like a sequence as an Alt chord and the keys after it. */
  #retype(keys: string): void {
    this.#sink.character(keys.charCodeAt(0), true);
    for (let i = 1; i < keys.length; i++) this.#step(keys.charCodeAt(i));
  }

  #pasteByte(byte: number): void {
    if (this.#matched > 0 && byte !== PASTE_END[this.#matched]) this.#unmatch();
    if (byte !== PASTE_END[this.#matched]) return this.#keep(byte);
    if (++this.#matched === PASTE_END.length) this.#endPaste();
  }

  /** What looked like the paste's end was data. */
  #unmatch(): void {
    for (let i = 0; i < this.#matched; i++) this.#keep(PASTE_END[i]);
    this.#matched = 0;
  }

  #keep(byte: number): void {
    // A part ends between two characters, unless the data is not UTF-8.
    const slack = (byte & 0xc0) === 0x80 ? 0 : 3;
    if (this.#pasteLength >= PASTE_PART_BYTES - slack) this.#deliver();
    if (this.#pasteLength === this.#paste.length) {
      const grown = new Uint8Array(Math.max(256, this.#pasteLength * 2));
      grown.set(this.#paste);
      this.#paste = grown;
    }
    this.#paste[this.#pasteLength++] = byte;
  }

  #endPaste(): void {
    this.#state = "ground";
    this.#matched = 0;
    this.#deliver();
  }

  #deliver(): void {
    const bytes = this.#paste.subarray(0, this.#pasteLength);
    this.#paste = new Uint8Array(0);
    this.#pasteLength = 0;
    this.#sink.paste(bytes);
  }
}
