import { type Schema, SELECTORS } from "../../config/schema.ts";
import { EVENTS, silenceMs } from "./hook.ts";

export const SCHEMA: Schema = {
  children: {
    on: {
      attrs: {
        event: EVENTS,
        ...SELECTORS,
        command: "text",
        pattern: "text",
        seconds: (text) =>
          silenceMs(text)
            ? undefined
            : 'seconds is taken as 30, use a number such as "10" or "0.5"',
      },
      required: ["event", "command"],
    },
  },
};
