/** Operating system commands: titles, colours, links, the clipboard, notices and prompt marks. */
import { cleanText } from "../cells/text.ts";
import { CURSOR, FOREGROUND, formatColor, parseColor } from "./colors.ts";
import { ST } from "./queries.ts";
import { OUTPUT, PROMPT } from "./rows.ts";
import type { State } from "./state.ts";

/** In UTF-16 units. Titles and notices are cut; a longer link or path is ignored. */
export const MAX_TITLE = 512;
export const MAX_NOTICE = 1024;
export const MAX_URI = 4096;
const MAX_LINK_ID = 128;
/** Colours that one command may name. */
const MAX_COLORS = 256;

/** Carries out an OSC string. `end` is its terminator, which a reply repeats. */
export function operatingSystemCommand(state: State, text: string, end: string): void {
  const [number, rest] = splitOnce(text);
  if (!/^\d{1,4}$/.test(number)) return;
  const command = Number(number);
  switch (command) {
    case 0:
    case 2:
      return state.setTitle(cleanText(rest, MAX_TITLE));
    case 4:
      return paletteColors(state, rest.split(";", MAX_COLORS * 2), end);
    case 7:
      return workingFolder(state, rest);
    case 8:
      return link(state, ...splitOnce(rest));
    case 9:
      // ConEmu numbers its other commands, such as progress, under the same OSC.
      if (!/^([1-9]|1[0-2])(;|$)/.test(rest)) notify(state, "", rest);
      return;
    case 10:
    case 11:
    case 12:
      // Each further value is for the next colour.
      for (const [i, spec] of rest.split(";", 13 - command).entries()) {
        color(state, FOREGROUND + command - 10 + i, spec, `${command + i}`, end);
      }
      return;
    case 52:
      return clipboard(state, ...splitOnce(rest), end);
    case 99:
      return kittyNotice(state, ...splitOnce(rest));
    case 104: {
      const slots = rest === ""
        ? [...state.colors.own.keys()]
        : rest.split(";", MAX_COLORS).map(Number);
      return resetColors(state, slots.filter((slot) => slot < FOREGROUND));
    }
    case 110:
    case 111:
    case 112:
      return resetColors(state, [FOREGROUND + command - 110]);
    case 133:
      return promptMark(state, rest.split(";", 8));
    case 777: {
      const [verb, message] = splitOnce(rest);
      if (verb === "notify") notify(state, ...splitOnce(message));
    }
  }
}

function splitOnce(text: string): [string, string] {
  const at = text.indexOf(";");
  return at < 0 ? [text, ""] : [text.slice(0, at), text.slice(at + 1)];
}

function fromBase64(text: string): string | undefined {
  try {
    return new TextDecoder().decode(Uint8Array.fromBase64(text));
  } catch {
    return undefined;
  }
}

function paletteColors(state: State, fields: string[], end: string): void {
  for (let i = 0; i + 1 < fields.length; i += 2) {
    const slot = /^\d{1,3}$/.test(fields[i]) ? Number(fields[i]) : FOREGROUND;
    if (slot < FOREGROUND) color(state, slot, fields[i + 1], `4;${slot}`, end);
  }
}

function color(state: State, slot: number, spec: string, name: string, end: string): void {
  if (spec === "?") return state.reply(`\x1b]${name};${formatColor(state.colors.get(slot))}${end}`);
  const value = parseColor(spec);
  if (value === undefined) return;
  state.colors.own.set(slot, value);
  if (slot !== CURSOR) state.screen.touch();
}

function resetColors(state: State, slots: number[]): void {
  for (const slot of slots) if (state.colors.own.delete(slot)) state.screen.touch();
}

function workingFolder(state: State, uri: string): void {
  const parts = uri.length <= MAX_URI && /^(file|kitty-shell-cwd):\/\/([\w.-]*)(\/.*)$/.exec(uri);
  if (!parts) return;
  let path = parts[3];
  try {
    if (parts[1] === "file") path = decodeURIComponent(path);
  } catch {
    // Many shell hooks encode nothing, so a stray percent sign is part of the name.
  }
  if (cleanText(path, MAX_URI) === path) state.events.cwd?.(path, parts[2]);
}

function link(state: State, options: string, address: string): void {
  const { pen } = state.screen;
  const uri = cleanText(address, MAX_URI + 1).replace(/[^!-~]+/g, encodeURIComponent);
  if (uri === "" || uri.length > MAX_URI) return pen.setExtra(pen.underlineColor, undefined);
  const id = /(?:^|:)id=([^:]*)/.exec(options)?.[1].replace(/[^!-~]/g, "").slice(0, MAX_LINK_ID) ??
    "";
  // Copies, since a slice of the command would keep all of it alive in the table of links.
  pen.setExtra(pen.underlineColor, structuredClone({ uri, id: state.linkPrefix + id }));
}

function clipboard(state: State, targets: string, data: string, end: string): void {
  if (data === "?") {
    const target = /^[cpqs0-7]/.exec(targets)?.[0] ?? "c";
    return state.events.clipboardRead?.((text) =>
      state.reply(`\x1b]52;${target};${new TextEncoder().encode(text).toBase64()}${end}`)
    );
  }
  const text = fromBase64(data);
  if (text) state.events.clipboardWrite?.(text);
}

function notify(state: State, title: string, body: string): void {
  const text = [title, body].map((part) => cleanText(part, MAX_NOTICE)).filter(Boolean).join(": ");
  if (text !== "") state.events.notify?.(cleanText(text, MAX_NOTICE));
}

function kittyNotice(state: State, metadata: string, payload: string): void {
  const fields = new Map(
    metadata.split(":", 32).map((field) => [field.slice(0, 2), field.slice(2)]),
  );
  const id = cleanText(fields.get("i=") ?? "", MAX_LINK_ID);
  const part = fields.get("p=") ?? "title";
  if (part === "?") return state.reply(`\x1b]99;i=0:p=?;p=title,body${ST}`);
  if (id !== state.notice.id) state.notice = { id, title: "", body: "" };
  const { notice } = state;
  if (part === "title" || part === "body") {
    const text = fields.get("e=") === "1" ? fromBase64(payload) ?? "" : payload;
    notice[part] = cleanText(notice[part] + text, MAX_NOTICE);
  }
  if (fields.get("d=") === "0") return;
  state.notice = { id: "", title: "", body: "" };
  notify(state, notice.title, notice.body);
}

function promptMark({ screen: { rows, y }, events }: State, [kind, ...options]: string[]): void {
  if (kind === "A" || kind === "P") {
    // Continuation and right-hand prompts are not places to jump to.
    if (options.some((option) => /^k=[csr]$/.test(option))) return;
    rows.flags[rows.slot(y)] |= PROMPT;
    events.prompt?.("prompt");
  } else if (kind === "B") events.prompt?.("input");
  else if (kind === "C") {
    rows.flags[rows.slot(y)] |= OUTPUT;
    events.prompt?.("output");
  } else if (kind === "D") {
    events.prompt?.("end", /^\d{1,3}$/.test(options[0] ?? "") ? Number(options[0]) : undefined);
  }
}
