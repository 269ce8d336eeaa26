/** Effects on the terminals that the user has attached. With none attached they do nothing. */
export interface HostSession extends Disposable {
  bell(): void;
  /** Asks for a desktop notification. */
  notify(text: string): void;
  /** Puts `text` on the system's clipboard. Resolves to the means used, such as `OSC 52`. */
  copy(text: string): Promise<string | undefined>;
}
