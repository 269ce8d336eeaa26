/** The ROMs that core, as init's parent, serves to any component. */
import { element, type XmlNode } from "../../../config/xml.ts";
import type { ReportType } from "../report.ts";
import { xmlReport } from "../report.ts";

/** The config's root attributes, with its `<terminal>`, `<theme>` and `<text_area>` elements. */
export const SETTINGS: ReportType<XmlNode> = xmlReport("desktop/settings");

/** What commands switch on and off. */
export interface Switches {
  readonly mouse: boolean;
  readonly frames: boolean;
  readonly panel: boolean;
  /** Every key but the one that unlocks goes to the window. */
  readonly lock: boolean;
  /** Typing goes to every terminal of the screen. */
  readonly sync: boolean;
  readonly xray: boolean;
}

export const SWITCHES: ReportType<Switches> = {
  name: "desktop/switches",
  empty: { mouse: true, frames: true, panel: true, lock: false, sync: false, xray: false },
  toXml: (switches) => element("switches", { ...switches }),
};

/** The titles that the user gave windows, by window id. They replace the clients' own. */
export const TITLES: ReportType<Readonly<Record<number, string>>> = {
  name: "desktop/titles",
  empty: {},
  toXml: (titles) =>
    element(
      "titles",
      {},
      Object.entries(titles).map(([id, title]) => element("window", { id, title })),
    ),
};

export type Notice = Readonly<{ text: string; warning: boolean }>;

/** The latest message for the user. Each is a new object, even with the same text. */
export const NOTICE: ReportType<Notice | undefined> = {
  name: "desktop/notice",
  empty: undefined,
  toXml: (notice) => element("notice", { ...notice }),
};

export interface SessionInfo {
  /** Absent in a script, whose frames must repeat exactly. */
  readonly name?: string;
  /** Only in a script: the folder in which it began, to be drawn as `.` for the same reason. */
  readonly folder?: string;
  /** The user has never started nitwm before. */
  readonly firstStart?: boolean;
}

export const SESSION: ReportType<SessionInfo> = {
  name: "desktop/session",
  empty: {},
  toXml: ({ name }) => element("session", { name }),
};

/** The terminal that the user last used. Colours are 0xrrggbb, and absent until it has told them. */
export interface HostInfo {
  /** It shows more than ASCII. */
  readonly unicode: boolean;
  /** How many colours it shows; 0 under `NO_COLOR`. */
  readonly colors: number;
  readonly foreground?: number;
  readonly background?: number;
  readonly palette?: readonly (number | undefined)[];
  readonly cellPixels?: Readonly<{ width: number; height: number }>;
}

export const HOST: ReportType<HostInfo> = {
  name: "desktop/host",
  empty: { unicode: true, colors: 1 << 24 },
  toXml: ({ unicode, colors }) => element("host", { unicode, colors }),
};
