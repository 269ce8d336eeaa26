import { readBytes, readInt, readWord } from "../../config/values.ts";
import { childOf, childrenOf, type XmlNode } from "../../config/xml.ts";
import type { Launch } from "./sessions/program.ts";

/** Returns the RAM quota of a start; the older `<resource>` wins over `ram`. */
export function ramOf(start: XmlNode): number | undefined {
  const resource = childrenOf(start, "resource").find(({ attrs }) =>
    readWord(attrs.name) === "ram"
  );
  return readBytes(resource?.attrs.quantum) ?? readBytes(start.attrs.ram);
}

/**
 * Returns the limits for the program of a start. Init has already turned the start's `priority`
 * and `<affinity>` into the `nice` and `cpus` of a `<scheduling>` element.
 */
export function limitsOf(start: XmlNode): Pick<Launch, "ramBytes" | "nice" | "cpus"> {
  const { nice, cpus } = childOf(start, "scheduling")?.attrs ?? {};
  return {
    ramBytes: ramOf(start) || undefined,
    nice: readInt(nice),
    cpus: cpus?.split(" ").map(Number),
  };
}
