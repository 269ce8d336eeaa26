import { located } from "../../config/problem.ts";
import { readBool } from "../../config/values.ts";
import { childOf, element, type XmlNode } from "../../config/xml.ts";
import type { Env } from "../base/env.ts";
import { deviceSize, FileDevice } from "../base/disk/file_device.ts";
import { policyFor } from "../base/label.ts";
import { hostPath } from "../base/path.ts";
import { openReport, xmlReport } from "../base/report.ts";
import { ServiceDenied } from "../base/services.ts";
import { BlockError } from "../base/sessions/block.ts";
import { type Port, portFor, readPorts } from "./ports.ts";

type ActivePort = Port & { readonly blockCount: number };

/** Returns the ports whose files are there now, and tells `onMissing` of each other one. */
function activePorts(env: Env, onMissing?: (message: string) => void): ActivePort[] {
  const config = env.config.value;
  return readPorts(config, hostPath(env.node.attrs.cwd ?? ".")).flatMap((port) => {
    if (port.atapi && !readBool(config.attrs.atapi)) return [];
    try {
      return { ...port, blockCount: Math.floor(deviceSize(port.path) / port.blockSize) };
    } catch (error) {
      if (!(error instanceof BlockError)) throw error;
      onMissing?.(located(port.node, `port ${port.num} is empty: ${error.message}`));
      return [];
    }
  });
}

function portXml({ num, atapi, blockCount, blockSize, model, serial }: ActivePort): XmlNode {
  const type = atapi ? "ATAPI" : "ATA";
  return element("port", {
    num,
    type,
    block_count: blockCount,
    block_size: blockSize,
    model,
    serial,
  });
}

/** Serves image files and device nodes as numbered ports, each to one client at a time. */
export async function start(env: Env): Promise<void> {
  const clients = new Map<number, string>();
  const report = await openReport(env, xmlReport("ports"));
  env.config.watch((config) => {
    const ports = activePorts(env, (message) => env.warn(message));
    if (readBool(childOf(config, "report")?.attrs.ports)) {
      report.publish(element("ports", {}, ports.map(portXml)));
    }
  });

  env.provide("Block", ({ label, writeable: wanted = true }) => {
    const refusal = (cause: string): ServiceDenied =>
      new ServiceDenied(`${env.name} denied "${label}" a device: ${cause}`, { status: 1 });
    const policy = policyFor(env.config.value, label);
    if (!policy) throw refusal("no policy matches that label, add a <policy> for it");
    const port = portFor(policy, activePorts(env));
    if (!port) throw refusal("its policy names no active port, check device, model and serial");
    const { num, path, blockSize, atapi } = port;
    if (clients.has(num)) throw refusal(`port ${num} is in use by "${clients.get(num)}"`);
    const writeable = wanted && !atapi && readBool(policy.attrs.writeable) === true;
    let device: FileDevice;
    try {
      device = new FileDevice(path, { blockSize, writeable });
    } catch (error) {
      throw error instanceof BlockError ? refusal(error.message) : error;
    }
    clients.set(num, label);
    return {
      blockSize,
      blockCount: device.blockCount,
      writeable,
      read: (first, count) => device.read(first, count),
      write: (first, bytes) => device.write(first, bytes),
      sync: () =>
        atapi ? Promise.reject(new BlockError(`port ${num} can only be read`)) : device.sync(),
      [Symbol.dispose](): void {
        clients.delete(num);
        device[Symbol.dispose]();
      },
    };
  });
}
