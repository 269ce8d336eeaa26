import { intersect, isEmpty, type Rect } from "../base/geometry.ts";

/** Many views in front can cut a view in very many ways; the best piece so far then has to do. */
const MOST_PIECES = 2000;

/** Returns what is left of `area` around `hole`: top, left, right, bottom. */
function around(area: Rect, hole: Rect): Rect[] {
  const right = hole.x + hole.width;
  const bottom = hole.y + hole.height;
  return [
    { ...area, height: hole.y - area.y },
    { ...hole, x: area.x, width: hole.x - area.x },
    { ...hole, x: right, width: area.x + area.width - right },
    { ...area, y: bottom, height: area.y + area.height - bottom },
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
      const hole = intersect(piece, covers[index]);
      if (isEmpty(hole)) continue;
      for (const rest of around(piece, hole)) {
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
