/** What a terminal keeps in its checkpoint. It is a stored format. */
import { BadSnapshot, Emulator, type EmulatorOptions } from "../../terminal/vt/emulator.ts";
import type { CheckpointSession, Lifetime, Saved } from "../base/sessions/checkpoint.ts";

const VERSION = 1;

/** What is known of the program. Only `cwd` and `job` outlast a reboot. */
export interface RunState {
  readonly cwd?: string;
  /** The command that ran in the shell. */
  readonly job?: string;
  readonly exitStatus?: number;
  /** The program, or the job, came back after a reboot and waits for the user. */
  readonly offered?: boolean;
  /** The start's `ready` pattern has appeared. It will not do so again. */
  readonly ready?: boolean;
}

export interface Restored {
  readonly lifetime: Lifetime;
  readonly run: RunState;
  readonly emulator?: Emulator;
}

/** Returns the state to keep, with the screen and history if an emulator is given. */
export function save(run: RunState, emulator: Emulator | undefined): Saved {
  const snapshot = emulator?.snapshot();
  return { json: { version: VERSION, ...run, screen: snapshot?.json }, blobs: snapshot?.blobs };
}

/** Reads a checkpoint. What is damaged or of another version is left out. */
export function restore(
  { lifetime, json, blobs }: NonNullable<CheckpointSession["restored"]>,
  options: EmulatorOptions,
): Restored {
  const { version, cwd, job, exitStatus, offered, ready, screen } = Object(json);
  if (version !== VERSION) return { lifetime, run: {} };
  const run = {
    cwd: typeof cwd === "string" ? cwd : undefined,
    job: typeof job === "string" ? job : undefined,
    exitStatus: Number.isInteger(exitStatus) ? exitStatus : undefined,
    offered: offered === true,
    ready: ready === true,
  };
  try {
    return {
      lifetime,
      run,
      emulator: screen && Emulator.restore({ json: screen, blobs }, options),
    };
  } catch (error) {
    if (!(error instanceof BadSnapshot)) throw error;
    return { lifetime, run };
  }
}
