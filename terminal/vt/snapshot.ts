/** A terminal's whole state as JSON and bytes, for another process to go on from. */
import { FLAGS_MASK, type Link } from "../cells/extra.ts";
import { cleanText } from "../cells/text.ts";
import { codeWidth } from "../cells/width.ts";
import { charsetOf } from "./charsets.ts";
import { CURSOR } from "./colors.ts";
import type { Events } from "./events.ts";
import { RecordStore } from "./history/store.ts";
import { decMode, initialModes, type Modes, MOUSE_ENCODINGS, MOUSE_TRACKINGS } from "./modes.ts";
import { MAX_NOTICE, MAX_TITLE, MAX_URI } from "./osc.ts";
import { MARKS, MAX_SIZE, RICH, Rows, WRAPPED } from "./rows.ts";
import { type SavedCursor, Screen } from "./screen.ts";
import { KEY_FLAGS } from "./settings.ts";
import { MAX_STACK, State } from "./state.ts";

const VERSION = 1;

/** The blobs are views of the terminal's own memory, valid until it next changes. */
export interface Snapshot {
  readonly json: unknown;
  readonly blobs?: readonly Uint8Array[];
}

/** A snapshot is damaged, or of another version. */
export class BadSnapshot extends Error {}

function packRows(rows: Rows | undefined): Uint8Array[] {
  if (!rows) return [];
  const store = new RecordStore();
  for (let y = 0; y < rows.height; y++) {
    const slot = rows.slot(y);
    store.push(rows.words, slot * rows.stride, rows.used[slot], rows.flags[slot], rows.width);
  }
  return store.blobs();
}

/** `unfinished` is the start of a sequence that the parser is in the middle of. */
export function save(
  state: State,
  unfinished: Uint8Array,
  withHistory: boolean,
): Required<Snapshot> {
  const { screen, screen: { x, y, pendingWrap, top, bottom, left, right, pen } } = state;
  const { blobs, older } = withHistory ? screen.history.save() : { blobs: [], older: 0 };
  const parts = [[unfinished], packRows(screen.main), packRows(screen.alternate), blobs];
  const json = {
    version: VERSION,
    width: screen.rows.width,
    height: screen.rows.height,
    sizes: parts.map((part) => part.map((blob) => blob.length)),
    topRow: screen.history.end,
    older,
    cursor: { x, y, pendingWrap },
    margins: { top, bottom, left, right },
    modes: screen.modes,
    pages: screen.pages,
    pen: { ...pen, attrs: pen.attrs & FLAGS_MASK },
    tabs: screen.tabs.join(""),
    charsets: screen.charsets,
    shift: screen.shift,
    singleShift: screen.singleShift,
    lastCode: screen.lastCode,
    title: state.title,
    titles: state.titles,
    colors: [...state.colors.own],
    savedModes: [...state.savedModes],
    linkPrefix: state.linkPrefix,
    notice: state.notice,
  };
  return { json: structuredClone(json), blobs: parts.flat() };
}

function need(condition: boolean): asserts condition {
  if (!condition) throw new BadSnapshot("The saved state of the terminal is damaged");
}

function fields(value: unknown): Record<string, unknown> {
  need(typeof value === "object" && value !== null);
  return value as Record<string, unknown>;
}

function list(value: unknown, most: number, least = 0): unknown[] {
  need(Array.isArray(value) && value.length >= least && value.length <= most);
  return value;
}

function integer(value: unknown, most: number, least = 0): number {
  need(typeof value === "number" && Number.isInteger(value) && value >= least && value <= most);
  return value;
}

function flag(value: unknown): boolean {
  need(typeof value === "boolean");
  return value;
}

function text(value: unknown, most: number, pattern = /^/): string {
  need(typeof value === "string" && cleanText(value, most) === value && pattern.test(value));
  return value;
}

function color(value: unknown): number {
  return integer(value, (1 << 26) - 1);
}

function charsets(value: unknown): number[] {
  return list(value, 4, 4).map((final) => charsetOf(integer(final, 0x7f)));
}

function readCaret(value: unknown, rows: Rows): Pick<SavedCursor, "x" | "y" | "pendingWrap"> {
  const { x, y, pendingWrap } = fields(value);
  return {
    x: integer(x, rows.width - 1),
    y: integer(y, rows.height - 1),
    pendingWrap: flag(pendingWrap),
  };
}

function readSavedCursor(value: unknown, rows: Rows): SavedCursor {
  const saved = fields(value);
  return {
    ...readCaret(saved, rows),
    origin: flag(saved.origin),
    fg: color(saved.fg),
    bg: color(saved.bg),
    flags: integer(saved.flags, FLAGS_MASK),
    underlineColor: color(saved.underlineColor),
    charsets: charsets(saved.charsets),
    shift: integer(saved.shift, 3),
  };
}

function readModes(value: unknown): Modes {
  const saved = fields(value);
  const modes = Object.fromEntries(
    Object.entries(initialModes()).map(([name, initial]) => [
      name,
      typeof initial === "boolean" ? flag(saved[name]) : integer(saved[name], 9999),
    ]),
  ) as unknown as Modes;
  need([0, ...MOUSE_TRACKINGS].includes(modes.mouseTracking) && modes.cursorShape <= 6);
  need([0, ...MOUSE_ENCODINGS].includes(modes.mouseEncoding) && modes.modifyOtherKeys <= 2);
  return modes;
}

