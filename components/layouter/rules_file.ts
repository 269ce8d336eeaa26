/** Keeps the rules on disk, and tells a user's edit from the layouter's own writes. */
import { quoted } from "../../config/nearest.ts";
import { Problem } from "../../config/problem.ts";
import { limitRules, MOST_SAVED_RULES } from "../../config/rules_limit.ts";
import { readInt } from "../../config/values.ts";
import { childOf, childrenOf, element, type XmlNode } from "../../config/xml.ts";
import { sameBytes } from "../base/bytes.ts";
import type { Env } from "../base/env.ts";
import { optional } from "../base/services.ts";
import type { Content, ReportSession, RomSession } from "../base/sessions/rom.ts";
import { digest } from "./digest.ts";
import type { Rules } from "./rules.ts";
import { readRules, rulesXml } from "./rules_xml.ts";

const FORMAT_VERSION = 1;
/** How many writes may be under way. More means that the disk takes none. */
const MOST_PENDING = 10_000;
/** Writes that end where the file already is may never show. This long, they still might. */
const DOUBT_MS = 5000;

/** Returns a hash of what the user's config says about the layout. */
export function fingerprintOf(config: XmlNode): string {
  const rules = childOf(config, "rules")?.children ?? [];
  const policies = childrenOf(config, "policy", "default-policy");
  return digest([...rules, ...policies].filter(({ builtIn }) => !builtIn));
}

/** Returns the document that is saved for `rules`, which grew out of `config`. */
export function documentOf(rules: Rules, config: XmlNode): XmlNode {
  const attrs = { version: FORMAT_VERSION, fingerprint: fingerprintOf(config) };
  return element("rules", attrs, rulesXml(rules));
}

/** Reads saved rules. The built-in screens and the built-in last rule remain, as for a config. */
export function rulesIn(document: XmlNode, config: XmlNode): Rules {
  const own = readRules(document);
  const builtIn = readRules(
    element("rules", {}, childOf(config, "rules")?.children.filter((node) => node.builtIn)),
  );
  const screens = builtIn.screens.filter(({ name }) => !own.screens.some((s) => s.name === name));
  const assigns = builtIn.assigns.filter(({ label, prefix, suffix, place }) =>
    !own.assigns.some((a) =>
      a.label === label && a.prefix === prefix && a.suffix === suffix && a.place === place
    )
  );
  return { ...own, screens: [...own.screens, ...screens], assigns: [...own.assigns, ...assigns] };
}

/** One save may be announced several times. */
function isSame(content: Content, other: Content | undefined): boolean {
  const [a, b] = [content.bytes, other?.bytes];
  return a && b ? sameBytes(a, b) : content === other;
}

function checked(content: Content): XmlNode {
  const document = content.xml();
  const { type, attrs: { version } } = document;
  if (type !== "rules") throw new Problem(`the root is <${type}>, not <rules>`, document);
  if (version !== undefined && !(readInt(version)! <= FORMAT_VERSION)) {
    throw new Problem(`version ${quoted(version)} needs a newer nitwm`, document);
  }
  limitRules(document, MOST_SAVED_RULES);
  return document;
}

/** The `rules` report and the `rules` ROM, which are one file. Either may be missing. */
export class RulesFile {
  readonly #env: Env;
  readonly #report?: ReportSession;
  readonly #rom?: RomSession;
  #content?: Content;
  /** Digests: of what the file last held, of the last report, and of writes not yet seen. */
  #held?: string;
  #reported?: string;
  #pending: string[] = [];
  #doubtEnds = Infinity;

  private constructor(env: Env, report?: ReportSession, rom?: RomSession) {
    this.#env = env;
    this.#report = report;
    this.#rom = rom;
  }

  /** `onChange` is posted whenever `read()` may have something. */
  static async open(env: Env, onChange: () => void): Promise<RulesFile> {
    const [report, rom] = await Promise.all([
      optional(env.open("Report", { label: "rules" })),
      optional(env.open("ROM", { label: "rules", onChange: () => env.post(onChange) })),
    ]);
    return new RulesFile(env, report, rom);
  }

  /** What the file may hold without anyone else having written it, oldest first. */
  get known(): string[] {
    return this.#held === undefined ? this.#pending : [this.#held, ...this.#pending];
  }

  /** Takes over `known` from before a restart. */
  expect(known: readonly string[]): void {
    this.#pending = [...known];
  }

  /** Returns what someone else has saved since the last call. A damaged file is kept aside. */
  read(): XmlNode | undefined {
    const content = this.#rom?.read();
    if (!content || isSame(content, this.#content)) return;
    this.#content = content;
    try {
      const document = checked(content);
      if (!this.#isForeign(digest([document]))) return;
      this.#env.track(this.#warnOfMistakes(document));
      return document;
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.#held = undefined;
      this.#env.track(this.#keepAside(content, error));
    }
  }

  /** Reports the rules that `read()` brought, and leaves the file as its author wrote it. */
  adopt(document: XmlNode): void {
    // Writes still under way will replace the edit, so it has to follow them.
    if (this.#pending.length) {
      this.#reported = undefined;
      return this.save(document);
    }
    this.#reported = digest([document]);
    this.#report?.submit({ stored: true, xml: () => document });
  }

  /** Reports `document` and so saves it, unless that is what was last reported. */
  save(document: XmlNode): void {
    const hash = digest([document]);
    if (hash === this.#reported) return;
    this.#reported = hash;
    if (this.#rom && (this.#pending.length || hash !== this.#held)) this.#pending.push(hash);
    if (this.#pending.length > MOST_PENDING) this.#pending.shift();
    this.#noteDoubt();
    this.#report?.submit({ xml: () => document });
  }

  #isForeign(hash: string): boolean {
    if (this.#env.realClock.now() > this.#doubtEnds) this.#pending = [];
    if (hash === this.#held) return false;
    const index = this.#pending.indexOf(hash);
    this.#pending.splice(0, index + 1);
    this.#held = hash;
    this.#noteDoubt();
    return index < 0;
  }

  #noteDoubt(): void {
    const circular = this.#pending.length > 0 && this.#pending.at(-1) === this.#held;
    this.#doubtEnds = circular ? this.#env.realClock.now() + DOUBT_MS : Infinity;
  }

  async #keepAside(content: Content, { message }: Problem): Promise<void> {
    using aside = await optional(this.#env.open("Report", { label: "damaged_rules" }));
    aside?.submit(content);
    const kept = aside ? " and kept as rules.damaged.xml" : "";
    this.#env.warn(`${message}; the saved rules are ignored${kept}`);
  }

  async #warnOfMistakes(document: XmlNode): Promise<void> {
    // What the layouter wrote needs no check, and the start is faster without one.
    if (this.#reported === undefined && document.attrs.fingerprint !== undefined) return;
    const { rulesWarnings } = await import("./schema.ts");
    for (const warning of rulesWarnings(document)) this.#env.warn(warning);
  }
}
