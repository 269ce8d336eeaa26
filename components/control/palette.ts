/** The palette and the window picker. */
import { ACTIONS } from "../base/actions.ts";
import { describe } from "../base/keys/legend.ts";
import { globalKeyName, spellKeys } from "../base/keys/spelling.ts";
import type { Binding } from "../base/keys/press_tree.ts";
import { SETTINGS } from "../base/reports/desktop.ts";
import { KEY_TREE } from "../base/reports/keys.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { WINDOW_LIST } from "../base/reports/window_stack.ts";
import type { DialogSession, Item } from "../base/sessions/dialog.ts";
import { arity, synopsis } from "./arguments.ts";
import type { Call, Controls } from "./command.ts";
import { COMMANDS } from "./table.ts";
import { quoteWord } from "./words.ts";

interface Entry extends Item {
  /** The command line that it stands for. */
  readonly line: string;
  /** How the line must go on, if it cannot run as it is. */
  readonly lacks?: string;
}

/** They mean something only as halves of a key stroke or a drag. */
const UNLISTED_ACTIONS = ["none", "drag", "drop", "release_grab"];

/** The windows, most recently used first. The focused one comes last: nobody looks for it. */
function windowEntries({ reports }: Controls): Entry[] {
  const { history, focus, windows, screens } = reports.value(OVERVIEW);
  const ranks = new Map(history.map((id, at) => [id, id === focus ? history.length : at]));
  const screenOf = new Map(windows.map(({ id, screen }) => [id, screen]));
  return reports.value(WINDOW_LIST)
    .toSorted((a, b) => (ranks.get(a.id) ?? 0) - (ranks.get(b.id) ?? 0))
    .map(({ id, label, title, note }) => {
      const screen = screens.find(({ name }) => name === screenOf.get(id));
      return {
        text: label,
        detail: [title, note && `(${note})`].filter(Boolean).join(" "),
        note: screen?.title ?? screen?.name.replace("_", " "),
        line: `focus @${id}`,
      };
    });
}

function lineOf({ action, target, command }: Binding): string {
  return command?.trim() ??
    `action ${action}${target === undefined ? "" : ` ${quoteWord(target)}`}`;
}

/** What keys do, then the other actions, then every command. */
function commandEntries({ reports }: Controls): Entry[] {
  const global = globalKeyName(reports.value(SETTINGS));
  const bound = new Map<string, Entry>();
  for (const binding of reports.value(KEY_TREE).bindings) {
    const [line, note] = [lineOf(binding), spellKeys(binding.chords, global)];
    if (binding.release || UNLISTED_ACTIONS.includes(binding.action!)) continue;
    if (note.length >= (bound.get(line)?.note?.length ?? Infinity)) continue;
    const text = describe(binding);
    bound.set(line, { text, detail: text === line ? undefined : line, note, line });
  }
  const actions = Object.entries(ACTIONS).flatMap(
    ([action, { summary, target, optionalTarget }]): Entry[] => {
      const line = lineOf({ action });
      if (bound.has(line) || UNLISTED_ACTIONS.includes(action)) return [];
      return [{ text: summary, detail: line, line, lacks: optionalTarget ? undefined : target }];
    },
  );
  const commands = COMMANDS.map((command): Entry => {
    const { name, summary } = command;
    const usage = synopsis(command).slice(name.length).trim();
    const lacks = arity(command.usage)[0] > 0 ? command.usage : undefined;
    return { text: name, detail: summary, note: bound.get(name)?.note, usage, line: name, lacks };
  });
  // A key's entry that only repeats a command's name would show twice.
  const worded = [...bound.values()].filter(({ text, line }) =>
    text.toLowerCase().replace(" ", "-") !== line || !COMMANDS.some(({ name }) => name === line)
  );
  return [...worded, ...actions, ...commands];
}

async function runEntry(
  dialog: DialogSession,
  call: Call,
  { line, lacks }: Pick<Entry, "line" | "lacks">,
): Promise<void> {
  const whole = lacks ? await dialog.prompt(`${line} ${lacks}`, `${line} `) : line;
  if (whole !== undefined) await call.run(whole);
}

export async function showPalette(desktop: Controls, call: Call): Promise<void> {
  const dialog = await desktop.service("Dialog");
  const entries = [...windowEntries(desktop), ...commandEntries(desktop)];
  call.later(
    dialog.search("Palette", entries).then((found) =>
      found && runEntry(dialog, call, entries[found.index ?? -1] ?? { line: found.text })
    ),
  );
}

export async function pickWindow(desktop: Controls, call: Call): Promise<void> {
  const dialog = await desktop.service("Dialog");
  const entries = windowEntries(desktop);
  call.later(
    dialog.pick("Windows", entries).then((index) =>
      index === undefined ? undefined : runEntry(dialog, call, entries[index])
    ),
  );
}
