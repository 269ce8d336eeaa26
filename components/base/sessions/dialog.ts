/** A line in a list to pick from. */
export interface Item {
  readonly text: string;
  readonly detail?: string;
}

/**
 * Questions to the user, shown in front of all windows and holding the keyboard. Each resolves to
 * nothing when cancelled. Never track these promises: a script answers with its next command.
 */
export interface DialogSession extends Disposable {
  /** Resolves to the key of the answer chosen, as in `{ y: "Close", n: "Keep" }`. */
  choose(question: string, answers: Readonly<Record<string, string>>): Promise<string | undefined>;
  /** Resolves to a line of text. */
  prompt(title: string, initial?: string): Promise<string | undefined>;
  /** Resolves to the index of the item picked by fuzzy search. */
  pick(title: string, items: readonly Item[]): Promise<number | undefined>;
}
