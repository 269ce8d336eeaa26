import type { ClipboardSession } from "../../base/sessions/clipboard.ts";
import type { Editor } from "../editor.ts";
import { lineEndOf } from "../text/lines.ts";
import type { Range } from "../text/rope.ts";

/** Copy, cut and paste. */
export class Clips {
  /**
   * The last copy, and what the clipboard held after it. While that is unchanged, a paste gives
   * the copy back byte for byte, even if the clipboard refused it.
   */
  #last?: Readonly<{ text: string; shared: string }>;

  constructor(private readonly editor: Editor, private readonly clipboard?: ClipboardSession) {}

  /** Copies the selection, or else the cursor's line. Returns what it copied. */
  copy(): Range | undefined {
    const { buffer: { text, range }, settings } = this.editor;
    if (!settings.copy) return void this.editor.say('Copying is off here, by copy="no"', true);
    const line = text.lineAt(range.from);
    const { from, to } = range.from < range.to ? range : { ...line, to: line.next ?? line.to };
    if (from === to) return;
    const copied = text.slice(from, to);
    this.clipboard?.write(copied);
    this.#last = { text: copied, shared: this.clipboard?.read() ?? "" };
    return { from, to };
  }

  cut(): void {
    const range = this.copy();
    if (range) this.editor.buffer.replace(range, "");
  }

  paste(): void {
    const text = this.read();
    if (text === this.#last?.text) this.#put(text);
    else if (text) this.insert(text);
  }

  /** Returns what there is to paste, or says why there is nothing. */
  read(): string {
    const { editor } = this;
    const shared = this.clipboard?.read() ?? "";
    const text = shared === this.#last?.shared ? this.#last.text : shared;
    if (!editor.settings.paste) editor.say('Pasting is off here, by paste="no"', true);
    else if (!text) editor.say("The clipboard is empty", true);
    return editor.settings.paste ? text : "";
  }

  /** Inserts text from elsewhere, with the file's own line ends. Terminals paste a CR for each. */
  insert(text: string): void {
    this.#put(text.replace(/\r\n?|\n/g, lineEndOf(this.editor.buffer.text)));
  }

  #put(text: string): void {
    const { buffer } = this.editor;
    if (text && this.editor.hasRoomFor(text.length)) buffer.replace(buffer.range, text);
  }
}
