import type { XmlNode } from "../../config/xml.ts";
import type { Switches } from "../base/reports/desktop.ts";
import type { Lifetime, Saved } from "../base/sessions/checkpoint.ts";

const VERSION = 1;

/** What core needs to bring a desktop back. It is a stored format. */
export interface DesktopState {
  /** The windows that commands opened, oldest first. */
  readonly windows: readonly Readonly<{ key: string; start: XmlNode }>[];
  /** How many windows commands have ever opened; it numbers their keys. */
  readonly launches: number;
  /** The exit statuses of the config's starts that are over, by key. */
  readonly ended: Readonly<Record<string, number>>;
  /** The config's programs that a program named on the command line took the place of. */
  readonly skipped: readonly string[];
  readonly titles: Readonly<Record<number, string>>;
  readonly switches?: Switches;
}

export const FRESH: DesktopState = { windows: [], launches: 0, ended: {}, skipped: [], titles: {} };

/** After a reboot the config's programs run again, and switches are as at any start. */
export function saveState(state: DesktopState, lifetime: Lifetime): Saved {
  const lasting = lifetime === "lasting" ? { ended: {}, switches: undefined } : {};
  return { json: { version: VERSION, ...state, ...lasting } };
}

/** Returns what `saveState` stored; nothing if it is of an unknown version. */
export function restoreState(saved: Saved | undefined): DesktopState | undefined {
  const state = saved?.json as DesktopState & { version?: number } | undefined;
  if (state?.version === VERSION && Array.isArray(state.windows)) return { ...FRESH, ...state };
}
