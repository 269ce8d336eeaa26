/** Domains, and what one means for each kind of session. */
import { readBool, readInt, readRgb, readWord } from "../../config/values.ts";
import { childrenOf, element, type XmlNode } from "../../config/xml.ts";
import type { Point, Size } from "../base/geometry.ts";
import { policyTiers } from "../base/label.ts";
import { FRAMES_LABEL, isWindow, LAYOUTER_LABEL, matchPolicy, namesExactly } from "./policy.ts";

export const ORIGINS = ["top_left", "top_right", "bottom_left", "bottom_right", "pointer"] as const;

/** Where a domain's 0,0 lies, and the size that its clients are told. */
export interface Area extends Point, Size {
  readonly origin: typeof ORIGINS[number];
}

/** What a domain says about the look of its views and about input. */
interface Manners {
  readonly xray: "frame" | "opaque" | "no";
  readonly labelled: boolean;
  readonly tinted: boolean;
  readonly focus: "none" | "click" | "transient";
  readonly hoverAlways: boolean;
}

/** A domain as it applies to one session. */
export interface Domain extends Manners {
  readonly name: string;
  /** 0xrrggbb. */
  readonly color: number;
  readonly layer: number;
  readonly area: Area;
  /** The desktop places the session's views on the panorama, so the origin does not move them. */
  readonly managed: boolean;
  /** The session is a part of the desktop itself: frames, the panel, dialogs. */
  readonly trusted: boolean;
}

/** What applies where a domain is silent. */
const CURRENT: Manners = {
  xray: "frame",
  labelled: true,
  tinted: true,
  focus: "none",
  hoverAlways: false,
};
const OLDER: Manners = {
  xray: "frame",
  labelled: false,
  tinted: false,
  focus: "click",
  hoverAlways: true,
};
const TRUSTED: Manners = { ...OLDER, xray: "no", focus: "transient" };

const WHOLE: Area = { origin: "top_left", x: 0, y: 0, width: 0, height: 0 };
const WHITE = 0xffffff;
/** In front of every layer that a config can name. */
const OVERLAY_LAYER = -1;
/** For the desktop's sessions when a config has broken even the built-in domains. */
const LAST_RESORT = element("domain", { name: "desktop", layer: 2, xray: "frame" });

function keyword<T extends string>(text: string | undefined, words: readonly T[]): T | undefined {
  return words.find((word) => word === readWord(text));
}

function readManners({ attrs }: XmlNode, defaults: Manners): Manners {
  const xray = keyword(attrs.xray, ["frame", "opaque", "no", "none"]) ?? defaults.xray;
  const content = keyword(attrs.content, ["client", "tinted"]);
  const hover = keyword(attrs.hover, ["always", "focused"]);
  return {
    xray: xray === "none" ? "no" : xray,
    labelled: readBool(attrs.label) ?? defaults.labelled,
    tinted: content ? content === "tinted" : defaults.tinted,
    focus: keyword(attrs.focus, ["none", "click", "transient"]) ?? defaults.focus,
    hoverAlways: hover ? hover === "always" : defaults.hoverAlways,
  };
}

function readDomain(node: XmlNode, defaults: Manners): Domain {
  const number = (name: string): number => readInt(node.attrs[name]) ?? 0;
  return {
    ...readManners(node, defaults),
    name: node.attrs.name!,
    color: readRgb(node.attrs.color) ?? WHITE,
    layer: Math.max(0, number("layer")),
    area: {
      origin: keyword(node.attrs.origin, ORIGINS) ?? "top_left",
      x: number("xpos"),
      y: number("ypos"),
      width: number("width"),
      height: number("height"),
    },
    managed: false,
    trusted: false,
  };
}

/** The domains and policies of one config. */
export class Domains {
  readonly #nodes = new Map<string, XmlNode>();
  readonly #tiers: XmlNode[][];
  readonly #olderConfig: boolean;

  constructor(config: XmlNode) {
    for (const node of childrenOf(config, "domain")) {
      const { name, layer } = node.attrs;
      if (name === undefined || readInt(layer) === undefined || this.#nodes.has(name)) continue;
      this.#nodes.set(name, node);
    }
    this.#tiers = policyTiers(config);
    this.#olderConfig = config.children.some(({ builtIn, attrs }) =>
      !builtIn && (attrs.xray !== undefined || readWord(attrs.operation) === "xray")
    );
  }

  /** Returns the domain of the session `label`. The desktop's own always get a usable one. */
  of(label: string): Domain | undefined {
    const [users, builtIn] = this.#tiers.map((tier) => matchPolicy(tier, label));
    const standard = this.#node(builtIn);
    const chosen = users ? this.#node(users, standard) : standard;
    const usable = chosen ?? standard ?? LAST_RESORT;

    if (label === FRAMES_LABEL || namesExactly(builtIn, label)) {
      // A catch-all names these too, but was written for applications: it only lends its name.
      const source = namesExactly(users, label) ? usable : standard ?? usable;
      const { name, color } = readDomain(usable, TRUSTED);
      const domain = readDomain(source, TRUSTED);
      return {
        ...domain,
        ...(label === FRAMES_LABEL ? TRUSTED : { focus: "transient", hoverAlways: true }),
        name,
        color,
        layer: builtIn?.attrs.domain === "overlay" ? OVERLAY_LAYER : domain.layer,
        area: WHOLE,
        managed: true,
        trusted: true,
      };
    }
    if (label === LAYOUTER_LABEL || isWindow(label)) {
      const defaults = { ...this.#defaults(usable), focus: "click", hoverAlways: true } as const;
      return { ...readDomain(usable, defaults), managed: true };
    }
    return chosen && readDomain(chosen, this.#defaults(chosen));
  }

  /** Before domains existed, a policy had a colour: that makes a domain in the layer of `like`. */
  #node(policy: XmlNode | undefined, like?: XmlNode): XmlNode | undefined {
    if (!policy) return;
    const { domain, color, label, label_prefix } = policy.attrs;
    if (domain !== undefined || color === undefined) return this.#nodes.get(domain ?? "");
    const { layer } = (like ?? LAST_RESORT).attrs;
    return element("domain", { name: label ?? label_prefix ?? "", layer, color, xray: "frame" });
  }

  /** A domain is of the older format if it has none of the newer words and its config has X-ray. */
  #defaults({ attrs }: XmlNode): Manners {
    const current = (attrs.content ?? attrs.label ?? attrs.focus ?? attrs.hover) !== undefined;
    return !current && (this.#olderConfig || attrs.xray !== undefined) ? OLDER : CURRENT;
  }
}

/** Returns the corner of the panorama, or the pointer, from which an area is counted. */
export function cornerOf({ origin }: Area, panorama: Size, pointer: Point | undefined): Point {
  if (origin === "pointer") return pointer ?? { x: 0, y: 0 };
  return {
    x: origin.endsWith("right") ? panorama.width - 1 : 0,
    y: origin.startsWith("bottom") ? panorama.height - 1 : 0,
  };
}

/** Returns what `xpos` and `ypos` add to the corner. */
export function shiftOf(area: Area): Point {
  return area.origin === "pointer" ? { x: 0, y: 0 } : area;
}

/** Returns the size that an area's clients are told. */
export function sizeOf({ width, height }: Area, panorama: Size): Size {
  return {
    width: width > 0 ? width : Math.max(0, panorama.width + width),
    height: height > 0 ? height : Math.max(0, panorama.height + height),
  };
}
