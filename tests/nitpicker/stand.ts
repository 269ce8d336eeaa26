/** Nitpicker under the real init, with one monitor and clients that the test plays. */
import type { Rect } from "../../components/base/geometry.ts";
import type { Buffer, GuiArgs } from "../../components/base/sessions/gui.ts";
import { ATTRS, BG, FG, type Style, WORDS } from "../../terminal/cells/cell.ts";
import { Grid } from "../../terminal/cells/grid.ts";
import { surfaceLines } from "../../terminal/cells/text.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import type { KeyName } from "../../terminal/keys/names.ts";
import { startBench } from "../support/bench_env.ts";

/** Shows what clients draw and nothing else, and focuses by click. */
export const PLAIN = `content="client" label="no" hover="always" focus="click"`;
export const ONE_DOMAIN = `<domain name="d" layer="2" ${PLAIN}/> <default-policy domain="d"/>`;

export function rect(x: number, y: number, width: number, height: number): Rect {
  return { x, y, width, height };
}

export function filled(width: number, height: number, char: string, style?: Style): Grid {
  const grid = new Grid(width, height);
  grid.fill(rect(0, 0, width, height), style, char);
  return grid;
}

/** Spells an event as the tables of the tests do: `m(1,2)`, `+X`, `-BTN_LEFT`, `leave`. */
export function spell(event: InputEvent): string {
  if (event.type === "motion") return `m(${event.x},${event.y})`;
  if (!("key" in event)) return event.type;
  return { press: "+", release: "-", repeat: "*" }[event.type] + event.key.replace("KEY_", "");
}

function read(word: string): InputEvent {
  const motion = /^m\((\d+),(\d+)\)$/.exec(word);
  if (motion) return { type: "motion", x: +motion[1], y: +motion[2], mods: 0 };
  if (word === "wheel") return { type: "wheel", dx: 0, dy: 1, mods: 0 };
  if (word === "paste") return { type: "paste", bytes: new Uint8Array(1) };
  const type = ({ "+": "press", "-": "release", "*": "repeat" } as const)[word[0]];
  if (!type) return { type: word } as InputEvent;
  const key = (word.includes("BTN_") ? word.slice(1) : `KEY_${word.slice(1)}`) as KeyName;
  return { type, key, mods: 0 };
}

export interface StandOptions {
  /** Attributes of nitpicker's `<config>`. */
  readonly attributes?: string;
  /** More starts. */
  readonly starts?: string;
  /** The server of the clients' Gui sessions. */
  readonly server?: string;
  readonly size?: [number, number];
}

export async function startStand(config: string, options: StandOptions = {}) {
  const { attributes = "", server = "nitpicker", size: [width, height] = [80, 24] } = options;
  const names = new Set<string>();
  const starts = (): string =>
    `<start name="nitpicker">
       <provides><service name="Gui"/><service name="Capture"/><service name="Event"/></provides>
       <config ${attributes}>${config}</config>
     </start>
     <start name="user"><binary name="peer"/></start> ${options.starts ?? ""}` +
    [...names].map((name) =>
      `<start name="${name}"><binary name="peer"/>
         <route>
           <service name="Gui"><child name="${server}"/></service>
           <any-service><parent/></any-service>
         </route>
       </start>`
    ).join("");
  const bench = await startBench(starts());
  const user = bench.env("user");
  let damages = 0;
  const capture = await user.open("Capture", {
    name: "tty",
    size: { width, height },
    onDamage: () => damages++,
  });
  const events = await user.open("Event", {});
  const delivered: string[] = [];

  /** Opens the session `label`. */
  async function connect(label: string, args: GuiArgs = {}) {
    const [name, ...rest] = label.split(" -> ");
    names.add(name);
    await bench.configure(starts());
    const gui = await bench.env(name).open("Gui", {
      label: rest.join(" -> ") || undefined,
      onInput: (event) => delivered.push(`${label}:${spell(event)}`),
      ...args,
    });
    await bench.settled();
    return gui;
  }

  function frame(focusedOnly = false) {
    bench.drain();
    return capture.frame(focusedOnly);
  }

  return {
    bench,
    capture,
    connect,
    frame,
    damages: () => damages,
    lines: () => surfaceLines(frame()),
    /** Opens a session with one view in front, which shows the label's first letter by default. */
    async show(label: string, at: Rect, buffer?: Buffer, args?: GuiArgs) {
      const gui = await connect(label, args);
      gui.buffer(buffer ?? filled(at.width, at.height, label[0]));
      const view = gui.view();
      view.place(at);
      view.front();
      await bench.settled();
      return { gui, view };
    },
    cell(x: number, y: number) {
      const { cells, width } = frame();
      const at = (y * width + x) * WORDS;
      return { fg: cells[at + FG], bg: cells[at + BG], attrs: cells[at + ATTRS] };
    },
    /** Submits events, and returns what was delivered since the last call as `LABEL:EVENT …`. */
    input(words = ""): string {
      for (const word of words.split(" ").filter(Boolean)) {
        bench.drain();
        events.submit(read(word));
      }
      bench.drain();
      return delivered.splice(0).join(" ");
    },
    configure(next: string) {
      config = next;
      return bench.configure(starts());
    },
    /** Ends the start `name` for good. */
    remove(name: string) {
      names.delete(name);
      return bench.configure(starts());
    },
    [Symbol.dispose]: () => bench[Symbol.dispose](),
  };
}

export type Stand = Awaited<ReturnType<typeof startStand>>;
