/** The one table of the text area's keys. Each action has a key that any terminal can send. */
import type { Section } from "../../base/sessions/dialog.ts";
import type { Editor } from "../editor.ts";
import { indentationOf, indenting, indentUnitOf, lineEndOf, linesOf } from "../text/lines.ts";
import { wordStep } from "../text/words.ts";
import { FindPrompt } from "./find_prompt.ts";
import { goToPrompt } from "./prompt.ts";

export interface Action {
  /** Chords, with spaces between. Help shows the first two. */
  readonly keys: string;
  readonly summary: string;
  /** It changes the text, so a read-only one refuses it. */
  readonly edits?: boolean;
  /** It moves the cursor to the place returned, and selects with Shift. */
  readonly to?: (editor: Editor, head: number, selecting: boolean) => number;
  readonly run?: (editor: Editor) => void;
}

/** More lines than this would keep the desktop waiting. */
const MOST_INDENTED = 100_000;

function sideways(way: 1 | -1): Action["to"] {
  return ({ buffer: { range }, viewport }, head, selecting) =>
    selecting || range.from === range.to
      ? viewport.rows.beside(head, way)
      : range[way > 0 ? "to" : "from"];
}

function vertically(editor: Editor, head: number, count: number): number {
  const { rows } = editor.viewport;
  const row = rows.at(head);
  const target = rows.step(row, count);
  const column = editor.goal?.at === head ? editor.goal.column : rows.columnOf(row, head);
  const end = count > 0 ? rows.text.length : rows.text.start;
  const at = target.from === row.from ? end : rows.offsetAt(target, column);
  editor.goal = { at, column };
  return at;
}

function paging(way: 1 | -1): Action["to"] {
  return (editor, head) => {
    const count = way * editor.viewport.height;
    editor.viewport.scroll(count);
    return vertically(editor, head, count);
  };
}

function erasing(reach: (editor: Editor, head: number) => number): Action["run"] {
  return (editor) => {
    const { buffer } = editor;
    const { from, to } = buffer.range;
    if (from < to) return buffer.replace(buffer.range, "");
    const far = reach(editor, from);
    buffer.replace({ from: Math.min(from, far), to: Math.max(from, far) }, "", "deleting");
  };
}

function shift(editor: Editor, way: 1 | -1): void {
  const { buffer, settings: { indent } } = editor;
  const [first, last] = linesOf(buffer.text, buffer.range);
  if (last.number - first.number >= MOST_INDENTED) {
    return editor.say(`Cannot shift more than ${MOST_INDENTED} lines at once, select fewer`, true);
  }
  const unit = " ".repeat(indent) || indentUnitOf(buffer.text);
  buffer.edit(indenting(buffer.text, buffer.range, unit, way));
}

function tab(editor: Editor): void {
  const { buffer: { text, range }, viewport: { rows }, settings: { indent } } = editor;
  if (text.lineAt(range.from).number !== text.lineAt(range.to).number) return shift(editor, 1);
  const column = rows.columnOf(rows.at(range.from), range.from);
  editor.type(indent ? " ".repeat(indent - column % indent) : "\t");
}

function newLine(editor: Editor, indented: boolean): void {
  const { text, range } = editor.buffer;
  const line = { ...text.lineAt(range.from), to: range.from };
  editor.type(lineEndOf(text) + (indented ? indentationOf(text, line) : ""));
}

function deleteLines({ buffer }: Editor): void {
  const [first, last] = linesOf(buffer.text, buffer.range);
  const from = last.next === undefined ? buffer.text.clamp(first.from - 1) : first.from;
  buffer.replace({ from, to: last.next ?? last.to }, "");
}

const FILE: readonly Action[] = [
  { keys: "ctrl+s", summary: "Save", run: ({ filing }) => filing.save() },
  { keys: "alt+s ctrl+shift+s", summary: "Save as", run: ({ filing }) => filing.saveAs() },
  { keys: "alt+r", summary: "Reload from disk", run: ({ filing }) => filing.revert() },
  { keys: "ctrl+q", summary: "Close", run: ({ filing }) => filing.close() },
];

const MOVE: readonly Action[] = [
  { keys: "left", summary: "Character left", to: sideways(-1) },
  { keys: "right", summary: "Character right", to: sideways(1) },
  { keys: "up", summary: "Row up", to: (editor, head) => vertically(editor, head, -1) },
  { keys: "down", summary: "Row down", to: (editor, head) => vertically(editor, head, 1) },
  {
    keys: "ctrl+left alt+left alt+b",
    summary: "Word left",
    to: ({ buffer }, head) => wordStep(buffer.text, head, -1),
  },
  {
    keys: "ctrl+right alt+right alt+f",
    summary: "Word right",
    to: ({ buffer }, head) => wordStep(buffer.text, head, 1),
  },
  {
    keys: "home",
    summary: "Start of the line",
    to: ({ buffer }, at) => buffer.text.lineAt(at).from,
  },
  { keys: "end", summary: "End of the line", to: ({ buffer }, at) => buffer.text.lineAt(at).to },
  { keys: "pageup", summary: "Page up", to: paging(-1) },
  { keys: "pagedown", summary: "Page down", to: paging(1) },
  { keys: "ctrl+home alt+<", summary: "Start of the text", to: () => 0 },
  { keys: "ctrl+end alt+>", summary: "End of the text", to: ({ buffer }) => buffer.text.length },
  { keys: "ctrl+g", summary: "Go to a line", run: (editor) => editor.prompt = goToPrompt(editor) },
  {
    keys: "ctrl+a",
    summary: "Select all",
    run: ({ buffer }) => buffer.select(0, buffer.text.length),
  },
  {
    keys: "esc",
    summary: "Select nothing",
    run: ({ buffer }) => buffer.select(buffer.selection.head),
  },
];

