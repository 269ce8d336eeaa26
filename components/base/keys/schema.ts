import { quoted, unknown } from "../../../config/nearest.ts";
import type { Schema } from "../../../config/schema.ts";
import { readWord } from "../../../config/values.ts";
import { KEY_NAMES, readKeyName } from "../../../terminal/keys/names.ts";
import { keyComplaint } from "./pattern.ts";

function patternComplaint(text: string): string | undefined {
  try {
    new RegExp(text);
  } catch {
    return `pass_title=${quoted(text)} is ignored, write a regular expression such as "VIM$"`;
  }
}

/** Returns the schemas of `<press>` and `<release>`, to spread into a config's `children`. */
export function pressTreeSchemas(actions: Iterable<string>): Record<"press" | "release", Schema> {
  const known = [...actions, "none"];
  const attrs = {
    key: keyComplaint,
    action: (text: string): string | undefined =>
      known.includes(readWord(text)!) ? undefined : unknown("action", text, known),
    target: "text",
    command: "text",
  } as const;
  const children = { press: (): Schema => press, release: (): Schema => release };
  const release: Schema = { attrs, children, required: ["key"] };
  const press: Schema = {
    ...release,
    attrs: { ...attrs, repeat: "bool", pass_title: patternComplaint },
  };
  return { press, release };
}

/** Says what is wrong with a text where only a Genode key name will do. */
export function keyNameComplaint(text: string): string | undefined {
  return readKeyName(text) ? undefined : unknown("key", text, KEY_NAMES);
}
