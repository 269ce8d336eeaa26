import type { XmlNode } from "../../config/xml.ts";
import type { Env } from "./env.ts";
import { optional } from "./services.ts";
import type { Content } from "./sessions/rom.ts";

/** A kind of report: an immutable value that becomes XML only at a file or a `report` command. */
export interface ReportType<T> {
  /** The usual label of its sessions. */
  readonly name: string;
  /** What a reader sees while nobody reports. */
  readonly empty: T;
  toXml(value: T): XmlNode;
  /** Needed where the content may come from a file. */
  fromXml?(node: XmlNode): T;
}

/** A value that changes. */
export interface Rom<T> {
  readonly value: T;
  /** Calls `listener` now and after each change. Changes in quick succession may merge. */
  watch(listener: (value: T) => void): Disposable;
}

/** Where a component publishes one report. */
export interface Reporter<T> extends Disposable {
  publish(value: T): void;
}

/** The type of a report that is plain XML. */
export function xmlReport(name: string): ReportType<XmlNode> {
  const empty = { type: "empty", attrs: {}, children: [], text: "" };
  return { name, empty, toXml: (node) => node, fromXml: (node) => node };
}

/** Wraps `value` for a Report or ROM session. */
export function contentOf<T>(type: ReportType<T>, value: T): Content {
  return { type, value, xml: () => type.toXml(value) };
}

/** Unwraps what a ROM session holds. Throws a `Problem` if it comes from a damaged file. */
export function valueOf<T>(type: ReportType<T>, content: Content | undefined): T {
  if (!content) return type.empty;
  if (content.type === type) return content.value as T;
  return type.fromXml ? type.fromXml(content.xml()) : type.empty;
}

/** A `Rom` whose owner sets it. Listeners are called at once. */
export class Cell<T> implements Rom<T> {
  #value: T;
  readonly #listeners = new Set<(value: T) => void>();

  constructor(value: T) {
    this.#value = value;
  }

  get value(): T {
    return this.#value;
  }

  set(value: T): void {
    this.#value = value;
    for (const listener of [...this.#listeners]) listener(value);
  }

  watch(listener: (value: T) => void): Disposable {
    this.#listeners.add(listener);
    listener(this.#value);
    return { [Symbol.dispose]: () => void this.#listeners.delete(listener) };
  }
}

/** Opens a Report session. If it is denied, what is published goes nowhere. */
export async function openReport<T>(
  env: Env,
  type: ReportType<T>,
  label: string = type.name,
): Promise<Reporter<T>> {
  const session = await optional(env.open("Report", { label }));
  return {
    publish: (value) => session?.submit(contentOf(type, value)),
    [Symbol.dispose]: () => session?.[Symbol.dispose](),
  };
}

/** Opens a ROM session. If it is denied, the value stays empty. */
export async function openRom<T>(
  env: Env,
  type: ReportType<T>,
  label: string = type.name,
): Promise<Rom<T> & Disposable> {
  const changes = new Cell(undefined);
  const announce = (): void => changes.set(undefined);
  const session = await optional(env.open("ROM", { label, onChange: () => env.post(announce) }));
  let content: Content | undefined;
  let value = type.empty;
  const read = (): T => {
    const latest = session?.read();
    if (latest !== content) value = valueOf(type, latest);
    content = latest;
    return value;
  };
  return {
    get value(): T {
      return read();
    },
    watch: (listener) => changes.watch(() => listener(read())),
    [Symbol.dispose]: () => session?.[Symbol.dispose](),
  };
}
