import { WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import type { Cursor, Frame } from "../../terminal/cells/surface.ts";
import { contains, type Rect, sameRect } from "../base/geometry.ts";
import type { Buffer } from "../base/sessions/gui.ts";
import { type Band, bandsOf, sameSpans, type Span } from "./bands.ts";
import { paint } from "./paint.ts";
import type { Palette } from "./palette.ts";
import { byteAt, type Client, wrap } from "./scene.ts";
import type { Sheet } from "./sheets.ts";

/** What monitors show. */
export interface Picture {
  /** Front first. It is the same array until something other than a buffer's cells changes. */
  sheets(): readonly Sheet[];
  readonly palette: Palette;
  /** Whose cursor shows. */
  cursorOwner(): Client | undefined;
  /** Hears of a client whose buffer threw. */
  failed(sheet: Sheet, error: unknown): void;
}

/** Why a row is damaged: the focused client has changed it, or anything else has. */
const FOCUSED = 1;
const OTHER = 2;

class Screen extends Grid implements Frame {
  readonly rowVersions = new Uint32Array(this.height);
}

/** Where a buffer shows: rows of the panorama, and the row of the buffer's top. */
type Appearance = Readonly<{ top: number; bottom: number; y: number }>;

/**
 * One monitor's frame. A row is painted again only if its spans differ from last time, or if a
 * buffer that shows in it was refreshed there.
 */
export class Monitor {
  #rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
  #screen = new Screen(0, 0);
  #sheets: readonly Sheet[] | undefined;
  #palette: Palette | undefined;
  #rows: (readonly Span[])[] = [];
  #damaged = new Uint8Array(0);
  readonly #appearances = new Map<Buffer, Appearance[]>();
  /** The sheets that show here, by owner. */
  readonly #shown = new Map<Client | undefined, Set<Sheet>>();
  readonly #prepared = new Set<Buffer>();
  #version = 0;
  /** A new client takes its first frame unasked, and could not take one before it has the session. */
  #announced = true;

  constructor(readonly picture: Picture, readonly onDamage?: () => void) {}

  get rect(): Rect {
    return this.#rect;
  }

  place(rect: Rect): void {
    if (sameRect(rect, this.#rect)) return;
    this.#rect = rect;
    this.#screen = new Screen(rect.width, rect.height);
    this.#damaged = new Uint8Array(rect.height);
    this.#rows = [];
    this.#sheets = undefined;
    this.#appearances.clear();
    this.announce();
  }

  /** Says that the next frame may differ. */
  announce(): void {
    if (this.#announced) return;
    this.#announced = true;
    this.onDamage?.();
  }

  /** Notes that rows of `buffer` have changed, and perhaps a cursor that shows. */
  refresh(buffer: Buffer, top: number, bottom: number, cursor: boolean): void {
    const appearances = this.#appearances.get(buffer);
    if (!appearances) return;
    let seen = cursor;
    const { height } = buffer;
    for (const appearance of appearances) {
      for (let y = appearance.top; y < appearance.bottom; y++) {
        const row = height > 0 ? wrap(y - appearance.y, height) : top;
        if (row < top || row >= bottom) continue;
        this.#damaged[y - this.#rect.y] |= cursor ? FOCUSED : OTHER;
        seen = true;
      }
    }
    if (seen) this.announce();
  }

  frame(focusedOnly = false): Frame {
    // A buffer may call `refresh` while it prepares, and this frame takes that in.
    this.#announced = true;
    focusedOnly &&= this.picture.sheets() === this.#sheets &&
      this.picture.palette === this.#palette;
    const wanted = focusedOnly ? FOCUSED : FOCUSED | OTHER;
    this.#plan();
    const { x, y, width, height } = this.#rect;
    const { cells, rowVersions } = this.#screen;
    const owner = this.picture.cursorOwner();
    const withCursor = owner && this.#shown.get(owner) || [];

    this.#prepared.clear();
    for (const sheet of withCursor) this.#prepare(sheet);
    for (let count = -1; count !== this.#prepared.size;) {
      count = this.#prepared.size;
      let last: readonly Span[] | undefined;
      for (let row = 0; row < height; row++) {
        if (!(this.#damaged[row] & wanted) || this.#rows[row] === last) continue;
        for (const span of last = this.#rows[row]) this.#prepare(span.sheet);
      }
    }

    this.#version++;
    let remains = false;
    for (let row = 0; row < height; row++) {
      const damage = this.#damaged[row];
      if (damage === 0) continue;
      const spans = this.#rows[row];
      // A translucent span, which comes last, can only be mixed with a freshly painted row.
      const partly = focusedOnly && damage & OTHER && spans.at(-1)!.sheet.alpha === undefined;
      remains ||= Boolean(damage & wanted ? partly : damage);
      if (!(damage & wanted)) continue;
      this.#damaged[row] = partly ? OTHER : 0;
      rowVersions[row] = this.#version;
      const line = {
        cells,
        base: (row * width - x) * WORDS,
        left: x,
        right: x + width,
        y: y + row,
      };
      for (const span of spans) {
        if (partly && span.sheet.client !== owner) continue;
        try {
          paint(span, line, this.#palette!);
        } catch (error) {
          cells.fill(0, line.base + span.left * WORDS, line.base + span.right * WORDS);
          this.picture.failed(span.sheet, error);
        }
      }
    }
    this.#screen.cursor = this.#cursor(withCursor);
    this.#announced = false;
    if (remains || this.picture.sheets() !== this.#sheets) this.announce();
    return this.#screen;
  }

  #plan(): void {
    if (this.picture.palette !== this.#palette) this.#damaged.fill(OTHER);
    this.#palette = this.picture.palette;
    const sheets = this.picture.sheets();
    if (sheets === this.#sheets) return;
    this.#sheets = sheets;
    this.#appearances.clear();
    this.#shown.clear();
    for (const band of bandsOf(sheets, this.#rect)) this.#adopt(band);
  }

  #adopt({ top, bottom, spans }: Band): void {
    let compared: readonly Span[] | undefined;
    let same = false;
    for (let row = top - this.#rect.y; row < bottom - this.#rect.y; row++) {
      const old = this.#rows[row];
      if (old !== compared) same = sameSpans(compared = old, spans);
      if (!same) this.#damaged[row] = OTHER;
      this.#rows[row] = spans;
    }
    for (const { sheet } of spans) {
      const { buffer, client, y } = sheet;
      if (!this.#appearances.get(buffer)?.push({ top, bottom, y })) {
        this.#appearances.set(buffer, [{ top, bottom, y }]);
      }
      if (!this.#shown.get(client)?.add(sheet)) this.#shown.set(client, new Set([sheet]));
    }
  }

  #prepare(sheet: Sheet): void {
    if (this.#prepared.has(sheet.buffer)) return;
    this.#prepared.add(sheet.buffer);
    try {
      sheet.buffer.prepare?.();
    } catch (error) {
      this.picture.failed(sheet, error);
    }
  }

  #cursor(sheets: Iterable<Sheet>): Cursor | undefined {
    for (const sheet of sheets) {
      const { cursor } = sheet.buffer;
      if (!cursor) continue;
      const [x, y] = [sheet.x + cursor.x, sheet.y + cursor.y];
      if (!contains(this.#rect, { x, y })) continue;
      const front = this.#rows[y - this.#rect.y].findLast(({ sheet: other, left, right }) =>
        x >= left && x < right &&
        (other === sheet ||
          byteAt(other.alpha ?? 255, other.buffer, x - other.x, y - other.y) === 255)
      );
      if (front?.sheet === sheet) return { ...cursor, x: x - this.#rect.x, y: y - this.#rect.y };
    }
  }
}
