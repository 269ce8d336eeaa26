import { type Schema, SELECTORS } from "../../config/schema.ts";
import { MAX_CONTROLS } from "./title_bar.ts";

const LOOKS = { color: "rgb", gradient: "text", decoration: "text", motion: "text" } as const;

export const SCHEMA: Schema = {
  attrs: { ld_verbose: "text" },
  children: {
    controls: {
      children: {
        closer: {},
        maximizer: {},
        minimizer: {},
        unmaximizer: {},
        title: { attrs: { align: ["left", "center", "right"] } },
      },
      check({ children }, warn): void {
        const surplus = children.at(MAX_CONTROLS);
        if (surplus) warn(surplus, `<controls> holds at most ${MAX_CONTROLS}, remove the rest`);
      },
    },
    policy: { attrs: { ...SELECTORS, ...LOOKS } },
    "default-policy": { attrs: LOOKS },
    libc: { open: true },
    vfs: { open: true },
  },
};
