import { readBool } from "../../config/values.ts";
import type { XmlNode } from "../../config/xml.ts";
import { pathOfLabel } from "../base/files/label_path.ts";
import { ARROW, policyFor } from "../base/label.ts";
import { cleanLabel } from "../base/log/ring.ts";

/** Where the lines of a label go. */
export interface Destination {
  readonly path: string;
  /** What goes before each line. */
  readonly prefix: string;
  /** The file is emptied when the session opens. */
  readonly truncate: boolean;
}

/** Applies the config's policies to `label`. */
export function destinationOf(config: XmlNode, label: string): Destination {
  const policy = policyFor(config, label);
  const { merge, truncate, label_prefix: start } = policy?.attrs ?? {};
  if (policy?.type === "default-policy") {
    return { path: "/log", prefix: `[${cleanLabel(label)}] `, truncate: false };
  }
  let cut = -1;
  if (readBool(merge) && start !== undefined) cut = label.indexOf(ARROW, start.length);
  const [own, rest] = cut < 0
    ? [label, ""]
    : [label.slice(0, cut), label.slice(cut + ARROW.length)];
  return {
    path: `${pathOfLabel(cleanLabel(own))}.log`,
    prefix: rest && `[${cleanLabel(rest)}] `,
    truncate: !rest && (readBool(truncate) ?? false),
  };
}