function readLink(value: unknown): Link | undefined {
  if (value === undefined) return undefined;
  const { id, uri } = fields(value);
  return { uri: text(uri, MAX_URI, /^[!-~]+$/), id: text(id, 255, /^[!-9<-~]*$/) };
}

function readStore(blobs: readonly Uint8Array[]): RecordStore {
  const store = RecordStore.from(blobs);
  need(store !== undefined);
  return store;
}

function unpackRows(store: RecordStore, rows: Rows): Rows {
  need(store.end === rows.height);
  for (let y = 0; y < rows.height; y++) {
    const reader = store.read(y);
    need(reader.length <= rows.width);
    rows.flags[y] = reader.flags & (WRAPPED | MARKS | RICH);
    rows.used[y] = reader.unpack(0, rows.width, rows.cells, y * rows.stride);
  }
  return rows;
}

function readScreen(json: Record<string, unknown>, parts: Uint8Array[][], limit: number): Screen {
  const width = integer(json.width, MAX_SIZE, 2);
  const [main, alternate, history] = parts.map(readStore);
  const height = integer(json.height, Math.min(MAX_SIZE, main.end), 1);
  const screen = new Screen(width, height, limit);
  const rows = unpackRows(main, screen.main);
  if (alternate.end > 0) screen.alternate = unpackRows(alternate, new Rows(width, height));
  const older = integer(json.older, history.end);
  for (let record = older; record < history.end; record++) {
    need(history.read(record).length <= width);
  }
  screen.history.load(
    history,
    integer(json.topRow, Number.MAX_SAFE_INTEGER / 2, history.end),
    older,
  );
  screen.history.trim();

  Object.assign(screen.modes, readModes(json.modes));
  screen.pages = list(json.pages, 2, 2).map(fields).map(({ saved, keyFlags }) => ({
    saved: saved === undefined ? undefined : readSavedCursor(saved, rows),
    keyFlags: list(keyFlags, MAX_STACK).map((flags) => integer(flags, KEY_FLAGS)),
  }));
  screen.useAlternate(screen.modes.altScreen);
  Object.assign(screen, readCaret(json.cursor, rows));
  const margins = fields(json.margins);
  screen.top = integer(margins.top, height - 1);
  screen.bottom = integer(margins.bottom, height, screen.top + 1);
  screen.left = integer(margins.left, width - 2);
  screen.right = integer(margins.right, width, screen.left + 2);
  const tabs = text(json.tabs, width, /^[01]*$/);
  screen.tabs = screen.tabs.map((_, x) => tabs[x] === "1" ? 1 : 0);
  screen.charsets = charsets(json.charsets);
  screen.shift = integer(json.shift, 3);
  screen.singleShift = integer(json.singleShift, 3);
  screen.lastCode = integer(json.lastCode, 0x10ffff);
  need(screen.lastCode === 0 || codeWidth(screen.lastCode) > 0 && screen.lastCode >> 11 !== 0x1b);
  const pen = fields(json.pen);
  screen.pen.fg = color(pen.fg);
  screen.pen.bg = color(pen.bg);
  screen.pen.attrs = integer(pen.attrs, FLAGS_MASK);
  screen.pen.setExtra(color(pen.underlineColor), readLink(pen.link));
  return screen;
}

/** Returns the state in a snapshot, and the bytes to give its parser. Throws `BadSnapshot`. */
export function load(
  { json: value, blobs = [] }: Snapshot,
  historyLimit: number,
  events: Events,
): { readonly state: State; readonly unfinished: Uint8Array } {
  const json = fields(value);
  if (json.version !== VERSION) {
    throw new BadSnapshot("The saved state of the terminal is of another version");
  }
  let next = 0;
  const [unfinished, ...parts] = list(json.sizes, 4, 4).map((sizes) =>
    list(sizes, blobs.length).map((size) => {
      need(next < blobs.length && blobs[next].length === size);
      return blobs[next++];
    })
  );
  need(next === blobs.length && unfinished.length === 1);

  const state = new State(readScreen(json, parts, historyLimit), events);
  state.title = text(json.title, MAX_TITLE);
  state.titles = list(json.titles, MAX_STACK).map((title) => text(title, MAX_TITLE));
  for (const [slot, rgb] of list(json.colors, CURSOR + 1).map((pair) => list(pair, 2))) {
    state.colors.own.set(integer(slot, CURSOR), integer(rgb, 0xffffff));
  }
  for (const [number, on] of list(json.savedModes, 99).map((pair) => list(pair, 2))) {
    need(decMode(state.screen.modes, integer(number, 9999)) !== undefined);
    state.savedModes.set(number as number, flag(on));
  }
  state.linkPrefix = text(json.linkPrefix, 32, /^w\d+-$/);
  const { id, title, body } = fields(json.notice);
  state.notice = {
    id: text(id, MAX_NOTICE),
    title: text(title, MAX_NOTICE),
    body: text(body, MAX_NOTICE),
  };
  return { state, unfinished: unfinished[0] };
}
