import { quoted } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { parseChord } from "../../../terminal/keys/chord.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { KeyName } from "../../../terminal/keys/names.ts";
import { parseChoice, parseNumber } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";
import { setSwitch } from "./switches.ts";

/** What follows each verb. */
const FORMS = {
  move: "X Y",
  down: "X Y [left|middle|right]",
  up: "X Y [left|middle|right]",
  click: "X Y [left|middle|right]",
  drag: "X1 Y1 X2 Y2 [left|middle|right]",
  wheel: "X Y up|down|left|right",
  on: "",
  off: "",
  toggle: "",
};
const WHEEL = { up: [0, -1], down: [0, 1], left: [-1, 0], right: [1, 0] };

function modsOf(call: Call): number {
  const names = call.value("with");
  const chord = names === undefined ? { mods: 0 } : parseChord(`${names}+enter`);
  if (!chord) {
    throw new Problem(`--with ${quoted(names!)} names no modifiers, use ctrl, alt or shift`);
  }
  return chord.mods | call.typist.held;
}

function run(desktop: Controls, call: Call): Promise<void> | void {
  const [word, ...rest] = call.args;
  const verb = parseChoice(word, "mouse verb", Object.keys(FORMS) as (keyof typeof FORMS)[]);
  const numbers = verb === "drag" ? 4 : FORMS[verb] ? 2 : 0;
  if (
    rest.length < numbers + Number(verb === "wheel") || rest.length > numbers + Math.min(1, numbers)
  ) {
    throw new Problem(`the arguments do not fit, use: mouse ${verb} ${FORMS[verb]}`.trim());
  }
  if (numbers === 0) return setSwitch(desktop, "mouse", verb);
  const mods = modsOf(call);
  const { width, height } = desktop.frame();
  const motion = (at: number): InputEvent => ({
    type: "motion",
    // As from a terminal, a pointer beyond the screen stays at its edge.
    x: Math.max(0, Math.min(width - 1, parseNumber(rest[at], "column", -99_999, 99_999))),
    y: Math.max(0, Math.min(height - 1, parseNumber(rest[at + 1], "row", -99_999, 99_999))),
    mods,
  });
  if (verb === "wheel") {
    const [dx, dy] = WHEEL[parseChoice(rest[2], "direction", ["up", "down", "left", "right"])];
    return call.input([motion(0), { type: "wheel", dx, dy, mods }]);
  }
  const button = parseChoice(rest[numbers] ?? "left", "button", ["left", "middle", "right"]);
  const key = `BTN_${button.toUpperCase()}` as KeyName;
  const events = [motion(0)];
  if (verb !== "move" && verb !== "up") events.push({ type: "press", key, mods });
  if (verb === "drag") events.push(motion(2));
  if (verb !== "move" && verb !== "down") events.push({ type: "release", key, mods });
  return call.input(events);
}

export const COMMANDS: readonly Command[] = [{
  name: "mouse",
  usage: "move|down|up|click|drag|wheel|on|off [X Y …]",
  summary: "Use the mouse in screen cells, or switch it on or off",
  flags: { with: "MODIFIERS" },
  run,
}];
