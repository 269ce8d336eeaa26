import type { XmlNode } from "../../../config/xml.ts";

/** What travels from a Report session to a ROM session. `report.ts` wraps and unwraps it. */
export interface Content {
  /** The `ReportType` of `value`; absent for the content of a file. */
  readonly type?: unknown;
  readonly value?: unknown;
  /** The bytes, for the content of a file. */
  readonly bytes?: Uint8Array;
  /** It holds a passphrase, and must not be logged, stored or printed. */
  readonly secret?: boolean;
  /** The file that it goes to holds this already, and must be left as it is. */
  readonly stored?: boolean;
  /** Throws a `Problem` if the bytes are not XML. */
  xml(): XmlNode;
}

export interface ReportSession extends Disposable {
  submit(content: Content): void;
}

export interface RomArgs {
  /** There may be something new to read. */
  readonly onChange?: () => void;
}

export interface RomSession extends Disposable {
  /** The latest content: the same object until it changes, and nothing while empty. */
  read(): Content | undefined;
}
