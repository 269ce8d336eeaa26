import type { ControlSession } from "../sessions/control.ts";
import { type Target, targetText } from "./syntax.ts";

/** What a window offers for following its links. */
export interface LinkOpener {
  readonly control: Pick<ControlSession, "run">;
  /** The folder to which paths are relative. */
  readonly cwd?: string;
  copy(text: string): void;
}

/** Opens a file in the text area. A URL is copied: the browser may be on another machine. */
export function followLink(target: Target, { control, cwd, copy }: LinkOpener): void {
  if (target.kind === "url") return copy(target.url);
  // With a colon in it, a bare name would be taken for `SERVER:/path`.
  const prefix = /^[^/]*:/.test(target.path) ? "./" : "";
  void control.run(["edit", "--", prefix + targetText(target)], { cwd });
}
