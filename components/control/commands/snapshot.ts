import type { Command } from "../command.ts";

export const COMMANDS: readonly Command[] = [{
  name: "snapshot",
  usage: "NAME",
  summary: "Compare the screen with its stored snapshot",
  flags: { in: "LABEL", styles: "", cursor: "", mask: "REGEX", "mask-at": "X,Y,WxH" },
  run: async (desktop, call) => (await import("../snapshots/check.ts")).check(desktop, call),
}];
