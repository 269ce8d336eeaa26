import { LogPattern, matchedText } from "../base/log/pattern.ts";
import type { Rule } from "./list.ts";

/** A line of a test's log or, with `continues`, more of the line before it. */
export type Message = Readonly<{ label: string; text: string; continues?: boolean }>;

/** Matches all patterns of one test against its log. */
export class Judge {
  readonly #watches: { rule: Rule; pattern: LogPattern; listens: boolean }[];

  constructor(rules: readonly Rule[]) {
    this.#watches = rules.flatMap((rule) =>
      rule.pattern === undefined
        ? []
        : { rule, pattern: new LogPattern(rule.pattern), listens: true }
    );
  }

  /** Returns the rule that this message fires: of several, the last. */
  hear({ label, text, continues }: Message): Rule | undefined {
    const line = continues ? text : `[${label}] ${text}`;
    let fired;
    for (const watch of this.#watches) {
      const { prefix } = watch.rule;
      if (prefix && !continues) watch.listens = matchedText(line).startsWith(prefix);
      if (watch.listens && watch.pattern.feed(line)) fired = watch.rule;
    }
    return fired;
  }
}
