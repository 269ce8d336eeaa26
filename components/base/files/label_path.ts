import { ARROW } from "../label.ts";

/** Returns the path that has an element for each of the label's, none of which can lead elsewhere. */
export function pathOfLabel(label: string): string {
  const names = label.split(ARROW).map((name) => name.replace(/^\.{0,2}$|\//g, "_"));
  return `/${names.join("/")}`;
}
