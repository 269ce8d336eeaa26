/** The decorator draws frames around the layout's windows, and names the part under the pointer. */
import type { Env } from "../base/env.ts";
import { type Margins, NO_MARGINS, type Rect, sameSize } from "../base/geometry.ts";
import { openReport, openRom } from "../base/report.ts";
import { SWITCHES } from "../base/reports/desktop.ts";
import {
  DECORATOR_MARGINS,
  type DecoratorMargins,
  HOVER,
  type Hover,
  POINTER,
  WINDOW_LAYOUT,
  WINDOW_LIST,
} from "../base/reports/window_stack.ts";
import { type Buffer, contentTitle, frameTitle } from "../base/sessions/gui.ts";
import { openTheme } from "../base/theme.ts";
import { SHADOW, shadowOf } from "../base/widgets/shadow.ts";
import { frameBuffer, previewBuffer } from "./frame.ts";
import { hoverAt } from "./hover.ts";
import { type Look, sameLook } from "./look.ts";
import { type Mesh, meshOf } from "./mesh.ts";
import { type Framed, sceneOf } from "./scene.ts";
import { type Layer, Stack } from "./stack.ts";

const BORDER: Margins = { top: 1, bottom: 1, left: 1, right: 1 };
const SHARED_BORDER: DecoratorMargins = { ...BORDER, shared: true };

export async function start(env: Env): Promise<void> {
  const [theme, switches, layout, list, pointer, marginsReport, hoverReport] = await Promise.all([
    openTheme(env),
    openRom(env, SWITCHES),
    openRom(env, WINDOW_LAYOUT),
    openRom(env, WINDOW_LIST),
    openRom(env, POINTER),
    openReport(env, DECORATOR_MARGINS),
    openReport(env, HOVER),
  ]);
  const stack = new Stack(await env.open("Gui", { label: "frames" }));
  let margins: DecoratorMargins | undefined;
  let scene: readonly Framed[] = [];
  let mesh: Mesh | undefined;
  let hover: Hover | undefined;
  let painted = new Map<number, { readonly look: Look; readonly buffer: Buffer }>();
  let preview: Buffer | undefined;

  function reportHover(): void {
    const next = pointer.value && hoverAt(pointer.value, scene, mesh);
    if (next?.id !== hover?.id || next?.part !== hover?.part) hoverReport.publish(hover = next);
  }

  function previewLayers(rect: Rect | undefined): Layer[] {
    if (!rect) preview = undefined;
    else if (!preview || !sameSize(preview, rect)) preview = previewBuffer(rect, theme.value);
    return rect ? [{ key: "preview", title: "preview", rect, clip: rect, buffer: preview }] : [];
  }

  function update(): void {
    const { frames, sync } = switches.value;
    const wanted = !frames ? NO_MARGINS : theme.value.frames === "compact" ? SHARED_BORDER : BORDER;
    if (wanted !== margins) marginsReport.publish(wanted);
    margins = wanted;
    const inputs = {
      list: list.value,
      margins,
      theme: theme.value,
      config: env.config.value,
      sync,
    };
    scene = sceneOf(layout.value, inputs);
    mesh = margins.shared ? meshOf(scene, mesh) : undefined;

    const layers = previewLayers(layout.value.preview);
    const before = painted;
    painted = new Map();
    for (const { window, window: { id }, outer, clip, look } of scene) {
      const title = frameTitle(id);
      layers.push({ key: `content ${id}`, title: contentTitle(id), rect: window, clip });
      if (mesh?.tiles.has(id)) {
        layers.push({ key: title, title, rect: outer, clip, buffer: mesh.grid, origin: mesh.rect });
      } else if (frames) {
        const old = before.get(id);
        const frame = old && sameLook(old.look, look) ? old : { look, buffer: frameBuffer(look) };
        painted.set(id, frame);
        layers.push({ key: title, title, rect: outer, clip, buffer: frame.buffer });
      }
      if (theme.value.shadows && window.floating && !window.maximized && !window.hasAlpha) {
        layers.push({ key: `shadow ${id}`, title, rect: shadowOf(outer), clip, buffer: SHADOW });
      }
    }
    stack.update(layers);
    reportHover();
  }

  hoverReport.publish(undefined);
  update();
  for (const rom of [theme, switches, layout, list, env.config]) rom.watch(() => env.post(update));
  pointer.watch(reportHover);
}