const EDIT: readonly Action[] = [
  {
    keys: "ctrl+z",
    summary: "Undo",
    run: (editor) => editor.buffer.undo() || editor.say("Nothing to undo"),
  },
  {
    keys: "ctrl+y ctrl+shift+z",
    summary: "Redo",
    run: (editor) => editor.buffer.redo() || editor.say("Nothing to redo"),
  },
  { keys: "ctrl+x shift+delete", summary: "Cut", run: ({ clips }) => clips.cut() },
  { keys: "ctrl+v insert shift+insert", summary: "Paste", run: ({ clips }) => clips.paste() },
  {
    keys: "enter shift+enter",
    summary: "New line",
    run: (editor) => newLine(editor, false),
  },
  {
    keys: "alt+enter",
    summary: "New line, indented alike",
    run: (editor) => newLine(editor, true),
  },
  { keys: "tab", summary: "Tab, or indent the selected lines", run: tab },
  { keys: "shift+tab", summary: "Outdent", run: (editor) => shift(editor, -1) },
  {
    keys: "backspace ctrl+h shift+backspace",
    summary: "Delete left",
    run: erasing(({ viewport }, head) => viewport.rows.beside(head, -1)),
  },
  {
    keys: "delete",
    summary: "Delete right",
    run: erasing(({ viewport }, head) => viewport.rows.beside(head, 1)),
  },
  {
    keys: "ctrl+w alt+backspace ctrl+backspace",
    summary: "Delete a word left",
    run: erasing(({ buffer }, head) => wordStep(buffer.text, head, -1)),
  },
  {
    keys: "alt+d ctrl+delete",
    summary: "Delete a word right",
    run: erasing(({ buffer }, head) => wordStep(buffer.text, head, 1)),
  },
  { keys: "ctrl+k", summary: "Delete the line", run: deleteLines },
];

const FIND: readonly Action[] = [
  {
    keys: "ctrl+f",
    summary: "Find",
    run: (editor) => editor.prompt = new FindPrompt(editor, false),
  },
  {
    keys: "f3 alt+n",
    summary: "Next match",
    run: ({ chores, finder }) => chores.start(finder.step(1)),
  },
  {
    keys: "alt+p shift+f3",
    summary: "Previous match",
    run: ({ chores, finder }) => chores.start(finder.step(-1)),
  },
  {
    keys: "ctrl+r",
    summary: "Replace",
    edits: true,
    run: (editor) => editor.prompt = new FindPrompt(editor, true),
  },
];

const VIEW: readonly Action[] = [
  { keys: "ctrl+up", summary: "Scroll up", run: ({ viewport }) => viewport.scroll(-1) },
  { keys: "ctrl+down", summary: "Scroll down", run: ({ viewport }) => viewport.scroll(1) },
  { keys: "alt+z", summary: "Wrap lines, or not", run: (editor) => editor.toggle("wrap") },
  {
    keys: "alt+l",
    summary: "Line numbers, or none",
    run: (editor) => editor.toggle("lineNumbers"),
  },
  {
    keys: "f1 alt+?",
    summary: "These keys",
    run: ({ dialogs }) => dialogs.page("Text area", help()),
  },
];

const GROUPS: Readonly<Record<string, readonly Action[]>> = {
  "File": FILE,
  "Edit": [
    { keys: "ctrl+c ctrl+insert", summary: "Copy", run: ({ clips }) => clips.copy() },
    ...EDIT.map((action) => ({ ...action, edits: true })),
  ],
  "Find": FIND,
  "Move (with Shift: select)": MOVE,
  "View": VIEW,
};

const BY_KEY = new Map(
  Object.values(GROUPS).flat().flatMap((action) =>
    action.keys.split(" ").map((key) => [key, action] as const)
  ),
);

function help(): Section[] {
  return Object.entries(GROUPS).map(([heading, actions]) => ({
    heading,
    rows: actions.map(({ keys, summary }) => [keys.split(" ").slice(0, 2).join(", "), summary]),
  }));
}

/** Returns what a chord does, and whether Shift makes a selection of that. */
export function actionFor(chord: string): { action: Action; selecting: boolean } | undefined {
  const action = BY_KEY.get(chord);
  if (action) return { action, selecting: false };
  const motion = BY_KEY.get(chord.replace("shift+", ""));
  if (motion?.to) return { action: motion, selecting: true };
}
