/** Writes the tables that the docs take from the code. Run it with `deno task docs`. */
import { legendOf } from "../components/base/keys/legend.ts";
import { readPressTree } from "../components/base/keys/press_tree.ts";
import { replaceFile } from "../components/base/disk/replace_file.ts";
import { synopsis } from "../components/control/arguments.ts";
import { COMMANDS } from "../components/control/table.ts";
import { configFrom } from "../components/core/load_config.ts";
import { listBindings } from "../components/layouter/key_listing.ts";
import { childOf, childrenOf } from "../config/xml.ts";

function code(text: string): string {
  const escaped = text.replaceAll("|", "\\|");
  return text.includes("`") ? `\`\` ${escaped} \`\`` : `\`${escaped}\``;
}

function table(heading: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |\n`).join(
    "",
  );
}

function commandTable(): string {
  return table(
    ["Command", "Does"],
    COMMANDS.map((command) => [code(synopsis(command)), command.summary]),
  );
}

function keyTable(): string {
  const layouter = childrenOf(configFrom(undefined), "start").find(({ attrs }) =>
    attrs.name === "layouter"
  );
  const bound = listBindings(readPressTree(childOf(layouter, "config")!))
    .filter(({ release }) => !release)
    .map((binding) => ({ chord: binding.chords.slice(1).join(" "), binding }));
  const rows = legendOf(bound, "←↓↑→").map(({ keys, does }) => [keys.map(code).join(" "), does]);
  return table(["After the global key", "Does"], rows);
}

/** Returns each page that has a generated table, as it is and as it should be. */
export function generatedPages(): { path: string; now: string; wanted: string }[] {
  return Object.entries({ commands: commandTable, keys: keyTable }).map(([name, generate]) => {
    const path = new URL(`../docs/${name}.md`, import.meta.url).pathname;
    const now = Deno.readTextFileSync(path);
    const [before, , after] = now.split(new RegExp(`<!-- ${name}:(?:begin|end) -->`));
    const inside =
      `\n<!-- deno-fmt-ignore-start -->\n\n${generate()}\n<!-- deno-fmt-ignore-end -->\n`;
    return {
      path,
      now,
      wanted: `${before}<!-- ${name}:begin -->${inside}<!-- ${name}:end -->${after}`,
    };
  });
}

if (import.meta.main) {
  for (const { path, wanted } of generatedPages()) {
    replaceFile(path, new TextEncoder().encode(wanted));
  }
}
