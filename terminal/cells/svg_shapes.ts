/** Box and block characters as paths: as text, they leave gaps that depend on the viewer's font. */

/** A cell in SVG units. Monospace fonts advance by 0.6 em, which makes 9 at a size of 15. */
export const CELL_WIDTH = 9;
export const CELL_HEIGHT = 18;

/** Path data, to be filled or, with `stroke`, drawn as a line one unit wide. */
export type Shape = Readonly<{ path: string; stroke?: boolean; opacity?: number }>;

const DOUBLE = 3;
/** U+2500 on: the weights of the left, right, upper and lower arm (1 light, 2 heavy, 3 double). */
const ARMS = `
  1100 2200 0011 0022 - - - - - - - - 0101 0201 0102 0202
  1001 2001 1002 2002 0110 0210 0120 0220 1010 2010 1020 2020 0111 0211 0121 0112
  0122 0221 0212 0222 1011 2011 1021 1012 1022 2021 2012 2022 1101 2101 1201 2201
  1102 2102 1202 2202 1110 2110 1210 2210 1120 2120 1220 2220 1111 2111 1211 2211
  1121 1112 1122 2121 1221 2112 1212 2221 2212 2122 1222 2222 - - - -
  3300 0033 0301 0103 0303 3001 1003 3003 0310 0130 0330 3010 1030 3030 0311 0133
  0333 3011 1033 3033 3301 1103 3303 3310 1130 3330 3311 1133 3333 - - -
  - - - - 1000 0010 0100 0001 2000 0020 0200 0002 1200 0012 2100 0021`.trim().split(/\s+/);
/** U+2596 on: bits for the upper left, upper right, lower left and lower right quarter. */
const QUARTERS = [4, 8, 1, 13, 9, 7, 11, 2, 6, 14];
/** The middle of the unit in which light lines cross. */
const MIDDLE = { x: 4.5, y: 8.5 };

/** Returns the path of a rectangle. */
export function boxPath(x: number, y: number, width: number, height: number): string {
  return `M${x} ${y}h${width}v${height}h${-width}z`;
}

function armsPath(weights: readonly number[], x: number, y: number): string {
  const halfOf = (weight: number): number => [0, 0.5, 1.5, 2.5][weight];
  return weights.map((weight, arm) => {
    if (!weight) return "";
    const level = arm < 2;
    const across = level ? weights.slice(2) : weights.slice(0, 2);
    const [middle, side] = level ? [MIDDLE.x, MIDDLE.y] : [MIDDLE.y, MIDDLE.x];
    /** A bar from the cell's edge to `reach` past the middle, `offset` beside the axis. */
    const bar = (offset: number, half: number, reach: number): string => {
      const from = arm % 2 ? middle - reach : 0;
      const length = (arm % 2 ? level ? CELL_WIDTH : CELL_HEIGHT : middle + reach) - from;
      return level
        ? boxPath(x + from, y + side + offset - half, length, 2 * half)
        : boxPath(x + side + offset - half, y + from, 2 * half, length);
    };
    const reach = Math.max(0.5, ...across.map(halfOf));
    if (weight !== DOUBLE) return bar(0, halfOf(weight), reach);
    // Each of two lines turns into the near line of a double arm on its own side.
    return across.map((other, at) => bar(at ? 2 : -2, 0.5, other === DOUBLE ? -1.5 : reach))
      .join("");
  }).join("");
}

function cornerPath(right: boolean, down: boolean, x: number, y: number): string {
  const [dx, dy] = [right ? 4 : -4, down ? 4 : -4];
  return `M${x + MIDDLE.x} ${y + (down ? CELL_HEIGHT : 0)}V${y + MIDDLE.y + dy}` +
    `q0 ${-dy} ${dx} ${-dy}H${x + (right ? CELL_WIDTH : 0)}`;
}

function blockShape(code: number, x: number, y: number): Shape {
  const eighths = (left: number, top: number, width: number, height: number): string => {
    const [across, down] = [CELL_WIDTH / 8, CELL_HEIGHT / 8];
    return boxPath(x + left * across, y + top * down, width * across, height * down);
  };
  if (code === 0x2580) return { path: eighths(0, 0, 8, 4) };
  if (code <= 0x2588) return { path: eighths(0, 0x2588 - code, 8, code - 0x2580) };
  if (code <= 0x258f) return { path: eighths(0, 0, 0x2590 - code, 8) };
  if (code === 0x2590) return { path: eighths(4, 0, 4, 8) };
  if (code <= 0x2593) return { path: eighths(0, 0, 8, 8), opacity: (code - 0x2590) / 4 };
  if (code === 0x2594) return { path: eighths(0, 0, 8, 1) };
  if (code === 0x2595) return { path: eighths(7, 0, 1, 8) };
  const quarters = [0, 1, 2, 3].filter((bit) => QUARTERS[code - 0x2596] >> bit & 1);
  return { path: quarters.map((bit) => eighths(bit % 2 * 4, (bit >> 1) * 4, 4, 4)).join("") };
}

/** Returns the shape of a character whose cell begins at x, y; nothing if it is left to the font. */
export function shapeOf(char: string, x: number, y: number): Shape | undefined {
  const code = char.length === 1 ? char.charCodeAt(0) : 0;
  if (code < 0x2500 || code > 0x259f) return;
  if (code >= 0x2580) return blockShape(code, x, y);
  if ("╭╮╯╰".includes(char)) {
    return { path: cornerPath("╭╰".includes(char), "╭╮".includes(char), x, y), stroke: true };
  }
  const arms = ARMS[code - 0x2500];
  if (arms !== "-") return { path: armsPath([...arms].map(Number), x, y) };
}
