export interface LogSession extends Disposable {
  /** Adds one message; the server adds the label. */
  write(text: string): void;
}

export interface LogLine {
  readonly label: string;
  /** One line. It may hold SGR sequences, and holds no other control. */
  readonly text: string;
}

export interface LogReaderArgs {
  readonly onAppend?: () => void;
}

/** The desktop's log. Lines are numbered from 0, and the oldest are dropped. */
export interface LogReaderSession extends Disposable {
  readonly first: number;
  /** One past the newest line. */
  readonly end: number;
  line(number: number): LogLine;
}
