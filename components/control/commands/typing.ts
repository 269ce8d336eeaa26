import { quoted, unknown } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { CHORD_WORDS, parseChord } from "../../../terminal/keys/chord.ts";
import type { InputEvent } from "../../../terminal/keys/event.ts";
import { KEY_NAMES, readKeyName } from "../../../terminal/keys/names.ts";
import { chordEvents, keyEvent, textEvents } from "../../../terminal/keys/typing.ts";
import { encodeText } from "../../base/bytes.ts";
import { parseShort } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";

const TO = { to: "LABEL" };
/** Each key passes through the whole desktop. Longer text goes in a paste. */
const MOST_TYPED = 250_000;
const DECODED_AT_ONCE = 1 << 16;

/** The modifiers that `press` holds have no bearing on what goes straight into a window. */
function heldFor(call: Call): number {
  return call.has("to") ? 0 : call.typist.held;
}

function deliver(
  { windows }: Controls,
  call: Call,
  events: readonly InputEvent[],
): Promise<void> | void {
  if (!call.has("to")) return call.input(events);
  const { port } = windows.get(call.value("to"));
  for (const event of events) port.input(event);
}

function eventsOf(text: string, held: number): InputEvent[] {
  const chord = parseChord(text);
  if (chord) return chordEvents(chord, held);
  const strange = text.split("+").find((part) => !parseChord(part) && !parseChord(`${part}+a`));
  if (strange) throw new Problem(`${unknown("key", strange, CHORD_WORDS)} (for text use "type")`);
  throw new Problem(`${quoted(text)} is no chord, write modifiers and then one key, as in ctrl+b`);
}

function decoded({ args, typist }: Call): InputEvent[] {
  const bytes = encodeText(args[0]);
  let events: InputEvent[] = [];
  for (let at = 0; at < bytes.length; at += DECODED_AT_ONCE) {
    events = events.concat(typist.decode(bytes.subarray(at, at + DECODED_AT_ONCE)));
    if (events.length > 2 * MOST_TYPED) {
      throw new Problem(`that is more than the limit of ${MOST_TYPED} keys, split it or paste it`);
    }
  }
  return events;
}

function halfStroke(type: "press" | "release"): Command {
  return {
    name: type,
    usage: "KEY_NAME",
    summary: `${type === "press" ? "Press" : "Release"} one key, by its Genode name`,
    run(_: Controls, { args: [name], typist, input }: Call): Promise<void> {
      const key = readKeyName(name);
      if (!key) throw new Problem(unknown("key name", name, KEY_NAMES));
      const event = keyEvent(type, key, typist.held);
      typist.held = event.mods;
      return input([event]);
    },
  };
}

async function paste(desktop: Controls, call: Call): Promise<void> {
  const [text] = call.args;
  if (text === "-" && !call.caller.stdin) {
    throw new Problem("paste - needs standard input to be free, put the script in a file");
  }
  const bytes = text === "-" ? await call.park(call.caller.stdin!()) : encodeText(text);
  await deliver(desktop, call, [{ type: "paste", bytes }]);
}

export const COMMANDS: readonly Command[] = [
  {
    name: "type",
    usage: "TEXT",
    summary: "Type text as a person would",
    flags: TO,
    run: (desktop, call) =>
      deliver(desktop, call, textEvents(parseShort(call.args[0], MOST_TYPED), heldFor(call))),
  },
  {
    name: "key",
    usage: "CHORD…",
    summary: "Press and release chords, such as ctrl+b or enter",
    flags: TO,
    run: (desktop, call) =>
      deliver(desktop, call, call.args.flatMap((chord) => eventsOf(chord, heldFor(call)))),
  },
  {
    name: "paste",
    usage: "TEXT|-",
    summary: "Paste text, or with - standard input",
    flags: TO,
    run: paste,
  },
  halfStroke("press"),
  halfStroke("release"),
  {
    name: "input",
    usage: "BYTES",
    summary: "Feed raw bytes as if from the user's terminal",
    run: (_, call) => call.input(decoded(call)),
  },
  {
    name: "send",
    usage: "LABEL TEXT",
    summary: "Write to a window's program, whoever has the focus",
    run({ windows }: Controls, { args: [name, text] }: Call): void {
      const { terminal, port } = windows.terminal(name);
      if (port.info().exitStatus !== undefined) {
        throw new Problem(`the program in ${quoted(name)} has ended, use respawn`, { status: 1 });
      }
      terminal.send(encodeText(text));
    },
  },
];
