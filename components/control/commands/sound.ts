import { quoted, unknown } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import { clamp } from "../../base/geometry.ts";
import { nameOf } from "../../base/path.ts";
import type { Fader, MixerSession } from "../../base/sessions/audio_out.ts";
import { parseNumber, parseSwitch } from "../arguments.ts";
import type { Call, Command, Controls } from "../command.ts";
import { placeOf } from "../file_place.ts";
import { openWindow, WINDOW_FLAGS } from "../opening.ts";

const MASTER = "master";
const VIEW = "mixer";
const MOST_FILE_BYTES = 128 << 20;
const WAIT_STEP_MS = 25;

/** Every terminal has a level, even before its first bell. */
function labelsOf({ windows }: Controls, mixer: MixerSession): string[] {
  const terminals = windows.all().filter(({ port }) => port.terminal);
  return [...new Set([...terminals.map(({ label }) => label), ...mixer.labels()])];
}

function faderOf(desktop: Controls, mixer: MixerSession, name: string | undefined): Fader {
  if (name === MASTER) return undefined;
  if (name === undefined || /^@\d+$/.test(name)) return desktop.windows.terminal(name).label;
  const labels = labelsOf(desktop, mixer);
  // A file's level may be set before it plays.
  if (labels.includes(name) || /\.wav$/i.test(name)) return name;
  throw new Problem(unknown("channel", name, [MASTER, ...labels]), { status: 1 });
}

function parseVolume(text: string, now: number): number {
  const relative = /^\s*[-+]/.test(text);
  const amount = parseNumber(text.replace(/%$/, ""), "volume", relative ? -100 : 0, 100);
  return relative ? clamp(now + amount, 0, 100) : amount;
}

async function volume(desktop: Controls, { args: [name, text], caller }: Call): Promise<void> {
  const mixer = await desktop.service("Mixer");
  const faders = name === undefined
    ? [undefined, ...labelsOf(desktop, mixer)]
    : [faderOf(desktop, mixer, name)];
  for (const fader of faders) {
    const { volume, muted } = mixer.level(fader);
    if (text !== undefined) mixer.set(fader, { volume: parseVolume(text, volume) });
    else caller.print(`${fader ?? MASTER}: ${volume}${muted ? " muted" : ""}\n`);
  }
}

async function mute(desktop: Controls, { args, caller }: Call): Promise<void> {
  const mixer = await desktop.service("Mixer");
  const stateAlone = args.length === 1 && /^(on|off|toggle)$/i.test(args[0]);
  const [name = caller.window, word = "toggle"] = stateAlone ? [undefined, args[0]] : args;
  const fader = faderOf(desktop, mixer, name);
  const muted = parseSwitch(word, mixer.level(fader).muted);
  mixer.set(fader, { muted });
  if (caller.interactive) caller.print(`${fader ?? MASTER} is ${muted ? "muted" : "heard again"}`);
}

async function readSound(desktop: Controls, call: Call): Promise<Uint8Array> {
  const [file] = call.args;
  const { server, path } = placeOf(call, file);
  using files = await desktop.connect("File_system", { label: "play" }, server);
  if ((await files.status(path)).size <= MOST_FILE_BYTES) {
    return await files.read(path, 0, MOST_FILE_BYTES);
  }
  throw new Problem(`it is larger than the limit of ${MOST_FILE_BYTES >> 20} MiB, shorten it`, {
    file,
  });
}

async function play(desktop: Controls, call: Call): Promise<void> {
  const [file] = call.args;
  const label = call.value("name") ?? (file && nameOf(file));
  if (call.has("stop")) return (await desktop.service("Mixer")).stop(label);
  if (!file) throw new Problem("there is no file, use: play FILE.wav");
  const bytes = await readSound(desktop, call);
  const mixer = await desktop.service("Mixer");
  let playback;
  try {
    playback = mixer.play(label, bytes);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new Problem(`cannot play ${quoted(file)}: ${error.message}`, { status: error.status });
  }
  const { signal } = call.caller;
  while (call.has("wait") && playback.playing && !signal?.aborted) {
    await call.park(desktop.sleep(WAIT_STEP_MS, signal));
  }
}

async function openMixer(desktop: Controls, call: Call): Promise<void> {
  const open = call.has("name") ? undefined : desktop.windows.find(VIEW);
  if (open && !open.port.terminal) return await call.run(["focus", VIEW]);
  await openWindow(desktop, call, {
    binary: "mixer_view",
    label: VIEW,
    placement: { how: "float" },
  });
}

export const COMMANDS: readonly Command[] = [
  {
    name: "play",
    usage: "[FILE]",
    summary: "Play a WAV file as a channel of the mixer",
    flags: { name: "LABEL", wait: "", stop: "" },
    run: play,
  },
  {
    name: "volume",
    usage: "[LABEL|master [N]]",
    summary: "Set the volume of a window's bell, a sound or the whole mix, or print it",
    run: volume,
  },
  {
    name: "mute",
    usage: "[LABEL|master] [on|off]",
    summary: "Mute a window's bell, a sound or the whole mix",
    run: mute,
  },
  {
    name: "mixer",
    usage: "",
    summary: "Show the sound channels and set their volumes",
    flags: WINDOW_FLAGS,
    run: openMixer,
  },
];
