/** Turns the scene into what is drawn: views with their tints, labels and frames. */
import { BOLD, RGB, type Style } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { textWidth } from "../../terminal/cells/width.ts";
import { grow, intersect, type Rect } from "../base/geometry.ts";
import type { Glyphs } from "../base/glyphs.ts";
import type { Buffer } from "../base/sessions/gui.ts";
import { placeLabel } from "./label_placement.ts";
import type { Client, Scene, SceneView } from "./scene.ts";

/** A rectangle of the panorama, filled from a buffer. */
export interface Sheet {
  readonly rect: Rect;
  readonly buffer: Buffer;
  /** Where the buffer's 0,0 lies on the panorama. */
  readonly x: number;
  readonly y: number;
  /** Absent if the sheet hides all behind it. */
  readonly alpha?: Uint8Array | number;
  /** 0xrrggbb, added to half of each colour. */
  readonly tint?: number;
  /** Makes the text of a window's frame this colour, and bold if `heavy`. */
  readonly ink?: number;
  readonly heavy?: boolean;
  /** Whose cursor the buffer has. */
  readonly client?: Client;
}

const BLACK = RGB;
const WHITE = 0xffffff;
const KILL_TINT = 0x7f0000;
const ONE_CELL = { top: 1, bottom: 1, left: 1, right: 1 };

function oneCell(style: Style, char?: string): Grid {
  const grid = new Grid(1, 1);
  grid.fill({ x: 0, y: 0, width: 1, height: 1 }, style, char);
  return grid;
}

function sheetOf(rect: Rect, buffer: Buffer): Sheet {
  return { rect, buffer, x: rect.x, y: rect.y };
}

/** What a view without a buffer shows. */
export const NO_BUFFER: Buffer = oneCell({ bg: BLACK });

function colorOf(client: Client): number {
  return client.domain?.color ?? WHITE;
}

function isOpaqueBlock(scene: Scene, client: Client): boolean {
  return scene.exposes(client) && client.domain?.xray === "opaque";
}

function isLabelled(scene: Scene, client: Client): boolean {
  return scene.exposes(client) || (client.domain?.labelled ?? true);
}

/** Whether a change of the view's title changes what is drawn. */
export function showsTitle(scene: Scene, view: SceneView): boolean {
  return view.stacked && isLabelled(scene, view.client);
}

function tintOf(scene: Scene, client: Client): number | undefined {
  const exposed = scene.exposes(client);
  if (exposed && scene.killing) return KILL_TINT;
  const tinted = exposed || (client.domain?.tinted ?? true);
  if (tinted && !scene.inFocusedDomain(client)) return colorOf(client) >> 2 & 0x3f3f3f;
}

function contentSheet(scene: Scene, view: SceneView, rect: Rect): Sheet {
  const { client, offset, leader } = view;
  if (isOpaqueBlock(scene, client)) return sheetOf(rect, oneCell({ bg: RGB | colorOf(client) }));
  const alpha = scene.alphaOf(view);
  const framed = view.frames && leader && isLabelled(scene, leader.client) && leader.client;
  return {
    rect,
    buffer: view.buffer ?? NO_BUFFER,
    x: rect.x + offset.x,
    y: rect.y + offset.y,
    alpha: alpha === 255 ? undefined : alpha,
    tint: tintOf(scene, client),
    ink: framed ? colorOf(framed) : undefined,
    heavy: framed === scene.focused,
    client,
  };
}

function labelSheet(scene: Scene, view: SceneView, rect: Rect, covers: Rect[]): Sheet | undefined {
  const { client, title } = view;
  const width = textWidth(client.label) + (title ? 1 + textWidth(title) : 0);
  const place = placeLabel(intersect(rect, { x: 0, y: 0, ...scene.panorama }), covers, width);
  if (!place) return;
  const grid = new Grid(place.width, 1);
  grid.clear({ bg: BLACK });
  const end = grid.text(0, 0, client.label, { fg: RGB | WHITE, bg: BLACK, attrs: BOLD });
  grid.text(end + 1, 0, title, { fg: RGB | colorOf(client), bg: BLACK });
  return sheetOf(place, grid);
}

function frameSheets(rect: Rect, color: number, heavy: boolean, glyphs: Glyphs): Sheet[] {
  const [topLeft, topRight, bottomLeft, bottomRight] = glyphs.corners[heavy ? "heavy" : "plain"];
  const across = heavy ? glyphs.heavyHorizontal : glyphs.horizontal;
  const down = heavy ? glyphs.heavyVertical : glyphs.vertical;
  const columns = [[rect.x - 1, 1], [rect.x, rect.width], [rect.x + rect.width, 1]];
  const rows = [[rect.y - 1, 1], [rect.y, rect.height], [rect.y + rect.height, 1]];
  const chars = [[topLeft, across, topRight], [down, "", down], [bottomLeft, across, bottomRight]];
  return rows.flatMap(([y, height], row) =>
    columns.flatMap(([x, width], column) => {
      const char = chars[row][column];
      return char ? [sheetOf({ x, y, width, height }, oneCell({ fg: RGB | color }, char))] : [];
    })
  );
}

/** Whether a sheet has a cell that would hide a label. */
function hidesText({ alpha }: Sheet): boolean {
  return alpha === undefined || (typeof alpha !== "number" && alpha.includes(255));
}

/** Returns all that is drawn, front first. */
export function sheetsOf(scene: Scene, glyphs: Glyphs): Sheet[] {
  const sheets: Sheet[] = [];
  const inFront: { view: SceneView; rect: Rect }[] = [];
  for (const view of scene.stack) {
    if (!scene.shows(view)) continue;
    const { client } = view;
    const rect = scene.rectOf(view);
    const labelled = isLabelled(scene, client) && !isOpaqueBlock(scene, client);
    if (labelled) {
      const covers = inFront.filter((other) => other.view.leader !== view);
      const label = labelSheet(scene, view, rect, covers.map((other) => other.rect));
      if (label) sheets.push(label);
    }
    const sheet = contentSheet(scene, view, rect);
    sheets.push(sheet);
    // A window has the decorator's frame in those cells, which takes the colour instead.
    const framed = labelled && !client.domain?.managed;
    if (framed) {
      sheets.push(...frameSheets(rect, colorOf(client), client === scene.focused, glyphs));
    }
    const cursor = client.domain?.area.origin === "pointer" && !client.domain.managed;
    if (!cursor && hidesText(sheet)) {
      inFront.push({ view, rect: framed ? grow(rect, ONE_CELL) : rect });
    }
  }
  return sheets;
}
