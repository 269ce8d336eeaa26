/** wm makes windows of its clients' views. The layouter places them and the decorator frames them. */
import { readWord } from "../../config/values.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import type { Env, Request } from "../base/env.ts";
import { isEmpty } from "../base/geometry.ts";
import { ARROW, policyFor } from "../base/label.ts";
import { openReport, openRom } from "../base/report.ts";
import { TITLES } from "../base/reports/desktop.ts";
import { FOCUS_ROM } from "../base/reports/nitpicker.ts";
import { MODAL } from "../base/reports/shell.ts";
import {
  FOCUS_REQUEST,
  type ListedWindow,
  POINTER,
  RESIZE_REQUEST,
  WINDOW_FOCUS,
  WINDOW_LIST,
} from "../base/reports/window_stack.ts";
import { optional, ServiceDenied } from "../base/services.ts";
import type { GuiSession } from "../base/sessions/gui.ts";
import { type Desk, openClientSession } from "./client_session.ts";
import { Pointer } from "./pointer.ts";
import { Stage } from "./stage.ts";
import { Windows } from "./windows.ts";

type Role = "layouter" | "decorator";

export async function start(env: Env): Promise<void> {
  const windows: Windows = new Windows(env, () => {
    checkpoint?.changed();
    desk.relist();
  });
  const [
    list,
    pointerReport,
    focusReport,
    focusRequest,
    focus,
    modal,
    resizes,
    titles,
    checkpoint,
  ] = await Promise.all([
    openReport(env, WINDOW_LIST),
    openReport(env, POINTER),
    openReport(env, FOCUS_ROM),
    openReport(env, FOCUS_REQUEST),
    openRom(env, WINDOW_FOCUS),
    openRom(env, MODAL),
    openRom(env, RESIZE_REQUEST),
    openRom(env, TITLES),
    optional(env.open("Checkpoint", { save: () => windows.save(), eager: true })),
  ]);
  if (checkpoint?.restored) windows.restore(checkpoint.restored);

  const stage: Stage = new Stage(env, () => pointer.review());
  const pointer = new Pointer(env, pointerReport, () => stage.hit());
  const roles = new Set<Role>();
  let listed: string | undefined;
  let focusRequests = 0;
  const desk: Desk = {
    env,
    windows,
    stage,
    pointer,
    relist: () => env.post(publishList),
    requestFocus: (label) => focusRequest.publish({ id: ++focusRequests, label }),
  };

  function publishList(): void {
    const entries: ListedWindow[] = [];
    for (const window of windows.all()) {
      const { id, label, tenant } = window;
      const current = tenant?.listing;
      if (current && !(isEmpty(current) && window.returned)) {
        window.listing = current;
        window.returned = false;
      }
      const { listing } = window;
      if (!listing || isEmpty(listing)) continue;
      const title = cleanText(titles.value[id] ?? listing.title);
      entries.push({ ...listing, id, label, title, note: listing.note && cleanText(listing.note) });
      stage.entitle(id, title);
    }
    const text = JSON.stringify(entries);
    if (text === listed) return;
    listed = text;
    list.publish(entries);
    publishFocus();
  }

  function publishFocus(): void {
    const window = windows.get(focus.value);
    focusReport.publish(modal.value ?? (window && env.name + ARROW + window.label));
  }

  let served = resizes.value;
  resizes.watch((requests) => {
    if (requests === served) return;
    served = requests;
    for (const { id, width, height } of requests) {
      const window = windows.get(id);
      if (window && !isEmpty({ width, height })) window.wanted = { width, height };
      window?.tenant?.request({ width, height });
    }
  });
  focus.watch(publishFocus);
  modal.watch(publishFocus);
  titles.watch(desk.relist);

  async function openRole(role: Role, request: Request<"Gui">): Promise<GuiSession> {
    if (roles.has(role)) throw new ServiceDenied(`wm already has a ${role}`);
    roles.add(role);
    const real = await env.open("Gui", {
      label: request.label,
      onInput: (event) => pointer.forward(event),
      onMode: request.onMode,
    }).catch((error) => {
      roles.delete(role);
      throw error;
    });
    if (role === "decorator") return stage.decoratorSession(real, () => roles.delete(role));
    pointer.toLayouter = request.onInput;
    return Object.create(real, {
      [Symbol.dispose]: {
        value(): void {
          roles.delete(role);
          pointer.toLayouter = undefined;
          real[Symbol.dispose]();
        },
        writable: true,
      },
    });
  }

  env.provide("Gui", (request) => {
    // A user's catch-all policy must not make a window of the decorator, which would frame itself.
    const { value: config } = env.config;
    const withRoles = { ...config, children: config.children.filter(({ attrs }) => attrs.role) };
    const role = readWord(policyFor(withRoles, request.label)?.attrs.role);
    if (role === "layouter" || role === "decorator") return openRole(role, request);
    if (request.label.endsWith(`${ARROW}frames`)) {
      throw new ServiceDenied(`wm would frame the frames, give their <policy> role="decorator"`);
    }
    return openClientSession(desk, request);
  });
}
