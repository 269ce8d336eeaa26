/** What the panel and the dialogs tell the window stack. */
import { element } from "../../../config/xml.ts";
import { type Margins, NO_MARGINS } from "../geometry.ts";
import type { ReportType } from "../report.ts";

/** From the panel: the rows of each monitor that windows leave free. */
export const RESERVED: ReportType<Margins> = {
  name: "reserved",
  empty: NO_MARGINS,
  toXml: (margins) => element("reserved", { ...margins }),
};

/** From the event filter: the chord that ends lock mode. */
export const UNLOCK_KEY: ReportType<string | undefined> = {
  name: "unlock_key",
  empty: undefined,
  toXml: (chord) => element("unlock_key", { chord }),
};

/** From the dialog component: the nitpicker session that holds the keyboard while one is open. */
export const MODAL: ReportType<string | undefined> = {
  name: "modal",
  empty: undefined,
  toXml: (label) => element("modal", { label }),
};
