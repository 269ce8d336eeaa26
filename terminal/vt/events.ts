/** What an emulator tells its owner. All of it happens during `write`, in the program's order. */
export interface Events {
  /** An answer for the program's input. It is ASCII, and holds no text that a program chose. */
  reply?(text: string): void;
  /** The title changed. It is clean, and empty when the program withdrew it. */
  title?(text: string): void;
  /** OSC 7: the program's folder, on `host` (empty if it named none). */
  cwd?(path: string, host: string): void;
  bell?(): void;
  /** OSC 9, 99 or 777: a clean message. The owner limits the rate. */
  notify?(text: string): void;
  clipboardWrite?(text: string): void;
  /** The program asks for the clipboard. Call `answer` at any time to allow it, or never. */
  clipboardRead?(answer: (text: string) => void): void;
  /** OSC 133: the shell starts a prompt, the user's input or a command's output, or that has ended. */
  prompt?(kind: "prompt" | "input" | "output" | "end", status?: number): void;
  /** A synchronized update starts or ends. At its start the screen still holds a whole frame. */
  sync?(on: boolean): void;
  /** An APC string, lent for the call. */
  apc?(data: Uint8Array): void;
}

/** What programs are told of the user's terminal. Colours are 0xRRGGBB. */
export interface HostInfo {
  readonly foreground?: number;
  readonly background?: number;
  /** Entries that are absent are xterm's. */
  readonly palette?: readonly (number | undefined)[];
  /** In pixels. */
  readonly cellWidth?: number;
  readonly cellHeight?: number;
}
