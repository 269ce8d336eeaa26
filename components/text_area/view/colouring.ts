import type { Env } from "../../base/env.ts";
import type { Buffer } from "../text/buffer.ts";
import type { Colours } from "./colours.ts";
import { languageOf } from "./languages.ts";

const LONGEST_SHEBANG = 128;

/** Gives a text its colours. The grammars are loaded when the first file needs one. */
export class Colouring {
  colours?: Colours;
  #language?: string;

  constructor(
    private readonly env: Env,
    private readonly buffer: Buffer,
    private readonly onLoad: () => void,
  ) {
    buffer.onChange((changes) => {
      if (changes) changes.iterChangedRanges((from) => this.colours?.changed(from));
      else this.colours?.changed(0);
    });
  }

  /** Takes the grammar for a file of this name, or without a name none. */
  choose(name: string | undefined): void {
    const language = name && languageOf(name, this.buffer.text.slice(0, LONGEST_SHEBANG));
    if (language === this.#language) return;
    this.#language = language;
    this.colours = undefined;
    if (!language) return;
    this.env.track(
      import("./colours.ts").then(this.env.guard(({ Colours }) => {
        if (language === this.#language) this.colours = new Colours(language);
        this.onLoad();
      })),
    );
  }
}
