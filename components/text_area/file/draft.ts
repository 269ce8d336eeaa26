/** Unsaved text, as a checkpoint and a recovery file store it. */
import { decodeText, encodeText } from "../../base/bytes.ts";
import type { Part, Rope } from "../text/rope.ts";

const VERSION = 1;
/** A text up to this length is stored whole, and a longer one as its changes. */
const LONGEST_WHOLE = 1 << 18;
/** In bytes of UTF-8. */
const LONGEST_CHARACTER = 4;

/** A text as it was last read or written. A file that is not there has no digest. */
export interface Base {
  readonly text: Rope;
  readonly digest?: string;
  /** Edits have joined stray bytes into characters, so reading the file gives other offsets. */
  readonly shifted?: boolean;
}

/** Whether `text`, made by editing `base`, is `shifted`. Only edited places need a look. */
export function isShifted(text: Rope, base: Base): boolean {
  let at = 0;
  return base.shifted || text.partsFrom(base.text).some((part) => {
    const from = at;
    at += typeof part === "string" ? part.length : part[1] - part[0];
    const to = typeof part === "string" ? at : from;
    const edited = text.slice(from - LONGEST_CHARACTER, to + LONGEST_CHARACTER);
    return !edited.isWellFormed() && decodeText(encodeText(edited)).length !== edited.length;
  });
}

/** It is a stored format. */
export interface Draft {
  readonly version: typeof VERSION;
  /** Names its recovery files. */
  readonly id: string;
  readonly file: string;
  /** The window's label. */
  readonly label: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** The digest of the file content to which the ranges in `parts` refer. */
  readonly base?: string;
  /** The text does not stem from that content, so saving must ask first. */
  readonly diverged: boolean;
  readonly cursor: number;
  readonly parts: readonly Part[];
}

export function draftOf(
  text: Rope,
  base: Base,
  facts: Pick<Draft, "id" | "file" | "label" | "diverged" | "cursor">,
): Draft {
  const whole = text.length <= LONGEST_WHOLE || base.shifted;
  const parts = whole ? [text.slice(0, text.length)] : text.partsFrom(base.text);
  return { version: VERSION, ...facts, time: Date.now(), base: base.digest, parts };
}

/** Returns `json` if it is a draft that this release can read. */
export function readDraft(json: unknown): Draft | undefined {
  const draft = json as Draft | undefined;
  const isPart = (part: unknown): boolean =>
    typeof part === "string" ||
    Array.isArray(part) && part.length === 2 && part.every(Number.isSafeInteger);
  const sound = draft?.version === VERSION && /^[\w-]{1,40}$/.test(draft.id) &&
    Number.isSafeInteger(draft.cursor) && Array.isArray(draft.parts) && draft.parts.every(isPart);
  if (sound) return draft;
}

export function needsBase({ parts }: Draft): boolean {
  return parts.some((part) => typeof part !== "string");
}

/** Returns how many UTF-16 units of text the draft holds itself. */
export function weightOf({ parts }: Draft): number {
  return parts.reduce((sum, part) => sum + (typeof part === "string" ? part.length : 0), 0);
}
