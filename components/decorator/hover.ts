import { contains, type Point } from "../base/geometry.ts";
import type { FramePart, Hover } from "../base/reports/window_stack.ts";
import { spansWidth } from "../base/widgets/spans.ts";
import type { Mesh } from "./mesh.ts";
import type { Framed } from "./scene.ts";
import { layOutBar, type Piece } from "./title_bar.ts";

/** The bottom corners reach this far along the bottom line, since one cell is hard to hit. */
const CORNER_WIDTH = 2;

function pieceAt({ outer, look }: Framed, { x, y }: Point): Piece | undefined {
  if (y !== outer.y) return;
  const column = x - outer.x;
  return layOutBar(look).find((piece) =>
    column >= piece.x && column < piece.x + spansWidth(piece.spans)
  );
}

function partAt(framed: Framed, point: Point): FramePart | undefined {
  const { window, outer } = framed;
  if (contains(window, point)) return;
  const [fromLeft, fromRight] = [point.x - outer.x, outer.x + outer.width - 1 - point.x];
  const side = fromLeft <= fromRight ? "left" : "right";
  const inward = Math.min(fromLeft, fromRight);
  if (point.y < window.y) return inward ? pieceAt(framed, point)?.part ?? "title" : `top_${side}`;
  if (point.y < window.y + window.height) return side;
  return inward < CORNER_WIDTH && inward * 4 < outer.width ? `bottom_${side}` : "bottom";
}

/**
 * Returns what lies under the pointer. It names the window that nitpicker hit, where that differs
 * from the layout's front-most one.
 */
export function hoverAt(
  pointer: Point & { readonly window?: number },
  scene: readonly Framed[],
  mesh: Mesh | undefined,
): Hover | undefined {
  const under = scene.filter(({ outer, clip }) =>
    contains(outer, pointer) && contains(clip, pointer)
  );
  let hit = under.find(({ window }) => window.id === pointer.window) ?? under.at(0);
  if (!hit) return;
  if (mesh?.tiles.has(hit.window.id)) {
    // On a shared line, the words and buttons are the lower tile's and the rest resizes the upper.
    const sharing = under.filter(({ window }) => mesh.tiles.has(window.id));
    hit = sharing.find((tile) => pieceAt(tile, pointer)) ??
      sharing.find((tile) => partAt(tile, pointer) !== "title") ?? hit;
  }
  return { id: hit.window.id, part: partAt(hit, pointer) };
}
