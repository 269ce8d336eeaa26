import { type ChangeDesc, ChangeSet, Text } from "npm:@codemirror/state@^6.7.6";
import type { Clock } from "../../base/clock.ts";
import { type Edit, type Range, Rope } from "./rope.ts";

/** The cursor is at `head`. */
export type Selection = Readonly<{ anchor: number; head: number }>;

/** Edits of one kind that follow each other are undone together. */
export type Run = "typing" | "deleting";

/** What takes one edit back, and the selections to have after that and after redoing it. */
type Step = Readonly<{ changes: ChangeSet; selection: Selection; opposite: Selection }>;

/** A pause this long ends a run. */
const RUN_PAUSE_MS = 1500;

/** Each insertion is one "line" to CodeMirror, which would otherwise split it and drop its CRs. */
function changesOf(edits: readonly Edit[], length: number): ChangeSet {
  return ChangeSet.of(edits.map((edit) => ({ ...edit, insert: Text.of([edit.insert]) })), length);
}

function inverse(changes: ChangeSet, before: Rope): ChangeSet {
  const edits: Edit[] = [];
  changes.iterChangedRanges((oldFrom, oldTo, from, to) => {
    edits.push({ from, to, insert: before.slice(oldFrom, oldTo) });
  });
  return changesOf(edits, changes.newLength);
}

/** A text with its selection, and the history of its edits. */
export class Buffer {
  #text = Rope.EMPTY;
  #selection: Selection = { anchor: 0, head: 0 };
  #done: Step[] = [];
  #undone: Step[] = [];
  #run: Readonly<{ kind: Run; time: number; endsWord: boolean }> | undefined;
  readonly #listeners: ((changes: ChangeDesc | undefined) => void)[] = [];

  constructor(private readonly clock: Pick<Clock, "now">) {}

  get text(): Rope {
    return this.#text;
  }

  get selection(): Selection {
    return this.#selection;
  }

  get range(): Range {
    const { anchor, head } = this.#selection;
    return { from: Math.min(anchor, head), to: Math.max(anchor, head) };
  }

  /** Calls `listener` after each change of the text; with nothing if it is a whole new one. */
  onChange(listener: (changes: ChangeDesc | undefined) => void): void {
    this.#listeners.push(listener);
  }

  select(anchor: number, head: number = anchor): void {
    this.#selection = { anchor: this.#text.clamp(anchor), head: this.#text.clamp(head) };
    this.endRun();
  }

  /** Makes the next edit a step of its own. */
  endRun(): void {
    this.#run = undefined;
  }

  /** Takes another text, and forgets the history. */
  reset(text: Rope): void {
    this.#text = text;
    this.#done = [];
    this.#undone = [];
    this.select(this.#selection.anchor, this.#selection.head);
    for (const listener of this.#listeners) listener(undefined);
  }

  /** Takes another text as one step of the history. */
  become(text: Rope, edit: Edit = this.#text.editTo(text)): void {
    const { anchor, head } = this.#selection;
    const changes = changesOf([edit], this.#text.length);
    // Inside what is rewritten, the old offset is a better guess than either end.
    const moved = (at: number): number => at <= edit.from || at < edit.to ? at : changes.mapPos(at);
    this.#record(changes, { anchor: moved(anchor), head: moved(head) }, text);
  }

  /** Applies `edits`, which are in order and apart. The selection moves with the text. */
  edit(edits: readonly Edit[], cursor?: number): void {
    const changes = changesOf(edits, this.#text.length);
    const { anchor, head } = this.#selection;
    const moved = (at: number): number => cursor ?? changes.mapPos(at);
    this.#record(changes, { anchor: moved(anchor), head: moved(head) });
  }

  /** Puts `insert` in place of `range`, and the cursor after it. */
  replace({ from, to }: Range, insert: string, kind?: Run): void {
    const [last, time] = [this.#run, this.clock.now()];
    const steps = this.#done.length;
    this.edit([{ from, to, insert }], from + insert.length);
    if (!kind || this.#done.length === steps) return;
    const endsWord = /\s$/.test(insert);
    const startsWord = last?.endsWord && !endsWord;
    if (last?.kind === kind && time - last.time < RUN_PAUSE_MS && !startsWord) {
      const [earlier, later] = this.#done.splice(-2);
      const changes = later.changes.compose(earlier.changes);
      this.#done.push({ changes, selection: earlier.selection, opposite: later.opposite });
    }
    this.#run = { kind, time, endsWord };
  }

  /** Returns whether there was anything to undo. */
  undo(): boolean {
    return this.#revert(this.#done, this.#undone);
  }

  redo(): boolean {
    return this.#revert(this.#undone, this.#done);
  }

  #revert(source: Step[], target: Step[]): boolean {
    const step = source.pop();
    if (!step) return false;
    const changes = inverse(step.changes, this.#text);
    target.push({ changes, selection: step.opposite, opposite: step.selection });
    this.#apply(step.changes, step.selection);
    return true;
  }

  #record(changes: ChangeSet, selection: Selection, result?: Rope): void {
    if (changes.empty) return;
    const undoing = inverse(changes, this.#text);
    this.#done.push({ changes: undoing, selection: this.#selection, opposite: selection });
    this.#undone = [];
    this.#apply(changes, selection, result);
  }

  #apply(changes: ChangeSet, { anchor, head }: Selection, result?: Rope): void {
    this.#text = result ?? this.#text.apply(changes);
    this.select(anchor, head);
    for (const listener of this.#listeners) listener(changes);
  }
}
