import type { Schema } from "../../config/schema.ts";

const OPEN: Schema = { open: true };
const VERDICT: Schema = { attrs: { after_seconds: "text", log_prefix: "text" } };
const VERDICTS: Schema["children"] = {
  succeed: VERDICT,
  fail: VERDICT,
  events: {
    children: {
      timeout: { attrs: { meaning: "text", sec: "text" }, required: ["sec"] },
      log: { attrs: { meaning: "text", log_prefix: "text" } },
    },
  },
};

/** What a test list may hold. Genode's routes and variants mean nothing here, and pass silently. */
export const LIST_SCHEMA: Schema = {
  attrs: {
    arch: "text",
    children_label_prefix: "text",
    repeat: ["false", "no", "until_forever", "until_failed"],
  },
  children: {
    static: OPEN,
    common_routes: OPEN,
    "previous-results": {
      attrs: { time_sec: "int", succeeded: "int", failed: "int", skipped: "int" },
    },
    start: {
      attrs: { name: "text", pkg: "text", script: "text", command: "text", skip: "bool" },
      children: VERDICTS,
    },
  },
};

/** What a package's `runtime` file may hold. */
export const RUNTIME_SCHEMA: Schema = {
  attrs: { binary: "text", ram: "text", caps: "text", config: "text" },
  children: { ...VERDICTS, config: OPEN, content: OPEN, requires: OPEN, provides: OPEN },
};
