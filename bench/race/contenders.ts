/** Who races, and how each is told to tile a list of shell commands and to focus the last. */
import { element } from "../../config/xml.ts";
import { writeXml } from "../../config/write_xml.ts";
import { DEFAULT_HISTORY } from "../../terminal/vt/emulator.ts";
import { installed, NITWM } from "../../tests/support/script.ts";

/** Saves a file for one run, and returns its path. */
export type SaveFile = (name: string, text: string) => string;

export interface Contender {
  readonly name: string;
  /** It can show only one program. */
  readonly single?: boolean;
  commandLine(commands: readonly string[], save: SaveFile): string[];
}

const PANES_IN_A_ROW = 5;

function tmux([first, ...others]: readonly string[], save: SaveFile): string[] {
  const config = save("tmux.conf", `set -g history-limit ${DEFAULT_HISTORY}`);
  // Tiled, two panes would lie above each other.
  const layout = others.length > 1 ? "tiled" : "even-horizontal";
  const splits = others.flatMap((command) => [";", "splitw", command, ";", "selectl", layout]);
  return ["tmux", "-u", "-S", `${config}.socket`, "-f", config, "new", first, ...splits];
}

function zellij(commands: readonly string[], save: SaveFile): string[] {
  const panes = commands.map((command, index) =>
    `pane command="sh" focus=${index === commands.length - 1} {
      args "-c" ${JSON.stringify(command)}
    }`
  );
  const rows = Object.values(
    Object.groupBy(panes, (_, index) => Math.floor(index / PANES_IN_A_ROW)),
  )
    .map((row) => `pane split_direction="vertical" {\n${row!.join("\n")}\n}`);
  const settings = [
    `scroll_buffer_size ${DEFAULT_HISTORY}`,
    ...["session_serialization", "show_release_notes", "show_startup_tips"]
      .map((name) => `${name} false`),
  ];
  const config = save("config.kdl", settings.join("\n"));
  const layout = save("layout.kdl", `layout {\n${rows.join("\n")}\n}`);
  return ["zellij", "--config", config, "--layout", layout];
}

function nitwm(commands: readonly string[], save: SaveFile): string[] {
  const starts = commands.map((command, index) => element("start", { name: `w${index}`, command }));
  return [...NITWM, "-c", save("config.xml", writeXml(element("config", {}, starts)))];
}

/** The program with nothing around it, the peers that are on `PATH`, and nitwm. */
export const CONTENDERS: readonly Contender[] = [
  { name: "bare", single: true, commandLine: ([command]) => ["sh", "-c", command] },
  ...[{ name: "tmux", commandLine: tmux }, { name: "zellij", commandLine: zellij }]
    .filter(({ name }) => installed(name)),
  { name: "nitwm", commandLine: nitwm },
];
