import { INVERSE, type Style } from "../../../terminal/cells/cell.ts";
import type { Grid } from "../../../terminal/cells/grid.ts";
import { compare, partOn } from "../../base/lines.ts";
import type { LinkPicker } from "../../base/links/picker.ts";
import { badge, type Theme } from "../../base/theme.ts";
import { lineAround, surfaceOf } from "../scrollback.ts";
import type { CopyMode } from "./copy_mode.ts";
import type { Search } from "./search.ts";
import { Selected } from "./selection.ts";
import type { Viewport } from "./viewport.ts";

const BLOCK_CURSOR = 2;
/** So many rows above the view are counted exactly after a resize. All of them would slow a drag. */
const COUNTED_ROWS = 2000;

/** All that a view of the history shows. */
export interface Scene {
  readonly view: Viewport;
  readonly copyMode?: CopyMode;
  readonly picker?: LinkPicker;
}

/** Returns `style` with every part given, so that a program's own colours cannot hide a mark. */
function solid(style: Style): Style {
  return { fg: style.fg ?? 0, bg: style.bg ?? 0, attrs: style.attrs ?? 0 };
}

function paintMatches(
  grid: Grid,
  view: Viewport,
  { search, cursor }: CopyMode,
  theme: Theme,
): void {
  const { needle } = search;
  if (!needle) return;
  const { rows, top } = view;
  const other = solid(theme.match);
  const current = { ...other, attrs: other.attrs! | INVERSE };
  const [first] = lineAround(rows, top, Math.ceil(2 * needle.text.length / rows.width));
  for (let row = first; row < top + grid.height; row++) {
    for (const match of needle.matchesAt(rows, row)) {
      const style = compare(match.from, cursor) === 0 ? current : other;
      for (let y = row; y <= match.to.y; y++) {
        grid.restyle({ ...partOn(match, y, grid.width), y: y - top, height: 1 }, style);
      }
    }
  }
}

function paintSearchLine(grid: Grid, y: number, search: Search, theme: Theme): void {
  grid.fill({ x: 0, y, width: grid.width, height: 1 }, theme.bar);
  const label = search.direction < 0 ? " find up " : " find down ";
  const x = grid.text(0, y, label, badge(search.failed ? theme.error : theme.accent)) + 1;
  search.input!.draw(grid, { x, y, width: grid.width - x, height: 1 }, theme.bar);
}

/** Draws `scene`. The grid comes with the program's cursor. */
export function paint(grid: Grid, { view, copyMode, picker }: Scene, theme: Theme): void {
  const { rows, top, selection, offset } = view;
  grid.blit(surfaceOf(rows, top, top + grid.height));
  if (copyMode) paintMatches(grid, view, copyMode, theme);
  if (selection) {
    const selected = new Selected(rows, selection);
    for (let y = 0; y < grid.height; y++) {
      grid.restyle({ ...selected.on(top + y), y, height: 1 }, solid(theme.selection));
    }
  }
  if (view.held) grid.cursor = undefined;
  if (picker) return picker.draw(grid, theme, top);

  const search = copyMode?.search;
  if (copyMode) {
    grid.cursor = { x: copyMode.cursor.x, y: copyMode.cursor.y - top, shape: BLOCK_CURSOR };
  }
  // Neither the position nor the search line may hide the text that the cursor is on.
  const cursorRow = grid.cursor?.y;
  const lastRow = grid.height - 1;
  const lineRow = cursorRow === lastRow && search?.needle && !search.failed ? 0 : lastRow;
  if (search?.input) paintSearchLine(grid, lineRow, search, theme);
  if (offset === 0 && !search?.failed) return;
  rows.reach(top - COUNTED_ROWS);
  const position = search?.failed ? " not found " : ` ${offset}/${Math.max(offset, rows.depth)} `;
  const y = cursorRow === 0 && !search?.input ? lastRow : 0;
  const style = badge(search?.failed ? theme.error : theme.accent);
  if (position.length < grid.width) grid.text(grid.width - position.length, y, position, style);
}
