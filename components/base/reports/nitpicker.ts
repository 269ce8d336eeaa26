/** What nitpicker reports, and the ROMs that steer it. */
import { element, type XmlAttrs } from "../../../config/xml.ts";
import { readBool } from "../../../config/values.ts";
import type { KeyName } from "../../../terminal/keys/names.ts";
import type { Point, Size } from "../geometry.ts";
import type { ReportType } from "../report.ts";
import type { Display } from "../sessions/gui.ts";

/** A session, with its domain's name and colour (0xrrggbb). */
export type Who = Readonly<{ label: string; domain: string; color: number }>;

function whoAttrs(who: Who | undefined): XmlAttrs {
  if (!who) return {};
  const color = `#${who.color.toString(16).padStart(6, "0")}`;
  return { label: who.label, color, domain: who.domain };
}

/** The focused session. It is `active` if a key or button was used in the last 500 ms. */
export const NITPICKER_FOCUS: ReportType<Readonly<{ who?: Who; active: boolean }>> = {
  name: "focus",
  empty: { active: false },
  toXml: ({ who, active }) => element("focus", { ...whoAttrs(who), active }),
};

/** The hovered session. It is `active` if the pointer moved in the last 500 ms. */
export const NITPICKER_HOVER: ReportType<Readonly<{ who?: Who; active: boolean; at?: Point }>> = {
  name: "hover",
  empty: { active: false },
  toXml: ({ who, active, at }) =>
    element("hover", { ...whoAttrs(who), active, xpos: at?.x, ypos: at?.y }),
};

/** The pointer on the panorama; absent until the mouse is first used. */
export const NITPICKER_POINTER: ReportType<Point | undefined> = {
  name: "pointer",
  empty: undefined,
  toXml: (point) => element("pointer", { xpos: point?.x, ypos: point?.y }),
};

/** The session that a click would give the focus to. `version` counts the reports. */
export const CLICKED: ReportType<Readonly<{ who?: Who; version: number }>> = {
  name: "clicked",
  empty: { version: 0 },
  toXml: ({ who, version }) => element("clicked", { ...whoAttrs(who), version }),
};

/** The keys and buttons that are down, by key code. */
export const KEYSTATE: ReportType<readonly KeyName[]> = {
  name: "keystate",
  empty: [],
  toXml: (keys) =>
    element("keystate", { count: keys.length }, keys.map((key) => element("pressed", { key }))),
};

/** The monitors, and the area that they span. */
export const PANORAMA: ReportType<Size & Readonly<{ displays: readonly Display[] }>> = {
  name: "panorama",
  empty: { width: 0, height: 0, displays: [] },
  toXml: ({ width, height, displays }) =>
    element(
      "panorama",
      { width, height },
      displays.map(({ name, x, y, width, height }) =>
        element("capture", { name, xpos: x || undefined, ypos: y || undefined, width, height })
      ),
    ),
};

/** The monitors, as the older format reports them. */
export const DISPLAYS: ReportType<readonly Size[]> = {
  name: "displays",
  empty: [],
  toXml: (displays) =>
    element(
      "displays",
      {},
      displays.map(({ width, height }) => element("display", { width, height })),
    ),
};

/**
 * The keys that have an operation, or a rule whose session exists now. The global key is listed
 * as `KEY_SCREEN`, however the config spells it.
 */
export const GLOBAL_KEYS: ReportType<readonly KeyName[]> = {
  name: "global_keys",
  empty: [],
  toXml: (keys) => element("global_keys", {}, keys.map((name) => element("key", { name }))),
};

/** From wm: the label of the session that has the focus under `<config focus="rom">`. */
export const FOCUS_ROM: ReportType<string | undefined> = {
  name: "focus",
  empty: undefined,
  toXml: (label) => element("focus", { label }),
  fromXml: (node) => node.attrs.label,
};

/** From the global keys handler: whether its report `xray` is enabled. */
export const XRAY: ReportType<boolean> = {
  name: "xray",
  empty: false,
  toXml: (enabled) => element("xray", { enabled: enabled ? "yes" : "no" }),
  fromXml: (node) => readBool(node.attrs.enabled) ?? false,
};
