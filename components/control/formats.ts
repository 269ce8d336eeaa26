import type { Surface } from "../../terminal/cells/surface.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";

export const FORMATS = ["text", "ansi", "json", "svg"] as const;
export type Format = (typeof FORMATS)[number];

/** Returns exactly one line a row, with trailing spaces cut. */
export function frameText(surface: Surface): string {
  return surfaceLines(surface).map((line) => `${line}\n`).join("");
}

/** Returns a function that writes a surface in `format`, ending in a newline. */
export async function formatter(format: Format): Promise<(surface: Surface) => string> {
  switch (format) {
    case "text":
      return frameText;
    case "ansi":
      return (await import("../../terminal/host/frame_ansi.ts")).frameToAnsi;
    case "json":
      return (await import("../../terminal/cells/frame_json.ts")).frameToJson;
    case "svg":
      return (await import("../../terminal/cells/frame_svg.ts")).frameToSvg;
  }
}
