import { Grid } from "../../../terminal/cells/grid.ts";
import type { Cursor, Surface } from "../../../terminal/cells/surface.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Position } from "../../../terminal/vt/emulator.ts";
import type { Env } from "../../base/env.ts";
import type { Point } from "../../base/geometry.ts";
import { findLinks, type Link, linkAt } from "../../base/links/find.ts";
import { followLink, type LinkOpener } from "../../base/links/follow.ts";
import { LinkPicker } from "../../base/links/picker.ts";
import { type Target, targetText } from "../../base/links/syntax.ts";
import type { Rom } from "../../base/report.ts";
import { openTheme, type Theme } from "../../base/theme.ts";
import { pressedChord } from "../../base/widgets/keys.ts";
import { lineAround, type Scrollback } from "../scrollback.ts";
import { CopyMode } from "./copy_mode.ts";
import { Drag } from "./drag.ts";
import { paint } from "./paint.ts";
import { Selected } from "./selection.ts";
import { Viewport } from "./viewport.ts";

/** How many rows a link is followed beyond those in view. */
const LINK_REACH = 32;

/** What the view of the history needs of its terminal. */
export interface ViewerHost extends Omit<LinkOpener, "cwd"> {
  readonly rows: Scrollback;
  /** The program's cursor on its screen, if it is to be shown. */
  cursor(): Cursor | undefined;
  cwd(): string | undefined;
  /** Shows `cover`, which has changed, in place of the program's screen; or else that again. */
  show(cover: Surface | undefined): void;
}

/** Scrolling, selecting, copy mode and links: all that shows something other than the screen. */
export class Viewer implements Surface {
  readonly #env: Env;
  readonly #host: ViewerHost;
  readonly #theme: Rom<Theme>;
  readonly #view: Viewport;
  readonly #drag: Drag;
  #copyMode: CopyMode | undefined;
  #picker: LinkPicker | undefined;
  #pointer: Point = { x: 0, y: 0 };
  /** Painted when somebody looks, and given up when the screen shows again. */
  #grid: Grid | undefined;
  #stale = true;

