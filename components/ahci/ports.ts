import { readInt, readWord } from "../../config/values.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { hostPath } from "../base/path.ts";

/** An AHCI controller has so many. */
export const PORT_COUNT = 32;
export const BLOCK_SIZES = ["512", "1024", "2048", "4096"] as const;

/** An image file or device node, as the config describes it. */
export interface Port {
  readonly num: number;
  readonly path: string;
  /** An optical drive: read-only, and without model or serial. */
  readonly atapi: boolean;
  readonly blockSize: number;
  readonly model?: string;
  readonly serial?: string;
  readonly node: XmlNode;
}

/** Returns the ports in ascending order. One without `num` has its place among the `<port>`s. */
export function readPorts(config: XmlNode, folder: string): Port[] {
  const ports = new Map<number, Port>();
  childrenOf(config, "port").forEach((node, index) => {
    const { file, type, block_size, model = "", serial = "" } = node.attrs;
    const num = readInt(node.attrs.num) ?? index;
    if (file === undefined || num < 0 || num >= PORT_COUNT || ports.has(num)) return;
    const atapi = readWord(type) === "atapi";
    const size = BLOCK_SIZES.find((size) => size === readWord(block_size));
    const blockSize = Number(size ?? (atapi ? 2048 : 512));
    const path = hostPath(file, folder);
    ports.set(num, { num, path, atapi, blockSize, node, ...atapi ? {} : { model, serial } });
  });
  return [...ports.values()].sort((a, b) => a.num - b.num);
}

/** Returns the port that a policy names: by model and serial together, or else by number. */
export function portFor<P extends Port>({ attrs }: XmlNode, ports: readonly P[]): P | undefined {
  const { model, serial, device } = attrs;
  const named = model && serial &&
    ports.find((port) => port.model === model && port.serial === serial);
  return named || ports.find(({ num }) => num === readInt(device));
}
