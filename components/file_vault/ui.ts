/** What a manager and a vault tell each other: `ui_config` and `ui_report`. */
import { readBytes, readWord } from "../../config/values.ts";
import { childOf, element, type XmlNode } from "../../config/xml.ts";
import type { ReportType } from "../base/report.ts";
import type { Part } from "./tresor/layout.ts";
import type { Sizes } from "./vault.ts";

/** The sizes are in bytes. */
export interface UiConfig {
  readonly version?: string;
  readonly passphrase?: string;
  readonly capacity?: number;
  readonly journal?: number;
  readonly rekey?: Readonly<{ id: string }>;
  readonly extend?: Readonly<{ id: string; part: Part; bytes: number }>;
}

export function readUiConfig(node: XmlNode | undefined): UiConfig {
  const { version, passphrase, client_fs_size, journaling_buf_size } = node?.attrs ?? {};
  const [rekey, extend] = [childOf(node, "rekey")?.attrs, childOf(node, "extend")?.attrs];
  return {
    version,
    passphrase,
    capacity: readBytes(client_fs_size),
    journal: readBytes(journaling_buf_size),
    rekey: rekey && { id: rekey.id ?? "0" },
    extend: extend && {
      id: extend.id ?? "0",
      part: readWord(extend.tree) === "ft" ? "ft" : "vbd",
      bytes: readBytes(extend.num_bytes) ?? 0,
    },
  };
}

export type State =
  | "invalid"
  | "uninitialized"
  | "initializing"
  | "locked"
  | "unlocking"
  | "unlocked"
  | "locking";

/** The latest rekey or extend that was started. A failed one stays unfinished. */
export interface Operation {
  /** Absent unless `ui_config` asked for it. */
  readonly id?: string;
  readonly running: boolean;
  readonly finished: boolean;
  readonly percent: number;
}

export interface UiReport {
  readonly state: State;
  readonly version?: string;
  /** Known while the vault is open. */
  readonly sizes?: Sizes;
  readonly clients: number;
  readonly rekey?: Operation;
  readonly extend?: Operation;
  /** Why the last thing that was asked for failed. */
  readonly error?: string;
}

function operationXml(type: string, operation: Operation | undefined): XmlNode[] {
  if (!operation) return [];
  const { id, finished, running, percent } = operation;
  return [element(type, { id, finished: `${finished}`, percent: running ? percent : undefined })];
}

export const UI_REPORT: ReportType<UiReport> = {
  name: "ui_report",
  empty: { state: "invalid", clients: 0 },
  toXml: ({ state, version, sizes, clients, rekey, extend, error }) =>
    element("ui_report", {
      state,
      image_size: sizes?.image ?? 0,
      capacity: sizes?.capacity ?? 0,
      num_clients: clients,
      used: sizes?.used,
      version,
      error,
    }, [...operationXml("rekey", rekey), ...operationXml("extend", extend)]),
};
