/** A place in cells; 0,0 is the top left corner. */
export type Point = Readonly<{ x: number; y: number }>;
/** An extent in cells. */
export type Size = Readonly<{ width: number; height: number }>;
export type Rect = Point & Size;
/** Cells taken on each side of a rectangle. */
export type Margins = Readonly<{ top: number; bottom: number; left: number; right: number }>;

export const NO_MARGINS: Margins = { top: 0, bottom: 0, left: 0, right: 0 };

export function contains(rect: Rect, { x, y }: Point): boolean {
  return x >= rect.x && y >= rect.y && x < rect.x + rect.width && y < rect.y + rect.height;
}

export function isEmpty({ width, height }: Size): boolean {
  return width <= 0 || height <= 0;
}

export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

export function sameRect(a: Rect, b: Rect): boolean {
  return a.x === b.x && a.y === b.y && sameSize(a, b);
}

/** Returns the cells in both rectangles: an empty rectangle if there are none. */
export function intersect(a: Rect, b: Rect): Rect {
  const x = Math.max(a.x, b.x);
  const y = Math.max(a.y, b.y);
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  const height = Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y);
  return { x, y, width, height };
}

/** Returns the smallest rectangle around `rects`, of which there must be one at least. */
export function boundsOf(rects: readonly Rect[]): Rect {
  const x = Math.min(...rects.map((rect) => rect.x));
  const y = Math.min(...rects.map((rect) => rect.y));
  const right = Math.max(...rects.map((rect) => rect.x + rect.width));
  const bottom = Math.max(...rects.map((rect) => rect.y + rect.height));
  return { x, y, width: right - x, height: bottom - y };
}

/** Returns `rect` with `margins` added around it. */
export function grow(rect: Rect, { top, bottom, left, right }: Margins): Rect {
  return {
    x: rect.x - left,
    y: rect.y - top,
    width: rect.width + left + right,
    height: rect.height + top + bottom,
  };
}

/** Returns `value`, or the nearer limit. `low` wins if the limits cross. */
export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/** The most columns or rows that a screen has; a larger terminal is used up to here. */
export const LARGEST_SIDE = 2000;
