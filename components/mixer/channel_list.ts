import { element, type XmlNode } from "../../config/xml.ts";
import type { Level } from "../base/sessions/audio_out.ts";
import type { Mixer } from "./mixer.ts";
import { SIDES } from "./settings.ts";

function channel(label: string, number: number, level: Level, active?: boolean): XmlNode {
  return element("channel", {
    type: active === undefined ? "output" : "input",
    label,
    name: SIDES[number],
    number,
    active: active?.toString(),
    volume: level.volume,
    muted: `${level.muted}`,
  });
}

/** Returns the report: the outputs, then the left inputs, then the right, each newest first. */
export function channelList(mixer: Mixer): XmlNode {
  const inputs = [...mixer.inputs].reverse().sort((a, b) => a.number - b.number);
  return element("channel_list", {}, [
    ...mixer.sides(undefined).map((level, number) => channel("master", number, level)),
    ...inputs.map((input) =>
      channel(input.label, input.number, mixer.levelOf(input), input.active)
    ),
  ]);
}
