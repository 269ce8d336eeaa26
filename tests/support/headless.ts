/** xterm.js as an independent terminal, for reading what bytes would show. */
import { UnicodeGraphemesAddon } from "@xterm/addon-unicode-graphemes";
import xterm from "@xterm/headless";

/** An xterm.js terminal without a display. */
export type Headless = InstanceType<typeof xterm.Terminal>;

/**
 * Returns a terminal that measures grapheme clusters. With `oldWidths` it adds up code points by
 * Unicode 6 instead, so that it disagrees with nitwm about most emoji.
 */
export function openHeadless(
  { width, height }: { width: number; height: number },
  oldWidths = false,
): Headless {
  const terminal = new xterm.Terminal({
    cols: width,
    rows: height,
    allowProposedApi: true,
    logLevel: "off",
  });
  if (!oldWidths) terminal.loadAddon(new UnicodeGraphemesAddon());
  return terminal;
}

/** Has `terminal` take in `data` now. Its public `write` waits for a timer. */
export function writeNow(terminal: Headless, data: Uint8Array | string): void {
  (terminal as unknown as { _core: { writeSync(data: unknown): void } })._core.writeSync(data);
}

/** Returns the rows on show, with trailing spaces cut. */
export function headlessLines(terminal: Headless): string[] {
  const buffer = terminal.buffer.active;
  return Array.from(
    { length: terminal.rows },
    (_, y) =>
      buffer.getLine(buffer.baseY + y)!.translateToString(true, 0, terminal.cols).replace(
        / +$/,
        "",
      ),
  );
}