  constructor(env: Env, host: ViewerHost, theme: Rom<Theme>) {
    this.#env = env;
    this.#host = host;
    this.#theme = theme;
    this.#view = new Viewport(host.rows);
    this.#drag = new Drag(env.clock, this.#view, () => this.#changed());
    theme.watch(() => this.#changed());
    env.defer(() => this.#copyMode?.search.stop());
  }

  get width(): number {
    return this.#host.rows.width;
  }

  get height(): number {
    return this.#host.rows.height;
  }

  get cursor(): Cursor | undefined {
    return this.#painted().cursor;
  }

  /** The view does not follow the output, so the mouse is not the program's. */
  get engaged(): boolean {
    return this.#view.held;
  }

  /** What the frame says. */
  get note(): string | undefined {
    return this.#picker ? "pick a link" : this.#copyMode ? "copy mode" : undefined;
  }

  copyRow(y: number, x: number, count: number, target: Uint32Array, at: number): void {
    this.#painted().copyRow(y, x, count, target, at);
  }

  /** Takes a key press or a paste. Returns false if it is the program's, whose screen then shows. */
  typed(event: InputEvent): boolean {
    if (!this.#shown) return false;
    const chord = pressedChord(event)?.replace("shift+", "");
    if (this.#picker) this.#pick(event);
    else if (this.#copyMode) this.#copyMode.handle(event);
    else if (this.engaged && (chord === "pageup" || chord === "pagedown")) {
      this.scroll((chord === "pageup" ? -1 : 1) * Math.max(1, this.height - 1));
    } else {
      const taken = this.engaged && chord === "esc";
      this.leave();
      return taken;
    }
    this.#changed();
    return true;
  }

  scroll(rows: number): void {
    if (this.#picker) this.#endPicking();
    if (this.#copyMode && !this.#drag.active) this.#copyMode.scroll(rows);
    else this.#view.scrollTo(this.#view.top + rows);
    this.#drag.move(this.#pointer);
    this.#changed();
  }

  /** The left button goes down. */
  press(pointer: Point, block: boolean): void {
    if (this.#picker) this.#endPicking();
    this.#drag.press(this.#pointer = pointer, block);
    this.#copyMode?.place(this.#view.placeAt(pointer));
    this.#changed();
  }

  /** Returns whether the motion belongs to a selection. */
  motion(pointer: Point): boolean {
    if (!this.#drag.active) return false;
    this.#drag.move(this.#pointer = pointer);
    this.#changed();
    return true;
  }

  /** The left button comes up: what is selected is copied, and stays marked. */
  release(): void {
    if (!this.#drag.active) return;
    const { selection, rows } = this.#view;
    this.#drag.end();
    if (selection) this.#host.copy(new Selected(rows, selection).text());
    if (this.#copyMode) this.#copyMode.place(this.#view.placeAt(this.#pointer));
    else this.#view.thaw();
    this.#changed();
  }

  /** Follows the link under `pointer`. Returns whether there is one. */
  openLink(pointer: Point): boolean {
    const place = this.#view.placeAt(pointer);
    const link = linkAt(this.#links(place.y, place.y), place);
    if (link) this.#follow(link.target);
    return link !== undefined;
  }

  pickLink(): boolean {
    const view = this.#view;
    const bottom = view.top + this.height - 1;
    const links = this.#links(view.top, bottom)
      .filter(({ from, to }) => to.y >= view.top && from.y <= bottom);
    if (links.length === 0) return false;
    view.freeze();
    this.#picker = new LinkPicker(links);
    this.#changed();
    return true;
  }

  copyMode(pageUp: boolean): void {
    const mode = this.#enterCopyMode();
    if (pageUp) mode.page(-Math.max(1, this.height - 1));
    this.#changed();
  }

  /** Finds `text` going back, or else asks what to find. Resolves to false if it is absent. */
  async search(text?: string): Promise<boolean> {
    const entered = !this.#copyMode;
    const { search } = this.#enterCopyMode();
    if (!text) search.ask(-1);
    this.#changed();
    const found = !text || await search.find(text);
    if (!found && entered) this.leave();
    return found;
  }

  /** Goes back to the program's screen. */
  leave(): void {
    this.#copyMode?.search.stop();
    this.#copyMode = this.#picker = undefined;
    this.#drag.end();
    this.#view.reset();
    this.#changed();
  }

  outputCame(): void {
    if (!this.#shown) return;
    // The program may have cleared the history that the user was looking at.
    this.#view.scrollTo(this.#view.top);
    // The text under a finished selection on the live screen may be gone.
    if (!this.engaged) this.#view.selection = undefined;
    this.#changed();
  }

  /** Calls `resize`, which moves each anchor along with its text, and keeps the user's place. */
  resize(resize: (anchors: Position[]) => void): void {
    const view = this.#view;
    const { selection } = view;
    const scrolled = view.held && view.offset > 0;
    const cursor = this.#copyMode?.cursor;
    const points = view.held ? [{ x: 0, y: view.top }, cursor, cursor && selection?.anchor] : [];
    const anchors = points.flatMap((point) => point ? { row: point.y, x: point.x } : []);
    resize(anchors);
    const [top, head, anchor] = anchors.map(({ row, x }) => ({
      x: Math.min(x, this.width - 1),
      y: Math.min(row, this.#host.rows.end - 1),
    }));
    this.#picker = this.#grid = undefined;
    this.#drag.end();
    this.#copyMode?.search.abandon();
    view.reset();
    if (scrolled) view.scrollTo(top.y);
    if (head) view.freeze();
    if (anchor) view.selection = { ...selection!, anchor };
    if (head) this.#copyMode!.jump(head);
    this.#changed();
  }

  get #shown(): boolean {
    return this.#view.held || this.#view.selection !== undefined;
  }

  #changed(): void {
    this.#stale = true;
    if (!this.#shown) this.#grid = undefined;
    this.#host.show(this.#shown ? this : undefined);
  }

  #painted(): Grid {
    const grid = this.#grid ??= new Grid(this.width, this.height);
    if (this.#stale) {
      const scene = { view: this.#view, copyMode: this.#copyMode, picker: this.#picker };
      grid.cursor = this.#host.cursor();
      paint(grid, scene, this.#theme.value);
    }
    this.#stale = false;
    return grid;
  }

  #enterCopyMode(): CopyMode {
    this.#picker = undefined;
    if (!this.#copyMode) this.#view.selection = undefined;
    return this.#copyMode ??= new CopyMode(this.#env, this.#view, {
      copy: this.#host.copy,
      changed: () => this.#changed(),
      leave: () => this.leave(),
    });
  }

  #links(first: number, last: number): Link[] {
    const { rows } = this.#view;
    const cwd = this.#host.cwd();
    const [top] = lineAround(rows, first, LINK_REACH);
    const [, bottom] = lineAround(rows, last, LINK_REACH);
    const exists = (name: string): boolean => {
      try {
        return cwd !== undefined && Deno.statSync(`${cwd}/${name}`).isFile;
      } catch {
        return false;
      }
    };
    return findLinks(rows, { top, bottom, exists });
  }

  #pick(event: InputEvent): void {
    const picked = this.#picker!.handle(event);
    if (!picked) return;
    this.#endPicking();
    if (picked.target && picked.copy) this.#host.copy(targetText(picked.target));
    else if (picked.target) this.#follow(picked.target);
  }

  #endPicking(): void {
    this.#picker = undefined;
    if (!this.#copyMode) this.#view.thaw();
  }

  #follow(target: Target): void {
    followLink(target, { ...this.#host, cwd: this.#host.cwd() });
  }
}

/** Makes the view of a terminal's history. */
export async function openViewer(env: Env, host: ViewerHost): Promise<Viewer> {
  return new Viewer(env, host, await openTheme(env));
}
