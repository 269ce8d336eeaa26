import type { Command } from "./command.ts";
import { COMMANDS as DESKTOP } from "./commands/desktop.ts";
import { COMMANDS as DIALOGS } from "./commands/dialogs.ts";
import { COMMANDS as EDIT } from "./commands/edit.ts";
import { COMMANDS as FILES } from "./commands/files.ts";
import { COMMANDS as FRAMES } from "./commands/frames.ts";
import { COMMANDS as MOUSE } from "./commands/mouse.ts";
import { COMMANDS as PROGRAMS } from "./commands/programs.ts";
import { COMMANDS as REPORTS } from "./commands/reports.ts";
import { COMMANDS as SESSION } from "./commands/session.ts";
import { COMMANDS as SHELL } from "./commands/shell.ts";
import { COMMANDS as SNAPSHOT } from "./commands/snapshot.ts";
import { COMMANDS as SOUND } from "./commands/sound.ts";
import { COMMANDS as SWITCHES } from "./commands/switches.ts";
import { COMMANDS as TERMINAL } from "./commands/terminal.ts";
import { COMMANDS as TYPING } from "./commands/typing.ts";
import { COMMANDS as VAULT } from "./commands/vault.ts";
import { COMMANDS as WAITING } from "./commands/waiting.ts";
import { COMMANDS as WINDOWS } from "./commands/windows.ts";

/** The one command table: scripts, `ctl`, key bindings, the palette, help and the docs read it. */
export const COMMANDS: readonly Command[] = [
  ...PROGRAMS,
  ...WINDOWS,
  ...TYPING,
  ...MOUSE,
  ...WAITING,
  ...FRAMES,
  ...SNAPSHOT,
  ...REPORTS,
  ...FILES,
  ...TERMINAL,
  ...DIALOGS,
  ...SWITCHES,
  ...SOUND,
  ...SESSION,
  ...DESKTOP,
  ...EDIT,
  ...SHELL,
  ...VAULT,
];
