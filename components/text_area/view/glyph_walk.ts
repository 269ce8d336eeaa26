import { Clusters } from "../../../terminal/cells/width.ts";

/** What would reorder or hide text if a terminal got it, even on top of a letter. */
const DECEPTIVE = /[\u061c\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff\ufffe\uffff]/;

function standInFor(code: number): string {
  if (code < 0x20 || code === 0x7f) return `^${String.fromCharCode(code ^ 0x40)}`;
  const stray = code >= 0xdc80 && code <= 0xdcff;
  return `<${(stray ? code & 0xff : code).toString(16).padStart(stray ? 2 : 4, "0")}>`;
}

/** Steps through what a row shows: clusters, tabs, and stand-ins for what has no safe look. */
export class GlyphWalk {
  /** The current glyph, as offsets into the string, and its cells. After the last, the end. */
  from = 0;
  to = 0;
  x = 0;
  width = 0;
  /** Shown in its place: `^C` for a control, `<ff>` for a stray byte, `<200b>` for the invisible. */
  standIn: string | undefined;
  readonly #clusters: Clusters;

  constructor(private readonly text: string, private readonly tabWidth: number) {
    this.#clusters = new Clusters(text);
  }

  /** Moves to the next glyph. Returns false at the end. */
  next(): boolean {
    const clusters = this.#clusters;
    this.x += this.width;
    this.from = this.to;
    this.width = 0;
    this.standIn = undefined;
    if (!clusters.next()) return false;
    const code = this.text.codePointAt(this.from)!;
    let odd = clusters.width === 0;
    if (code > 0x7f || clusters.end > this.from + 1) {
      const stray = code >= 0xd800 && code < 0xe000;
      const at = stray ? 0 : this.text.slice(this.from, clusters.end).search(DECEPTIVE);
      if (at >= 0) clusters.end = this.from + (at || 1);
      odd ||= at === 0;
    }
    if (odd && code !== 9) this.standIn = standInFor(code);
    this.to = clusters.end;
    this.width = code === 9
      ? this.tabWidth - this.x % this.tabWidth
      : this.standIn?.length ?? clusters.width;
    return true;
  }
}
