/** Where a user's files lie, by the XDG base directory specification. */
import type { Variables } from "./program_environment.ts";

/** The specification says to ignore a relative path. */
function folderFor(chosen: string | undefined, home: string | undefined, usual: string): string {
  return `${chosen?.startsWith("/") ? chosen : `${home ?? ""}/${usual}`}/nitwm`;
}

/** Returns where the user's config is when none is named. */
export function userConfigPath(): string {
  return `${
    folderFor(Deno.env.get("XDG_CONFIG_HOME"), Deno.env.get("HOME"), ".config")
  }/config.xml`;
}

/** Returns the folder that holds the state folders of all sessions. */
export function stateHomeOf({ XDG_STATE_HOME, HOME }: Variables): string {
  return folderFor(XDG_STATE_HOME, HOME, ".local/state");
}
