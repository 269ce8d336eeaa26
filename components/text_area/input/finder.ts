import type { Chore } from "../chores.ts";
import type { Editor } from "../editor.ts";
import { Needle } from "../text/needle.ts";
import type { Range, Rope } from "../text/rope.ts";

/** Matches are counted in a text of up to this many UTF-16 units, and up to this number. */
const LONGEST_COUNTED = 1 << 20;
const MOST_COUNTED = 9999;
/** More would keep the desktop waiting. */
const MOST_REPLACED = 1_000_000;

/** Finds and replaces. The current match is the selection. */
export class Finder {
  needle = new Needle("", false);
  /** Without the user's word on it, case matters if the needle has a capital. */
  #matchCase?: boolean;
  /** The last search that found nothing: a longer needle need not read the text again. */
  #missed?: Readonly<{ text: Rope; needle: Needle }>;

  constructor(private readonly editor: Editor) {}

  /** Selects the first match of `typed` from `at` on. */
  *seek(typed: string, at: number): Chore {
    const { buffer } = this.editor;
    const searched = buffer.text;
    this.needle = new Needle(typed, this.#matchCase ?? typed !== typed.toLowerCase());
    const { text, needle } = this.#missed ?? {};
    const hopeless = text === searched && needle && typed.startsWith(needle.text) &&
      (this.needle.matchCase || !needle.matchCase);
    const found = hopeless ? undefined : yield* this.needle.next(searched, at);
    if (this.#outdated(searched)) return;
    if (!found && typed && !hopeless) this.#missed = { text: searched, needle: this.needle };
    this.#show(found ?? { from: at, to: at });
  }

  toggleCase(): void {
    this.#matchCase = !this.needle.matchCase;
  }

  *step(way: 1 | -1): Chore {
    const { text, range } = this.editor.buffer;
    if (!this.needle.text) return this.editor.say("Nothing to find yet, Ctrl+F asks for it");
    const found = way > 0
      ? yield* this.needle.next(text, range.to)
      : yield* this.needle.previous(text, range.from);
    if (this.#outdated(text)) return;
    if (found) this.#show(found);
    else this.editor.say(`No match for ${this.needle.text}`, true);
  }

  /** Replaces the current match, and goes on to the next. */
  *replace(replacement: string): Chore {
    const { buffer } = this.editor;
    if (!this.#onMatch()) return yield* this.step(1);
    buffer.replace(buffer.range, replacement);
    yield* this.seek(this.needle.text, buffer.range.to);
  }

  *replaceAll(replacement: string): Chore {
    const { buffer } = this.editor;
    const { text } = buffer;
    const { edits, count } = yield* this.needle.replacing(text, replacement, MOST_REPLACED + 1);
    if (this.#outdated(text)) return;
    if (count > MOST_REPLACED) {
      return this.editor.say(`Cannot replace more than ${MOST_REPLACED} matches, use sed`, true);
    }
    if (!this.editor.hasRoomFor(count * (replacement.length - this.needle.text.length))) return;
    buffer.select(buffer.range.from);
    buffer.edit(edits);
    this.editor.say(count === 1 ? "Replaced 1 match" : `Replaced ${count} matches`, count === 0);
  }

  /** Returns words such as `2 of 5`. */
  describe(): string {
    const { text, range } = this.editor.buffer;
    if (!this.needle.text) return "";
    if (this.editor.chores.busy) return "searching";
    if (!this.#onMatch()) return "no match";
    const line = `line ${text.lineAt(range.from).number}`;
    if (text.length > LONGEST_COUNTED) return line;
    const all = this.needle.matches(text, { from: 0, to: text.length }).take(MOST_COUNTED + 1)
      .toArray();
    const number = all.filter(({ from }) => from <= range.from).length;
    return all.length > MOST_COUNTED ? line : `${number} of ${all.length}`;
  }

  /** Returns whether a reload has replaced `text` during a search, and says so if it has. */
  #outdated(text: Rope): boolean {
    const outdated = text !== this.editor.buffer.text;
    if (outdated) this.editor.say("The text has changed during the search, try again", true);
    return outdated;
  }

  #onMatch(): boolean {
    const { text, range: { from, to } } = this.editor.buffer;
    const [match] = this.needle.matches(text, { from, to: from + 1 });
    return match?.to === to;
  }

  #show({ from, to }: Range): void {
    this.editor.buffer.select(from, to);
    this.editor.viewport.following = "centre";
  }
}
