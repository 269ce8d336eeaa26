export interface LogSession extends Disposable {
  /** Adds one message; the server adds the label. */
  write(text: string): void;
}

export interface LogLine {
  readonly label: string;
  /** One line. It may hold SGR sequences, and holds no other control. */
  readonly text: string;
  /** Milliseconds since 1970. */
  readonly time: number;
  /** The folder of the program that wrote it, if it has a window. */
  readonly folder?: string;
}

export interface LogReaderArgs {
  readonly onAppend?: () => void;
}

/** Lines, numbered from 0, of which the oldest are dropped. */
export interface LogLines {
  readonly first: number;
  /** One past the newest line. */
  readonly end: number;
  line(number: number): LogLine;
}

/** The desktop's log. */
export interface LogReaderSession extends LogLines, Disposable {
  /** The folder that the program with this label is in now. */
  folderOf(label: string): string | undefined;
}
