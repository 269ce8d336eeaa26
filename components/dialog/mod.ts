/** Serves Dialog sessions: one question at a time, in front of all windows, holding the keyboard. */
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { Env } from "../base/env.ts";
import { contains, type Point, type Rect } from "../base/geometry.ts";
import { openReport, openRom } from "../base/report.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { MODAL, RESERVED } from "../base/reports/shell.ts";
import type { DialogSession, Found, Item } from "../base/sessions/dialog.ts";
import type { Buffer, View } from "../base/sessions/gui.ts";
import { openTheme } from "../base/theme.ts";
import { isClick, pressedChord } from "../base/widgets/keys.ts";
import { freeArea, Overlay } from "../base/widgets/overlay.ts";
import { SHADOW } from "../base/widgets/shadow.ts";
import { choice } from "./choice.ts";
import { page } from "./page.ts";
import { picker } from "./picker.ts";
import { prompt } from "./prompt.ts";
import { type Sheet } from "./sheet.ts";

/** Further questions are cancelled at once: nobody would answer them all. */
const MOST_WAITING = 16;
const CANCEL_KEYS = ["esc", "ctrl+c", "ctrl+g", "ctrl+["];
const DIMMING: Buffer = { ...SHADOW, mask: 255 };
const UNSEEN: Buffer = { ...DIMMING, alpha: 0 };

interface Question {
  readonly sheet: Sheet;
  /** The session that asks. */
  readonly asker: object;
  cancel(): void;
}

export async function start(env: Env): Promise<void> {
  const [theme, overview, reserved, modal] = await Promise.all([
    openTheme(env),
    openRom(env, OVERVIEW),
    openRom(env, RESERVED),
    openReport(env, MODAL),
  ]);
  const queue: Question[] = [];
  /** The backdrop takes the clicks beside the dialog. */
  let shown: { readonly backdrop: View; readonly overlay: Overlay; buffer?: Buffer } | undefined;
  let rect: Rect = { x: 0, y: 0, width: 0, height: 0 };
  let pointer: Point = { x: -1, y: -1 };
  const gui = await env.open("Gui", { onInput: input, onMode: () => env.post(update) });

  function input(event: InputEvent): void {
    if (event.type === "motion") return void (pointer = event);
    const question = queue.at(0);
    if (!question) return;
    const clicked = isClick(event);
    if (CANCEL_KEYS.includes(pressedChord(event)!) || clicked && !contains(rect, pointer)) {
      return question.cancel();
    }
    // Clicks and scrolling go by the picture, whether or not anybody has looked at it yet.
    if (event.type !== "release" && !(event.type === "press" && event.stroke?.text)) {
      shown?.overlay.prepare();
    }
    question.sheet.input(event, { x: pointer.x - rect.x, y: pointer.y - rect.y });
    update();
  }

  function update(): void {
    if (queue.length === 0) {
      if (!shown) return;
      shown.overlay[Symbol.dispose]();
      shown.backdrop[Symbol.dispose]();
      shown = undefined;
      return modal.publish(undefined);
    }
    if (!shown) {
      const backdrop = gui.view();
      backdrop.front();
      const overlay = new Overlay(
        gui,
        env.guard((grid) => queue[0]?.sheet.paint(grid, theme.value)),
      );
      shown = { backdrop, overlay };
      modal.publish(env.name);
    }
    const area = freeArea(gui.mode, overview.value.display, reserved.value);
    const wanted = queue[0].sheet.size(area);
    const [width, height] = [
      Math.min(wanted.width, area.width),
      Math.min(wanted.height, area.height),
    ];
    const y = area.y + Math.round((area.height - height) * 0.4);
    rect = { x: area.x + (area.width - width >> 1), y, width, height };
    const backdrop = theme.value.shadows ? DIMMING : UNSEEN;
    if (backdrop !== shown.buffer) shown.backdrop.buffer(shown.buffer = backdrop);
    shown.backdrop.place(area);
    // The backdrop is shadow enough.
    shown.overlay.show(rect, area, { ...theme.value, shadows: false });
  }

  function ask<T>(
    asker: object,
    make: (done: (answer?: T) => void) => Sheet,
  ): Promise<T | undefined> {
    return new Promise((resolve) => {
      if (queue.length >= MOST_WAITING) return resolve(undefined);
      const done = (answer?: T): void => {
        if (queue.includes(question)) queue.splice(queue.indexOf(question), 1);
        env.post(update);
        resolve(answer);
        // The next key waits until the asker has acted on the answer.
        env.whenSettled(() => {});
      };
      const question = { sheet: make(done), asker, cancel: () => done() };
      queue.push(question);
      env.post(update);
    });
  }

  function openSession(): DialogSession {
    const find = (
      title: string,
      items: readonly Item[],
      free: boolean,
    ): Promise<Found | undefined> => ask(session, (done) => picker({ title, items, free }, done));
    const session: DialogSession = {
      choose: (question, answers) => ask(session, (done) => choice(question, answers, done)),
      prompt: (title, initial = "") => ask(session, (done) => prompt(title, initial, done)),
      pick: async (title, items) => (await find(title, items, false))?.index,
      search: (title, items) => find(title, items, true),
      page: (title, sections) => ask<void>(session, (done) => page(title, sections, done)),
      [Symbol.dispose](): void {
        for (const question of queue.filter(({ asker }) => asker === session)) question.cancel();
      },
    };
    return session;
  }

  for (const rom of [theme, overview, reserved]) rom.watch(() => env.post(update));
  env.defer(() => queue.splice(0).forEach((question) => question.cancel()));
  env.provide("Dialog", openSession);
}
