import { type ReportType, valueOf } from "../base/report.ts";
import type { Content } from "../base/sessions/rom.ts";

/** The latest of every component's reports, each named `COMPONENT/NAME`. */
export class Reports {
  readonly #latest = new Map<string, Content>();
  readonly #listeners = new Set<(name: string) => void>();

  /** Takes a new value, or with none the end of the report. */
  set(name: string, content: Content | undefined): void {
    if (content?.secret) return;
    if (content) this.#latest.set(name, content);
    else this.#latest.delete(name);
    for (const listener of this.#listeners) listener(name);
  }

  get(name: string): Content | undefined {
    return this.#latest.get(name);
  }

  names(): string[] {
    return [...this.#latest.keys()];
  }

  /** Whether any component reports this type. */
  has<T>(type: ReportType<T>): boolean {
    return this.#latest.values().some((content) => content.type === type);
  }

  /** The latest value of a type, whichever component reports it. */
  value<T>(type: ReportType<T>): T {
    for (const content of this.#latest.values()) {
      if (content.type === type) return valueOf(type, content);
    }
    return type.empty;
  }

  /** Calls `listener` with the name of each report that changes. */
  watch(listener: (name: string) => void): Disposable {
    this.#listeners.add(listener);
    return { [Symbol.dispose]: () => void this.#listeners.delete(listener) };
  }
}
