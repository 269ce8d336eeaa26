import type { Schema } from "../../config/schema.ts";
import { ITEMS } from "./items.ts";

const SIDE: Schema = {
  children: {
    ...Object.fromEntries(ITEMS.map((item) => [item, {}])),
    clock: { attrs: { format: "text" } },
  },
};

export const SCHEMA: Schema = {
  attrs: { position: ["top", "bottom"] },
  children: { left: SIDE, right: SIDE },
};
