import { type Schema, SELECTORS } from "../../config/schema.ts";
import { readInt } from "../../config/values.ts";
import { childrenOf } from "../../config/xml.ts";
import { BLOCK_SIZES, PORT_COUNT } from "./ports.ts";

function portNumber(text: string): string | undefined {
  const num = readInt(text) ?? -1;
  if (num < 0 || num >= PORT_COUNT) return `that is no port, use 0 to ${PORT_COUNT - 1}`;
}

const DEVICE = { device: portNumber, model: "text", serial: "text", writeable: "bool" } as const;

export const SCHEMA: Schema = {
  attrs: { atapi: "bool" },
  children: {
    report: { attrs: { ports: "bool" } },
    port: {
      attrs: {
        num: portNumber,
        file: "text",
        type: ["ata", "atapi"],
        block_size: BLOCK_SIZES,
        model: "text",
        serial: "text",
      },
      required: ["file"],
    },
    policy: { attrs: { ...SELECTORS, ...DEVICE } },
    "default-policy": { attrs: DEVICE },
  },
  check(config, warn): void {
    const taken = new Set<number>();
    childrenOf(config, "port").forEach((port, index) => {
      const num = readInt(port.attrs.num) ?? index;
      if (taken.has(num)) warn(port, `port ${num} is there twice, give this one another num`);
      taken.add(num);
    });
    for (const policy of childrenOf(config, "policy", "default-policy")) {
      const { device, model, serial } = policy.attrs;
      if (device === undefined && !(model && serial)) {
        warn(policy, 'this policy names no device, add device="…" or both model and serial');
      }
    }
  },
};
