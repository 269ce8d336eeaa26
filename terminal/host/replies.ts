/** A terminal's answers to the probe. */

/** One answer. Colours are 0xrrggbb. */
export type Reply = Readonly<
  | { kind: "attributes"; features: readonly number[] }
  | { kind: "kitty_flags"; flags: number }
  | { kind: "mode"; mode: number; state: number }
  | { kind: "version"; text: string }
  | { kind: "style"; text: string }
  | { kind: "foreground" | "background"; color: number }
  | { kind: "palette"; index: number; color: number }
  | { kind: "cell_pixels"; width: number; height: number }
>;

/** Returns the answer that `CSI body final` is, if it is one. */
export function csiReply(body: string, final: string): Reply | undefined {
  const text = body + final;
  const numbers = body.match(/\d+/g)?.map(Number) ?? [];
  const [first, second, third] = numbers;
  if (/^\?[\d;]*c$/.test(text)) return { kind: "attributes", features: numbers.slice(1) };
  if (/^\?\d{1,3}u$/.test(text)) return { kind: "kitty_flags", flags: first };
  if (/^\?\d+;\d\$y$/.test(text)) return { kind: "mode", mode: first, state: second };
  if (/^6;[1-9]\d{0,3};[1-9]\d{0,3}t$/.test(text)) {
    return { kind: "cell_pixels", width: third, height: second };
  }
  return undefined;
}

const COLOR = /^\](?:4;(\d{1,3})|1([01]));rgba?:([\da-f]{1,4})\/([\da-f]{1,4})\/([\da-f]{1,4})/i;

/** Returns the answer that an OSC or DCS string is, given from the character after its ESC. */
export function stringReply(text: string): Reply | undefined {
  if (text.startsWith("P>|")) {
    return { kind: "version", text: text.slice(3, 83).replace(/[^ -~]/g, "") };
  }
  if (/^P[01]\$r[\d;:]*m$/.test(text)) return { kind: "style", text: text.slice(4, -1) };
  const match = COLOR.exec(text);
  if (!match) return undefined;
  const [, index, which, ...channels] = match;
  const color = channels.reduce(
    (sum, hex) => sum << 8 | Math.round(parseInt(hex, 16) * 255 / (16 ** hex.length - 1)),
    0,
  );
  if (index !== undefined) return { kind: "palette", index: Number(index), color };
  return { kind: which === "0" ? "foreground" : "background", color };
}
