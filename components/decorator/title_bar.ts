/** The top row of a frame: title, status note and buttons. */
import { readWord } from "../../config/values.ts";
import { childOf, childrenOf } from "../../config/xml.ts";
import type { Grid } from "../../terminal/cells/grid.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import type { Point } from "../base/geometry.ts";
import { bold } from "../base/theme.ts";
import { cutSpans, drawSpans, type Span, spansWidth } from "../base/widgets/spans.ts";
import { buttonStyle, labelStyle, type Look } from "./look.ts";

const CONTROLS = ["closer", "maximizer", "minimizer", "title"] as const;
export const MAX_CONTROLS = 10;

const BUTTON_WIDTH = 3;
/** A narrow frame gives up buttons and notes to keep this many cells for its title. */
const LEAST_TITLE = 5;
/** The same where the client has set a title, which has to share the room with the label. */
const LEAST_OWN_TITLE = 10;
/** Buttons also give way to this much of a note, which holds any exit status. */
const LEAST_NOTE = 10;
/** No frame shows more, and it bounds the cost of measuring. In UTF-16 units. */
const LONGEST_TITLE = 2048;

/** A piece of the row, placed from the frame's left edge. */
export interface Piece {
  readonly part: "closer" | "maximizer" | "title";
  readonly x: number;
  readonly spans: readonly Span[];
}

function padded(spans: readonly Span[], width: number, ellipsis: string): Span[] {
  if (width < 4) return [...cutSpans(spans, width, "")];
  return [[" "], ...cutSpans(spans, width - 2, ellipsis), [" "]];
}

/** The label gives way where that lets the client's title show whole in `room`. */
function titleSpans(look: Look, room: number): Span[] {
  const title = cleanText(look.title, LONGEST_TITLE);
  const label = title.startsWith(look.label) ? look.label : title;
  const own = title.slice(label.length);
  const both: Span[] = [[label, labelStyle(look)], [own, look.focused ? {} : look.theme.muted]];
  const alone: Span[] = [[own.trim(), labelStyle(look)]];
  return own.trim() && spansWidth(both) > room && spansWidth(alone) <= room ? alone : both;
}

function noteSpans({ theme, note, failed, bell, sync }: Look): Span[] {
  const notes: Span[] = [];
  if (note) notes.push([cleanText(note), failed ? bold(theme.error) : {}]);
  if (bell) notes.push(["!", bold(theme.warning)]);
  if (sync) notes.push(["SYNC", bold(theme.warning)]);
  return notes.flatMap((span, i): Span[] => i ? [[" "], span] : [span]);
}

/** Returns what fits between the corners, as `<controls>` arranges it. */
export function layOutBar(look: Look): Piece[] {
  const { glyphs } = look.theme;
  const given = childOf(look.config, "controls");
  const controls = childrenOf(given, ...CONTROLS).slice(0, MAX_CONTROLS);
  const titleAt = controls.findIndex(({ type }) => type === "title");
  const buttons = controls.flatMap(({ type }, index) =>
    (type === "closer" || type === "maximizer") && look[type]
      ? [{ part: type, index } as const]
      : []
  );
  const notes = noteSpans(look);
  const noteRoom = notes.length && Math.min(spansWidth(notes) + 2, LEAST_NOTE);
  const least = (look.title === look.label ? LEAST_TITLE : LEAST_OWN_TITLE) + noteRoom;
  while (buttons.length && buttons.length * BUTTON_WIDTH + least > look.width - 2) {
    buttons.splice(Math.max(0, buttons.findIndex(({ part }) => part === "maximizer")), 1);
  }

  let left = 1;
  let right = look.width - 1 - buttons.filter(({ index }) => index > titleAt).length * BUTTON_WIDTH;
  let packed = right;
  const pieces = buttons.map(({ part, index }): Piece => {
    const glyph = part === "closer"
      ? glyphs.close
      : look.maximized
      ? glyphs.restore
      : glyphs.maximize;
    const x = (index < titleAt ? left += BUTTON_WIDTH : packed += BUTTON_WIDTH) - BUTTON_WIDTH;
    return { part, x, spans: [[` ${glyph} `, buttonStyle(look, part)]] };
  });

  // The words stay in sight when the frame hangs over an edge.
  left = Math.min(right, Math.max(left, look.cutLeft ?? 0));
  right = Math.max(left, Math.min(right, look.width - (look.cutRight ?? 0)));
  // A cell of line is left on either side where there is room.
  if (right - left >= LEAST_TITLE + noteRoom + 7) [left, right] = [left + 1, right - 1];
  if (notes.length && right - left > LEAST_TITLE) {
    const spans = padded(notes, right - left - LEAST_TITLE, glyphs.ellipsis);
    right -= spansWidth(spans);
    pieces.push({ part: "title", x: right, spans });
  }
  if (given && titleAt < 0) return pieces;
  const spans = padded(titleSpans(look, right - left - 2), right - left, glyphs.ellipsis);
  const spare = right - left - spansWidth(spans);
  const align = readWord(controls[titleAt]?.attrs.align);
  const x = left + (align === "left" ? 0 : align === "right" ? spare : spare >> 1);
  return [...pieces, { part: "title", x, spans }];
}

/** Draws the pieces over the top line of a frame whose corner is at `corner`. */
export function drawBar(grid: Grid, corner: Point, look: Look): void {
  for (const { x, spans } of layOutBar(look)) {
    drawSpans(grid, { x: corner.x + x, y: corner.y }, spans);
  }
}
