/** One text, shared under the clipboard's focus and flow rules. */
export interface ClipboardSession extends Disposable {
  /** Returns whether the rules allowed it. An accepted text also goes to the system's clipboard. */
  write(text: string): boolean;
  /** Empty if the rules do not let this client read. */
  read(): string;
}
