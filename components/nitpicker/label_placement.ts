import { intersect, isEmpty, type Rect } from "../base/geometry.ts";

/** Many views in front can cut a view in very many ways; the best piece so far then has to do. */
const MOST_PIECES = 2000;

/** Unlike `intersect`, this allocates nothing: it runs for every pair of piece and view. */
function overlap(a: Rect, b: Rect): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** Returns what is left of `area` around `hole`: top, left, right, bottom. */
function around(area: Rect, hole: Rect): Rect[] {
  const right = hole.x + hole.width;
  const bottom = hole.y + hole.height;
  const { x, y, width, height } = area;
  return [
    { x, y, width, height: hole.y - y },
    { x, y: hole.y, width: hole.x - x, height: hole.height },
    { x: right, y: hole.y, width: x + width - right, height: hole.height },
    { x, y: bottom, width, height: y + height - bottom },
  ].filter((piece) => !isEmpty(piece));
}

/**
 * Returns the cells for a label of `width` within `area`, clear of `covers` (front first): centred
 * in the first free piece that holds it, or else as much of it as the widest piece takes.
 */
export function placeLabel(area: Rect, covers: readonly Rect[], width: number): Rect | undefined {
  let widest: Rect | undefined;
  let budget = MOST_PIECES;
  const search = (piece: Rect, from: number): Rect | undefined => {
    if (piece.width <= (widest?.width ?? 0) || budget-- <= 0) return;
    for (let index = from; index < covers.length; index++) {
      if (!overlap(piece, covers[index])) continue;
      for (const rest of around(piece, intersect(piece, covers[index]))) {
        const found = search(rest, index + 1);
        if (found) return found;
      }
      return;
    }
    if (piece.width >= width) return piece;
    widest = piece;
  };
  const piece = isEmpty(area) ? undefined : search(area, 0);
  if (!piece) return widest && { ...widest, height: 1 };
  return { x: piece.x + Math.floor((piece.width - width) / 2), y: piece.y, width, height: 1 };
}
