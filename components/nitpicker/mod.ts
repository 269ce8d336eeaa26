/** Nitpicker composes its clients' views into the monitors' frames, and routes input to them. */
import { readRgb, readWord } from "../../config/values.ts";
import { childOf } from "../../config/xml.ts";
import { RGB } from "../../terminal/cells/cell.ts";
import type { Env } from "../base/env.ts";
import { openReport, openRom } from "../base/report.ts";
import { HOST, SWITCHES } from "../base/reports/desktop.ts";
import { FOCUS_ROM, GLOBAL_KEYS, XRAY } from "../base/reports/nitpicker.ts";
import { Compositor } from "./compositor.ts";
import { Domains } from "./domain.ts";
import { Focus } from "./focus.ts";
import { resolveGlobalKeys } from "./policy.ts";
import { Reports } from "./reporter.ts";
import { Router } from "./router.ts";
import { Scene } from "./scene.ts";
import { Session } from "./session.ts";

export async function start(env: Env): Promise<void> {
  const [focusRom, xrayRom, switches, host, globalKeys] = await Promise.all([
    openRom(env, FOCUS_ROM),
    openRom(env, XRAY),
    openRom(env, SWITCHES),
    openRom(env, HOST),
    openReport(env, GLOBAL_KEYS),
  ]);
  const sessions = new Set<Session>();
  let domains = new Domains(env.config.value);
  let xrayByKey = false;
  let publishedKeys: string | undefined;

  const settle = (): void => router.settle();
  const scene: Scene = new Scene(() => {
    compositor.invalidate();
    env.post(settle);
  });
  const reports = new Reports(env, scene);
  const focus = new Focus(scene, reports);
  const compositor = new Compositor(scene, {
    warn: (text) => env.warn(text),
    onPanorama(): void {
      reports.panorama();
      for (const session of sessions) session.updateMode(env);
    },
  });
  const router = new Router(scene, focus, reports, {
    run(operation): void {
      if (operation === "kill") return setKillMode(!scene.killing);
      xrayByKey = !xrayByKey;
      updateXray();
    },
    endKillMode(clicked): void {
      const view = clicked ? scene.hit() : undefined;
      const victim = (view?.frames && view.leader || view)?.client;
      setKillMode(false);
      if (!victim?.domain?.trusted) victim?.kill();
    },
  });

  function setKillMode(on: boolean): void {
    scene.killing = on;
    scene.changed();
    reports.focus();
    env.notice(
      on ? "Kill mode: click a window to end its program, or press Esc" : "Kill mode is off",
    );
  }

  function updateXray(): void {
    const on = xrayByKey || xrayRom.value || switches.value.xray;
    if (on === scene.xray) return;
    scene.xray = on;
    scene.changed();
  }

  function updateGlobalKeys(): void {
    router.globalKeys = resolveGlobalKeys(env.config.value, (label) => scene.find(label));
    const keys = [...router.globalKeys.keys()];
    if (keys.join() !== publishedKeys) globalKeys.publish(keys);
    publishedKeys = keys.join();
  }

  env.config.watch((config) => {
    domains = new Domains(config);
    focus.byRom = readWord(config.attrs.focus) === "rom";
    const color = readRgb(childOf(config, "background")?.attrs.color);
    compositor.setBackground(color === undefined ? undefined : RGB | color);
    for (const session of sessions) session.domain = domains.of(session.label);
    scene.sort();
    for (const session of sessions) session.updateMode(env);
    updateGlobalKeys();
    // Nothing could switch X-ray off again once its key is gone.
    xrayByKey &&= [...router.globalKeys.values()].includes("xray");
    updateXray();
    reports.configure(config);
  });
  focusRom.watch((label) => {
    focus.setRom(label);
    settle();
  });
  xrayRom.watch(updateXray);
  switches.watch(updateXray);
  host.watch((info) => compositor.setHost(info));

  env.provide("Gui", (request) => {
    const session = new Session(request.label, request, compositor, domains.of(request.label));
    sessions.add(session);
    scene.clients.add(session);
    focus.opened(session);
    updateGlobalKeys();
    env.post(settle);
    return session.handle(() => {
      sessions.delete(session);
      scene.clients.delete(session);
      router.closed(session);
      updateGlobalKeys();
      env.post(settle);
    });
  });
  env.provide("Capture", (request) => compositor.capture(request));
  env.provide("Event", () => ({
    submit: env.guard((event) => router.submit(event)),
    [Symbol.dispose]: env.guard(() => router.releaseAll()),
  }));
}
