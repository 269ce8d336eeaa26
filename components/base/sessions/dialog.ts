/** A line in a list to pick from. */
export interface Item {
  readonly text: string;
  /** Muted, after the text. It is searched too. */
  readonly detail?: string;
  /** At the right edge, such as the item's key. */
  readonly note?: string;
  /** In a search, the text may be typed with arguments after it. This says which. */
  readonly usage?: string;
}

/** How a search ended: the line as typed, and the item chosen, unless none matched. */
export interface Found {
  readonly text: string;
  readonly index?: number;
}

/** A part of a page. Each row is a term, such as a key, and its meaning. */
export interface Section {
  readonly heading: string;
  readonly rows: readonly (readonly [term: string, meaning: string])[];
}

/**
 * Questions to the user, shown in front of all windows and holding the keyboard. Each resolves to
 * nothing when cancelled, or when its session closes. They queue if several are asked. Never track
 * these promises: a script answers with its next command.
 */
export interface DialogSession extends Disposable {
  /** Resolves to the key of the answer chosen, as in `{ y: "Close", n: "Keep" }`. */
  choose(question: string, answers: Readonly<Record<string, string>>): Promise<string | undefined>;
  /** Resolves to a line of text. */
  prompt(title: string, initial?: string): Promise<string | undefined>;
  /** Resolves to the index of the item picked by fuzzy search. */
  pick(title: string, items: readonly Item[]): Promise<number | undefined>;
  /** Like `pick`, but Enter also accepts a line that matches no item, and Tab completes. */
  search(title: string, items: readonly Item[]): Promise<Found | undefined>;
  /** Shows text to scroll and filter, and resolves when the user has closed it. */
  page(title: string, sections: readonly Section[]): Promise<void>;
}
