/** Where the user wrote something. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Returns `message` led by `FILE:LINE: `, as far as the place is known. */
export function located({ file, line }: Place, message: string): string {
  const place = file === undefined ? "" : line === undefined ? `${file}: ` : `${file}:${line}: `;
  // A name in it may hold an escape sequence, and the message goes to a terminal.
  return (place + message).replace(/[^\P{Cc}\t\n]/gu, "?");
}

/** A fault that the user can mend. Its message gives cause and cure, and needs no stack trace. */
export class Problem extends Error {
  /** The exit status: 1 if a check, wait or test failed, 2 for bad usage, config or script. */
  readonly status: number;

  constructor(message: string, options: Place & { readonly status?: number } = {}) {
    super(located(options, message));
    this.status = options.status ?? 2;
  }
}

/** Returns the words of any thrown value. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Returns the cause of a failed system call, without the runtime's codes and repeated path. */
export function causeOf(error: unknown): string {
  const words = messageOf(error).replace(/ \(os error \d+\).*/s, "");
  return words.charAt(0).toLowerCase() + words.slice(1);
}
