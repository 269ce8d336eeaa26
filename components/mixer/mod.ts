/** Mixes the sound of its clients, each at a volume of its own. */
import { quoted } from "../../config/nearest.ts";
import { sameXml } from "../../config/xml.ts";
import type { Env, Request } from "../base/env.ts";
import { withoutLastElement } from "../base/label.ts";
import { openReport, openRom, xmlReport } from "../base/report.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import { optional, ServiceDenied } from "../base/services.ts";
import type { AudioOutSession } from "../base/sessions/audio_out.ts";
import { channelList } from "./channel_list.ts";
import { provideControls } from "./controls.ts";
import { Levels } from "./levels.ts";
import { Mixer } from "./mixer.ts";
import { openOutput } from "./open_output.ts";
import { readSettings, SIDES } from "./settings.ts";

/** The next new window gets such a label again, and has nothing to do with the last. */
const REUSED_LABEL = /^shell \d+$/;

function sessionOf(
  mixer: Mixer,
  { label, channel = "left", onProgress }: Request<"Audio_out">,
  log: (text: string) => void,
): AudioOutSession {
  const number = SIDES.findIndex((side) => channel === side || channel === `front ${side}`);
  if (number < 0) {
    throw new ServiceDenied(`there is no channel ${quoted(channel)}, ask for "left" or "right"`);
  }
  const input = mixer.open(withoutLastElement(label), number, onProgress);
  log(`opened ${quoted(label)}`);
  return {
    get queued(): number {
      return input.packets.length;
    },
    start: () => mixer.start(input),
    stop: () => mixer.stop(input),
    submit: (samples) => mixer.submit(input, samples),
    ring: () => mixer.ring(input),
    [Symbol.dispose](): void {
      log(`closed ${quoted(label)}`);
      mixer.close(input);
    },
  };
}

export async function start(env: Env): Promise<void> {
  const opened: { levels?: Levels } = {};
  const [report, windows, checkpoint] = await Promise.all([
    openReport(env, xmlReport("channel_list")),
    openRom(env, WINDOW_LIST),
    optional(env.open("Checkpoint", {
      save: () => opened.levels && { json: opened.levels.toJSON() },
    })),
  ]);
  const levels = opened.levels = new Levels(
    readSettings(env.config.value),
    checkpoint?.restored?.json,
  );
  const publish = (): void => {
    report.publish(channelList(mixer));
    tellClients();
  };
  const mixer = new Mixer(env.clock, levels, () => env.post(publish));
  const tellClients = provideControls(env, mixer, (fader, change) => {
    levels.set(fader, change);
    if (levels.settings.verboseChanges) {
      const { volume, muted } = mixer.level(fader);
      env.log(`${quoted(fader ?? "master")} is at volume ${volume}${muted ? ", muted" : ""}`);
    }
    checkpoint?.changed();
    env.post(publish);
  });

  env.config.watch((config) => {
    const settings = readSettings(config);
    if (!mixer.output || !sameXml(settings.output, levels.settings.output)) {
      mixer.output?.rest();
      mixer.output = openOutput(env, settings.output);
    }
    mixer.configure(settings);
    if (settings.verboseChanges) env.log("applied its config");
    checkpoint?.changed();
  });
  env.defer(() => mixer.output?.rest());

  // Once settled, the windows of a restarted wm are listed again.
  windows.watch(() =>
    env.whenSettled(() => {
      const closed = (label = ""): boolean =>
        REUSED_LABEL.test(label) && !windows.value.some((window) => window.label === label);
      if (levels.forget(closed)) checkpoint?.changed();
    })
  );

  const logSession = (text: string): void => {
    if (levels.settings.verboseSessions) env.log(text);
  };
  env.provide("Audio_out", (request) => sessionOf(mixer, request, logSession));
}
