/**
 * Attribute values. Stray spaces and letter case do not matter. Each reader returns nothing for a
 * value that is absent or malformed: the schema has already warned of the latter.
 */

/** Reads `yes`, `true`, `on` or `1`, and their opposites. */
export function readBool(text: string | undefined): boolean | undefined {
  const word = readWord(text) ?? "";
  if (["yes", "true", "on", "1"].includes(word)) return true;
  if (["no", "false", "off", "0"].includes(word)) return false;
}

/** Reads a keyword, in lower case. */
export function readWord(text: string | undefined): string | undefined {
  return text?.trim().toLowerCase();
}

/** Reads a whole number of at most 15 digits. */
export function readInt(text: string | undefined): number | undefined {
  if (/^\s*[-+]?\d{1,15}\s*$/.test(text ?? "")) return Number(text) || 0;
}

/** Reads a number of bytes, with K, M, G or T as powers of 1024. */
export function readBytes(text: string | undefined): number | undefined {
  const match = /^(\d{1,15})\s*(?:([kmgt])(?:i?b)?)?$/.exec(readWord(text) ?? "");
  if (match) return Number(match[1]) * 1024 ** (match[2] ? "kmgt".indexOf(match[2]) + 1 : 0);
}

/** Reads `#rrggbb` as 0xrrggbb. Genode's trailing alpha is ignored. */
export function readRgb(text: string | undefined): number | undefined {
  const match = /^#([\da-f]{6})(?:[\da-f]{2})?$/.exec(readWord(text) ?? "");
  if (match) return parseInt(match[1], 16);
}

/** Reads `200ms`, `1.5s`, `2m` or `1h` as milliseconds. */
export function readDuration(text: string | undefined): number | undefined {
  const match = /^(\d{1,9}(?:\.\d+)?|\.\d+)\s*(ms|s|m|h)$/.exec(readWord(text) ?? "");
  const units: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };
  if (match) return Number(match[1]) * units[match[2]];
}
