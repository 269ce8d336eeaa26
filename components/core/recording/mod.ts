/** `--record`: a desktop as an asciicast, or as a script. */
import type { Desktop } from "../desktop.ts";
import type { Monitor } from "../monitor.ts";
import { CastRecorder } from "./cast.ts";
import { RecordingFile } from "./file.ts";
import { InputRecorder, ScriptCopier } from "./replay.ts";

/** A recording under way, until it is disposed. */
export interface Recording extends Disposable {
  /** Takes the line of a script that is about to run. */
  command?(line: string): void;
}

/** What is recorded: the `user` at a terminal or a `script`, on one monitor. */
export type Source = Readonly<{ desktop: Desktop; monitor: Monitor; by: "user" | "script" }>;

/** Adds to the file at `path`, whose name says in which format. Throws a `Problem` if it cannot. */
export function startRecording(path: string, { desktop, monitor, by }: Source): Recording {
  const held = new DisposableStack();
  const file = held.use(new RecordingFile(path, (text) => desktop.warn(text)));
  const Recorder = path.endsWith(".cast")
    ? CastRecorder
    : by === "user"
    ? InputRecorder
    : ScriptCopier;
  const recorder: Recording = held.use(new Recorder(desktop, monitor, file));
  return { command: (line) => recorder.command?.(line), [Symbol.dispose]: () => held.dispose() };
}
