import { quoted, unknown } from "../../config/nearest.ts";
import type { Schema } from "../../config/schema.ts";
import { readInt, readWord } from "../../config/values.ts";
import { playerOf, PLAYERS } from "./players.ts";

function volume(value: string): string | undefined {
  const number = readInt(value) ?? -1;
  if (number < 0 || number > 100) return `${quoted(value)} is no volume, use 0 to 100`;
}

const CHANNEL: Schema = {
  attrs: {
    type: ["input", "output"],
    label: "text",
    name: "text",
    number: ["0", "1"],
    active: "bool",
    volume,
    muted: "bool",
  },
  required: ["type"],
  check(node, warn): void {
    if (readWord(node.attrs.type) === "input" && node.attrs.muted === undefined) {
      warn(node, 'a <channel> that does not say is muted, add muted="no" or muted="yes"');
    }
  },
};

const OUTPUT: Schema = {
  attrs: {
    player: (name) => playerOf(name) ? undefined : unknown("player", name, Object.keys(PLAYERS)),
    file: "text",
    format: ["s16", "float"],
  },
  check(node, warn): void {
    if (!node.attrs.file === !node.attrs.player) {
      warn(node, 'the mix goes to one place, give either player="…" or file="…"');
    }
  },
};

export const SCHEMA: Schema = {
  attrs: { verbose: "bool", verbose_sessions: "bool", verbose_changes: "bool" },
  children: {
    default: { attrs: { out_volume: volume, volume, muted: "bool" } },
    channel_list: { children: { channel: CHANNEL } },
    output: OUTPUT,
  },
};
