import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Hint } from "../../base/widgets/footer.ts";
import { typedText } from "../../base/widgets/keys.ts";
import { MAX_INPUT, TextInput } from "../../base/widgets/text_input.ts";
import type { Chore } from "../chores.ts";
import type { Editor } from "../editor.ts";
import type { Field } from "../view/footer.ts";
import type { Prompt } from "./prompt.ts";

/** Finds as the user types, and with a second field replaces. */
export class FindPrompt implements Prompt {
  readonly fields: Field[];
  focus: Field;
  /** Where the search starts again when the needle changes. */
  #origin: number;
  /** The needle is only a suggestion, which typing replaces. */
  #suggested = true;

  constructor(private readonly editor: Editor, replacing: boolean) {
    const { text, range: { from, to } } = editor.buffer;
    const selected = to - from <= MAX_INPUT ? text.slice(from, to) : "";
    const { needle } = editor.finder;
    const known = !selected || /[\t\n]/.test(selected) ||
      !needle.matchCase && selected.toLowerCase() === needle.text.toLowerCase();
    this.focus = { label: "Find", input: new TextInput(known ? needle.text : selected) };
    this.fields = [this.focus];
    this.#origin = from;
    if (replacing) this.#addReplacement();
    this.#seek();
  }

  get hints(): Hint[] {
    const { matchCase } = this.editor.finder.needle;
    const rest: Hint[] = [["esc", "close"], ["alt+c", matchCase ? "ignore case" : "match case"]];
    if (this.fields.length === 1) return [["enter", "next"], ["up", "previous"], ...rest];
    if (this.focus === this.fields[0]) return [["enter", "go on"], ["down", "next"], ...rest];
    return [["enter", "replace"], ["alt+a", "all"], ["down", "skip"], ...rest];
  }

  get status(): string {
    return this.editor.finder.describe();
  }

  handle(event: InputEvent, chord: string | undefined): boolean {
    const { editor, editor: { finder } } = this;
    const [find, replacement] = this.fields;
    switch (chord) {
      case "enter":
        if (!replacement) return this.#step(1);
        if (this.focus === find) {
          this.focus = replacement;
          this.#origin = editor.buffer.range.from;
        } else if (editor.mayEdit()) {
          editor.chores.start(this.#moving(finder.replace(replacement.input.text)));
        }
        return true;
      case "down":
      case "f3":
      case "alt+n":
      case "ctrl+f":
        return this.#step(1);
      case "up":
      case "shift+f3":
      case "shift+enter":
      case "alt+p":
        return this.#step(-1);
      case "tab":
      case "shift+tab":
        this.focus = this.focus === find ? replacement ?? find : find;
        return true;
      case "ctrl+r":
        if (!replacement && editor.mayEdit()) this.#addReplacement();
        this.focus = this.fields.at(-1)!;
        return true;
      case "alt+a":
        if (!replacement || !editor.mayEdit()) return true;
        editor.prompt = undefined;
        editor.chores.start(finder.replaceAll(replacement.input.text));
        return true;
      case "alt+c":
        finder.toggleCase();
        this.#seek();
        return true;
    }
    if (this.focus !== find) return this.focus.input.handle(event);
    if (this.#suggested && (typedText(event) || event.type === "paste")) find.input.text = "";
    if (!find.input.handle(event)) return false;
    this.#suggested = false;
    if (find.input.text !== finder.needle.text) this.#seek();
    return true;
  }

  #addReplacement(): void {
    this.fields.push({ label: "Replace", input: new TextInput() });
  }

  #seek(): void {
    this.editor.chores.start(this.editor.finder.seek(this.fields[0].input.text, this.#origin));
  }

  #step(way: 1 | -1): true {
    this.editor.chores.start(this.#moving(this.editor.finder.step(way)));
    return true;
  }

  *#moving(search: Chore): Chore {
    yield* search;
    this.#origin = this.editor.buffer.range.from;
  }
}
