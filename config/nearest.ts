/** Names are short; this bounds the cost of comparing a huge one. */
const LONGEST_COMPARED = 64;
/** The same for a huge number of names. */
const MOST_COMPARED = 1000;

/** The number of insertions, deletions, changes and swaps of neighbours from `a` to `b`. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(change, rows[i - 1][j] + 1, row[j - 1] + 1);
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

/** Returns the known name that is most like `word`. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.slice(0, LONGEST_COMPARED).toLowerCase();
  let best: string | undefined;
  let least = Infinity;
  for (const name of Iterator.from(known).take(MOST_COMPARED)) {
    const [a, b] = [plain(word), plain(name)];
    const away = Math.abs(a.length - b.length) < least ? distance(a, b) : Infinity;
    if (away < least) [best, least] = [name, away];
  }
  return best;
}

/** Quotes the user's text for a message: on one line, without controls, and cut if long. */
export function quoted(text: string): string {
  const short = text.length > 200 ? `${text.slice(0, 200)}…` : text;
  return JSON.stringify(short).replace(/[\x7f-\x9f]/g, "?");
}

/** Returns `unknown KIND "word", did you mean "nearest"?`. */
export function unknown(kind: string, word: string, known: Iterable<string>): string {
  const guess = nearest(word, known);
  const cure = guess === undefined ? "there is none" : `did you mean ${quoted(guess)}?`;
  return `unknown ${kind} ${quoted(word)}, ${cure}`;
}
