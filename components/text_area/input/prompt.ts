/** Questions that are answered in the footer. */
import type { InputEvent } from "../../../terminal/keys/event.ts";
import type { Hint } from "../../base/widgets/footer.ts";
import { TextInput } from "../../base/widgets/text_input.ts";
import type { Editor } from "../editor.ts";
import type { Field } from "../view/footer.ts";

export interface Prompt {
  readonly fields: readonly Field[];
  readonly focus: Field;
  readonly hints: readonly Hint[];
  /** Shown in place of the cursor's position. */
  readonly status?: string;
  /** Returns whether the event was for it. Any other key of the text area closes it. */
  handle(event: InputEvent, chord: string | undefined): boolean;
}

type Question = Readonly<{ label: string; hints: readonly Hint[]; status?: string }>;

/** Asks for one line, which is passed on unless it is empty. */
export function linePrompt(
  editor: Editor,
  question: Question,
  then: (line: string) => void,
): Prompt {
  const focus = { label: question.label, input: new TextInput() };
  return {
    fields: [focus],
    focus,
    hints: [...question.hints, ["esc", "cancel"]],
    status: question.status,
    handle(event, chord): boolean {
      if (chord !== "enter") return focus.input.handle(event);
      editor.prompt = undefined;
      if (focus.input.text.trim()) then(focus.input.text);
      return true;
    },
  };
}

export function goToPrompt(editor: Editor): Prompt {
  const status = `${editor.buffer.text.lines} lines`;
  return linePrompt(editor, { label: "Go to line", hints: [["enter", "go"]], status }, (typed) => {
    const [, line, column = 1] = /^\s*(\d+)(?:[:,]\s*(\d+))?\s*$/.exec(typed) ?? [];
    if (line) editor.goTo(Number(line), Number(column));
    else editor.say("That is no place, type LINE or LINE:COLUMN", true);
  });
}
