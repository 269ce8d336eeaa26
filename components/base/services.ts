import { Problem } from "../../config/problem.ts";
import type {
  AudioOutArgs,
  AudioOutSession,
  MixerArgs,
  MixerSession,
} from "./sessions/audio_out.ts";
import type { BlockArgs, BlockSession } from "./sessions/block.ts";
import type { CheckpointArgs, CheckpointSession } from "./sessions/checkpoint.ts";
import type { ClipboardSession } from "./sessions/clipboard.ts";
import type { ControlArgs, ControlSession } from "./sessions/control.ts";
import type { DialogSession } from "./sessions/dialog.ts";
import type { FileSystemArgs, FileSystemSession } from "./sessions/file_system.ts";
import type {
  CaptureArgs,
  CaptureSession,
  EventSession,
  GuiArgs,
  GuiSession,
} from "./sessions/gui.ts";
import type { HostSession } from "./sessions/host.ts";
import type { LayoutSession } from "./sessions/layout.ts";
import type { LogReaderArgs, LogReaderSession, LogSession } from "./sessions/log.ts";
import type { ProgramArgs, ProgramSession } from "./sessions/program.ts";
import type { ReportSession, RomArgs, RomSession } from "./sessions/rom.ts";

/** Each service, with what a client passes and what it gets. */
interface Services {
  Audio_out: [AudioOutArgs, AudioOutSession];
  Block: [BlockArgs, BlockSession];
  Capture: [CaptureArgs, CaptureSession];
  Checkpoint: [CheckpointArgs, CheckpointSession];
  Clipboard: [unknown, ClipboardSession];
  Control: [ControlArgs, ControlSession];
  Dialog: [unknown, DialogSession];
  Event: [unknown, EventSession];
  File_system: [FileSystemArgs, FileSystemSession];
  Gui: [GuiArgs, GuiSession];
  Host: [unknown, HostSession];
  Layout: [unknown, LayoutSession];
  LOG: [unknown, LogSession];
  Log_reader: [LogReaderArgs, LogReaderSession];
  Mixer: [MixerArgs, MixerSession];
  Program: [ProgramArgs, ProgramSession];
  Report: [unknown, ReportSession];
  ROM: [RomArgs, RomSession];
}

export type ServiceName = keyof Services;
export type ArgsOf<S extends ServiceName> = Services[S][0] & { readonly label?: string };
export type SessionOf<S extends ServiceName> = Services[S][1];

/** A session request that no route or no policy allows. */
export class ServiceDenied extends Problem {}

/** Resolves to the session, or to nothing if it is denied. */
export async function optional<T>(opening: Promise<T>): Promise<T | undefined> {
  try {
    return await opening;
  } catch (error) {
    if (!(error instanceof ServiceDenied)) throw error;
  }
}
