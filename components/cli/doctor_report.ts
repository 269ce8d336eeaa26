/** The words of `nitwm doctor`: what a terminal can do, and what each input was decoded as. */
import { cleanText } from "../../terminal/cells/text.ts";
import { type Capabilities, type Environment, isScreen } from "../../terminal/host/capabilities.ts";
import { KITTY_EVENT_TYPES } from "../../terminal/host/decoder.ts";
import { TRUE_COLOR } from "../../terminal/host/pen.ts";
import { clipboardPrograms } from "../../terminal/host/system_clipboard.ts";
import { CHORD_MODS, chordOf, formatChord } from "../../terminal/keys/chord.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { CODE, isModifierCode } from "../../terminal/keys/names.ts";

/** A subject, what was found, and what to do if that is a lack. */
type Finding = readonly [subject: string, found: string, advice?: string | false];

const SUBJECT_WIDTH = 21;

function hex(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

function keyboard(can: Capabilities, env: Environment): Finding {
  if (can.kittyFlags & KITTY_EVENT_TYPES) {
    return ["Keyboard", `kitty protocol (flags ${can.kittyFlags}), with key releases`];
  }
  const cure = env.TMUX
    ? "For Shift+Enter, add `set -s extended-keys on` to tmux.conf."
    : /wezterm/i.test(`${can.version} ${env.TERM_PROGRAM}`)
    ? "To hold Super instead, set enable_kitty_keyboard = true in WezTerm."
    : "To hold Super instead, use a terminal with the kitty keyboard protocol, such as kitty, " +
      "Ghostty, foot or Alacritty.";
  const found = can.probed ? "no key releases" : "not asked";
  return ["Keyboard", found, `The prefix (Ctrl+B) reaches every function. ${cure}`];
}

function colors({ colors }: Capabilities, env: Environment): Finding {
  if (colors === TRUE_COLOR) return ["Colours", "24-bit"];
  if (env.NO_COLOR) return ["Colours", "none", "Unset NO_COLOR to get them."];
  const cure = colors === 256 ? "COLORTERM=truecolor" : "TERM=xterm-256color";
  return ["Colours", `${colors || "none"}`, `If the terminal has more, set ${cure}.`];
}

function clipboard(can: Capabilities, env: Environment): Finding {
  const means = clipboardPrograms(env).map(({ name }) => name);
  if (can.clipboard) means.push("OSC 52");
  if (means.length === 0) {
    return ["Clipboard", "none", "Install wl-clipboard or xclip, or allow OSC 52 in the terminal."];
  }
  const advice = env.TMUX && "For OSC 52, add `set -s set-clipboard on` to tmux.conf.";
  return ["Clipboard", means.join(", "), advice];
}

function findings(can: Capabilities, env: Environment): Finding[] {
  const asked = (subject: string, has: boolean, lack: string): Finding =>
    has ? [subject, "yes"] : can.probed ? [subject, "no", lack] : [subject, "not asked"];
  const { foreground, background, cellPixels } = can;
  const name = can.version ?? env.TERM_PROGRAM ?? (isScreen(env) ? "screen" : "unnamed");
  return [
    ["Terminal", cleanText(`${name} (TERM=${env.TERM ?? ""})`)],
    can.unicode
      ? ["Characters", "UTF-8"]
      : ["Characters", "ASCII only", "Set a UTF-8 locale, such as LANG=C.UTF-8, and unset LC_ALL."],
    colors(can, env),
    keyboard(can, env),
    clipboard(can, env),
    asked("Synchronized output", can.synchronizedOutput, "Large redraws may flicker."),
    asked("Side margins", can.margins, "Windows side by side take more bytes to scroll."),
    asked(
      "Grapheme clusters",
      can.clusters !== undefined,
      "Some emoji may be cut; frames stay put.",
    ),
    ["Styled underlines", can.styledUnderlines ? "yes" : "no, drawn as plain ones"],
    ["Links", can.links ? "sent as OSC 8" : "no"],
    ["Notifications", can.strings ? `sent as OSC ${can.notifications ?? 9}` : "as a bell"],
    [
      "Default colours",
      foreground === undefined || background === undefined
        ? "unknown"
        : `${hex(foreground)} on ${hex(background)}`,
    ],
    ["Cell size", cellPixels ? `${cellPixels.width}x${cellPixels.height} pixels` : "unknown"],
  ];
}

/** Returns the lines that say what a terminal can do, and what to do about what it lacks. */
export function describeTerminal(can: Capabilities, env: Environment): string[] {
  const indent = " ".repeat(SUBJECT_WIDTH);
  return findings(can, env).flatMap(([subject, found, advice]) => [
    subject.padEnd(SUBJECT_WIDTH) + found,
    ...(advice || "").match(/\S.{0,57}(?= |$)/g)?.map((line) => indent + line) ?? [],
  ]);
}

/** Returns the modifiers as they lead a chord, such as `ctrl+`. */
function modifiers(mods: number): string {
  return formatChord({ code: CODE.TAB, mods: mods & CHORD_MODS }).slice(0, -"tab".length);
}

/** Returns a line about `event`, with a key spelt as a config's `<press key>` takes it. */
export function describeEvent(event: InputEvent): string {
  const type = event.type.padEnd(9);
  switch (event.type) {
    case "motion":
      return `${type}${event.x},${event.y}`;
    case "wheel": {
      const direction = event.dy ? (event.dy < 0 ? "up" : "down") : event.dx < 0 ? "left" : "right";
      return type + modifiers(event.mods) + direction;
    }
    case "paste":
      return `${type}${event.bytes.length} bytes`;
    case "press":
    case "repeat":
    case "release": {
      const { key, stroke, mods } = event;
      if (!stroke) return type + modifiers(mods) + key;
      const chord = isModifierCode(stroke.code) ? "" : cleanText(chordOf(event));
      const text = stroke.text && `types ${JSON.stringify(cleanText(stroke.text))}`;
      return `${type}${chord.padEnd(19)} ${key.padEnd(15)} ${text}`.trimEnd();
    }
    default:
      return event.type;
  }
}
