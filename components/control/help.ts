/** Help, made from the live key tree and the command table. */
import { fitToWidth, textWidth } from "../../terminal/cells/width.ts";
import { ACTIONS } from "../base/actions.ts";
import { ASCII_GLYPHS, UNICODE_GLYPHS } from "../base/glyphs.ts";
import { legendOf } from "../base/keys/legend.ts";
import { globalKeyName, spellKeys } from "../base/keys/spelling.ts";
import { HOST, SETTINGS } from "../base/reports/desktop.ts";
import { KEY_TREE } from "../base/reports/keys.ts";
import type { Section } from "../base/sessions/dialog.ts";
import { synopsis } from "./arguments.ts";
import type { Call, Command, Controls } from "./command.ts";
import { commandNamed } from "./runner.ts";
import { COMMANDS } from "./table.ts";

const MOUSE: Section = {
  heading: "Mouse",
  rows: [
    ["click", "Focus a window; in the panel, go to a screen"],
    [
      "drag a title",
      "Move a floating window; swap a tile, or split the one at whose edge it lands",
    ],
    ["drag a border", "Resize"],
    ["drag in a window", "Select and copy"],
    ["wheel", "Scroll back; in the panel, change the screen"],
  ],
};

/** In print, a longer term gets a line of its own. */
const WIDEST_TERM = 28;

function keySections({ reports }: Controls): Section[] {
  const global = globalKeyName(reports.value(SETTINGS));
  const { arrows } = reports.value(HOST).unicode ? UNICODE_GLYPHS : ASCII_GLYPHS;
  const presses = reports.value(KEY_TREE).bindings.filter(({ release, chords }) =>
    !release && !chords[0].startsWith("BTN_")
  );
  const section = (heading: string, afterGlobal: boolean): Section => {
    const bound = presses
      .filter(({ chords }) => (chords.length > 1 && chords[0] === "KEY_SCREEN") === afterGlobal)
      .map((binding) => ({
        chord: spellKeys(binding.chords.slice(Number(afterGlobal)), global),
        binding,
      }));
    return {
      heading,
      rows: legendOf(bound, arrows).map(({ keys, does }) => [keys.join(", "), does]),
    };
  };
  const after = global === "super" ? "With Super held" : `After ${global}, or with Super held`;
  return [section("At any time", false), section(after, true)].filter(({ rows }) =>
    rows.length > 0
  );
}

function commandSection(commands: readonly Command[]): Section {
  const rows = commands.map((command) => [synopsis(command), command.summary] as const);
  return {
    heading: commands.length > 1 ? "Commands: in the palette, scripts and nitwm ctl" : "Usage",
    rows,
  };
}

function actionSection(): Section {
  const rows = Object.entries(ACTIONS).map(([name, { summary, target, optionalTarget }]) =>
    [`${name} ${optionalTarget ? `[${target}]` : target ?? ""}`.trim(), summary] as const
  );
  return { heading: "Actions: for keys and the action command", rows };
}

function printed({ heading, rows }: Section): string {
  const widths = rows.map(([term]) => textWidth(term));
  const column = Math.max(0, ...widths.filter((width) => width <= WIDEST_TERM));
  const lines = rows.map(([term, meaning], i) =>
    widths[i] > column
      ? `  ${term}\n  ${" ".repeat(column)}  ${meaning}\n`
      : `  ${fitToWidth(term, column)}  ${meaning}\n`
  );
  return `${heading}\n${lines.join("")}`;
}

/** Shows a page to the user at the desktop, and prints the same for a script or `nitwm ctl`. */
export async function showHelp(desktop: Controls, call: Call): Promise<void> {
  const [name] = call.args;
  const sections = name === undefined
    ? [...keySections(desktop), MOUSE, commandSection(COMMANDS), actionSection()]
    : [commandSection([commandNamed(name)]), ...name === "action" ? [actionSection()] : []];
  if (!call.caller.interactive) return call.caller.print(sections.map(printed).join("\n"));
  call.later((await desktop.service("Dialog")).page("Help", sections));
}
