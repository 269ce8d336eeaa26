/** Syntax colours. Only the rows in view are parsed, from the nearest line known to start afresh. */
import type { Syntax } from "../../base/theme.ts";
import { countBelow, type Range, type Rope } from "../text/rope.ts";

// The grammars are twice the size of all nitwm, so they stay out of the linked server.
const { all, createLowlight } = await import("npm:lowlight@^3.3.0");

/** In UTF-16 units: the most that is parsed before the view, and the most in it. */
const LONGEST_RUN_UP = 16 << 10;
const LONGEST_VIEW = 64 << 10;
/** Some grammars take quadratic time in a line, so a longer one stays plain. */
const LONGEST_LINE = 1000;
/** A grammar that is this slow so many times in a row is given up. */
const SLOW_MS = 250;
const MOST_SLOW = 3;

const CLASSES: Readonly<Record<Syntax, string>> = {
  keyword: "keyword name selector-tag doctag bullet template-tag",
  string: "string regexp code link",
  number: "number literal symbol variable template-variable",
  comment: "comment quote",
  type: "type built_in selector-class selector-id",
  function: "title attr attribute",
  meta: "meta",
  heading: "section strong",
  added: "addition",
  removed: "deletion",
};
const ROLES = new Map<string, Syntax | undefined>([
  ...Object.entries(CLASSES).flatMap(([role, names]) =>
    names.split(" ").map((name) => [`hljs-${name}`, role as Syntax] as const)
  ),
  ["hljs-subst", undefined],
]);

const lowlight = createLowlight();
type Node = ReturnType<typeof lowlight.highlight>["children"][number];

export type Token = Range & Readonly<{ role: Syntax }>;

export class Colours {
  /** Starts of lines that lie in no comment, string or the like, ascending. */
  #fresh = [0];
  #last?: Range & Readonly<{ text: Rope; tokens: readonly Token[] }>;
  #slow = 0;

  constructor(private readonly language: string) {
    if (!lowlight.registered(language)) lowlight.register(language, all[language]);
  }

  /** Says that the text differs from `at` on. */
  changed(at: number): void {
    this.#fresh.length = countBelow(this.#fresh, at + 1);
  }

  /** Returns tokens, in order, that cover `range` at least. */
  tokens(text: Rope, range: Range): readonly Token[] {
    const last = this.#last;
    if (last?.text === text && last.from <= range.from && last.to >= range.to) return last.tokens;
    const [top, to] = [text.lineAt(range.from).from, text.lineAt(range.to).to];
    if (to - top > LONGEST_VIEW || this.#slow >= MOST_SLOW) return [];
    const from = this.#startFor(text, top);
    const began = performance.now();
    const tokens = this.#parse(text.slice(from, to), from);
    this.#slow = performance.now() - began > SLOW_MS ? this.#slow + 1 : 0;
    this.#last = { text, from, to, tokens };
    return tokens;
  }

  #startFor(text: Rope, top: number): number {
    const known = this.#fresh[countBelow(this.#fresh, top + 1) - 1];
    if (top - known <= LONGEST_RUN_UP) return known;
    // An unindented line after an empty one is the best guess at a fresh start.
    const from = top - LONGEST_RUN_UP;
    const runUp = text.slice(from, top);
    const guess = /\n\r?\n(?=\S)/.exec(runUp) ?? /\n/.exec(runUp)!;
    return from + guess.index + guess[0].length;
  }

  #parse(source: string, start: number): Token[] {
    const tokens: Token[] = [];
    const fresh: number[] = [];
    let at = start;
    const visit = (node: Node, role: Syntax | undefined, outermost: boolean): void => {
      if (node.type === "element") {
        const [name] = node.properties.className as string[];
        for (const child of node.children) {
          visit(child, ROLES.has(name) ? ROLES.get(name) : role, false);
        }
      } else if (node.type === "text") {
        for (const end of outermost ? node.value.matchAll(/\n/g) : []) {
          fresh.push(at + end.index + 1);
        }
        if (role) tokens.push({ from: at, to: at + node.value.length, role });
        at += node.value.length;
      }
    };
    const tame = source.split("\n")
      .map((line) => line.length > LONGEST_LINE ? " ".repeat(line.length) : line).join("\n");
    try {
      for (const node of lowlight.highlight(this.language, tame).children) {
        visit(node, undefined, true);
      }
    } catch {
      // A fault in a grammar must not cost the text: it is shown plain.
      return [];
    }
    const [before, after] = [start + 1, at + 1].map((limit) => countBelow(this.#fresh, limit));
    this.#fresh = this.#fresh.slice(0, before).concat(fresh, this.#fresh.slice(after));
    return tokens;
  }
}
