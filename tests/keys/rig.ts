/** The event filter and the layouter's keys under init, around a bare stand-in for nitpicker. */
import assert from "node:assert/strict";
import type { Env } from "../../components/base/env.ts";
import { Cell } from "../../components/base/report.ts";
import { SETTINGS } from "../../components/base/reports/desktop.ts";
import { KEY_PATH } from "../../components/base/reports/keys.ts";
import { GLOBAL_KEYS } from "../../components/base/reports/nitpicker.ts";
import { type Keys, startKeys } from "../../components/layouter/keys.ts";
import { parseBuiltIn, parseXml } from "../../config/read_xml.ts";
import { childOf, childrenOf, element, type XmlNode } from "../../config/xml.ts";
import { Decoder } from "../../terminal/host/decoder.ts";
import { chordOf, parseChord } from "../../terminal/keys/chord.ts";
import type { InputEvent, KeyEvent } from "../../terminal/keys/event.ts";
import { isButton, type KeyName, modOfKey, readKeyName } from "../../terminal/keys/names.ts";
import { chordEvents, keyEvent } from "../../terminal/keys/typing.ts";
import { startBench } from "../support/bench_env.ts";

const DEFAULTS = parseBuiltIn(
  Deno.readTextFileSync(new URL("../../config/default.xml", import.meta.url)),
  "default.xml",
);

/** Returns a layouter config with the user's `presses` before the built-in ones. */
export function overDefaults(presses: string): XmlNode {
  const layouter = childrenOf(DEFAULTS, "start").find(({ attrs }) => attrs.name === "layouter");
  return element("config", {}, [
    ...parseXml(`<config>${presses}</config>`, "config.xml").children,
    ...childrenOf(childOf(layouter, "config"), "press"),
  ]);
}

/** Returns the events of words such as `+LEFTALT`, `*TAB` (a repeat), `-BTN_LEFT` and `ctrl+b`. */
export function eventsOf(words: string, held = { mods: 0 }): KeyEvent[] {
  const types = { "+": "press", "*": "repeat", "-": "release" } as const;
  return words.split(" ").flatMap((word) => {
    const key = readKeyName(`KEY_${word.slice(1)}`) ?? readKeyName(word.slice(1));
    if (!key || !(word[0] in types)) return chordEvents(parseChord(word)!, held.mods);
    const event = keyEvent(types[word[0] as "+"], key, held.mods);
    held.mods = event.mods;
    return [event];
  });
}

export interface RigOptions {
  readonly presses?: string;
  readonly prefix?: string;
  readonly filter?: string;
  readonly globals?: readonly KeyName[];
}

export async function startRig(
  { presses = "", prefix, filter = "", globals = [] }: RigOptions = {},
) {
  const config = new Cell(overDefaults(presses));
  const down = new Set<KeyName>();
  const faults: string[] = [];
  let seen: string[] = [];
  let first: KeyName | undefined;
  let keys: Keys;

  function route(event: InputEvent): void {
    if (event.type === "press") first = down.size === 0 ? event.key : first;
    const receiver = down.size > 0 || event.type === "press" ? first : undefined;
    if ("key" in event) {
      if (down.has(event.key) === (event.type === "press")) faults.push(JSON.stringify(event));
      if (event.type === "press") down.add(event.key);
      if (event.type === "release") down.delete(event.key);
    }
    if (receiver === "KEY_SCREEN") keys.feed(event);
    else if (!("key" in event)) seen.push(`(${event.type})`);
    else if (event.type === "release") return;
    else if (globals.includes(receiver!)) seen.push(`global:${event.key}`);
    else if (isButton(event.key)) seen.push(receiver === event.key ? "(click)" : "(stray click)");
    else if (!modOfKey(event.key)) seen.push(`<${chordOf(event)}>`);
  }

  const bench = await startBench(
    `<start name="nitpicker"><provides><service name="Event"/></provides></start>
     <start name="report_rom">
       <provides><service name="Report"/><service name="ROM"/></provides>
       <config><policy label_suffix="key_tree" report="layouter -> key_tree"/></config>
     </start>
     <start name="layouter"/>
     <start name="event_filter">
       <provides><service name="Event"/></provides>
       <config>${filter}</config>
       <route>
         <service name="Event"><child name="nitpicker"/></service>
         <service name="ROM" label="key_tree"><child name="report_rom"/></service>
         <any-service><parent/></any-service>
       </route>
     </start>
     <start name="user">
       <binary name="peer"/>
       <route>
         <service name="Event"><child name="event_filter"/></service>
         <any-service><parent/></any-service>
       </route>
     </start>`,
    {
      nitpicker: (env) => env.provide("Event", () => ({ submit: route, [Symbol.dispose]() {} })),
      async layouter(env): Promise<void> {
        // Only a parsed default.xml has nodes that are marked as built in.
        keys = await startKeys({ config, open: env.open.bind(env) } as unknown as Env, {
          onBinding: ({ action, target, command }) =>
            seen.push(command ?? (target ? `${action}:${target}` : action!)),
          onEnd() {},
        });
      },
    },
  );
  await bench.setRom(SETTINGS, element("settings", { prefix }));
  await bench.setRom(GLOBAL_KEYS, ["KEY_SCREEN", ...globals]);
  const session = await bench.env("user").open("Event", {});
  const submit = (event: InputEvent): void => {
    session.submit(event);
    bench.drain();
  };
  const decoder = new Decoder({ after: () => ({ [Symbol.dispose]() {} }), onEvent: submit });
  const held = { mods: 0 };

  /** Returns the bindings, and in `<>` the window's keys, since the last call. */
  function take(): string {
    assert.deepEqual([...faults, ...bench.warnings], []);
    const text = seen.join(" ");
    seen = [];
    return text;
  }

  return {
    bench,
    session,
    down,
    path: () => bench.report("layouter/key_path", KEY_PATH),
    send(...events: InputEvent[]): string {
      events.forEach(submit);
      return take();
    },
    keys(words: string): string {
      return this.send(...eventsOf(words, held));
    },
    bytes(text: string): string {
      decoder.feed(new TextEncoder().encode(text));
      decoder.flush();
      return take();
    },
    async sleep(ms: number): Promise<string> {
      await bench.advance(ms);
      return take();
    },
    [Symbol.dispose]: () => bench[Symbol.dispose](),
  };
}
