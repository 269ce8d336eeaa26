/**
 * What grows with the number of windows, the depth of history and the size of the screen. Desktops
 * run in this process with real programs, and a step ends with the bytes for the terminal.
 */
import { GrowingFile } from "../components/core/session/growing_file.ts";
import { encodeState } from "../components/core/session/saved_state.ts";
import { save } from "../components/terminal/saved.ts";
import { guessCapabilities } from "../terminal/host/capabilities.ts";
import { Renderer } from "../terminal/host/renderer.ts";
import { Emulator } from "../terminal/vt/emulator.ts";
import { startDesktop } from "../tests/support/script.ts";
import { PlayedKeeper } from "../tests/session/played_keeper.ts";
import { flood } from "../tests/vt/workloads.ts";
import { Table } from "./support/table.ts";
import { median, milliseconds, percentile, stalls, timesOf } from "./support/timing.ts";

type Shape = Readonly<{ windows: number; rows: number; size: string }>;

const STEPS = 100;
const FRAME_MS = 16;
const TEXT = flood("ascii", 10e6);
const ROW_BYTES = 95;

/** A desktop of tiled windows with full histories. The last is `w0`, and has the focus. */
async function deskOf({ windows, rows, size }: Shape) {
  const command = `head -c ${rows * ROW_BYTES} text; echo; echo FULL; exec cat`;
  const names = Array.from({ length: windows }, (_, index) => `w${windows - 1 - index}`);
  const starts = names.map((name) => `<start name="${name}" command="${command}"/>`);
  const config = `<config><terminal history="${rows}"/>${starts.join("")}</config>`;
  const desk = await startDesktop({ size, config, files: { text: TEXT } });
  const { monitor } = desk.desktop;
  const renderer = new Renderer(
    monitor.size,
    guessCapabilities({ TERM: "xterm-256color", LANG: "C.UTF-8" }),
  );
  const draw = (): number => renderer.render(monitor.frame()!).length;
  await desk.run("action layout grid");
  for (const name of names) await desk.run(`wait --timeout 30s --in ${name} FULL`);
  draw();
  const step = async (script: string): Promise<void> => {
    await desk.run(script);
    draw();
  };
  return { ...desk, draw, step, monitor };
}

type Desk = Awaited<ReturnType<typeof deskOf>>;
type Note = (row: string, milliseconds: number) => void;

async function frames(desk: Desk, note: Note): Promise<void> {
  for (
    const [name, text] of [["a typed key", "x"], ["a scrolled line", String.raw`some words\n`]]
  ) {
    const times: number[] = [];
    for (let index = 0; index < STEPS; index++) {
      const { promise, resolve } = Promise.withResolvers<void>();
      desk.draw();
      using _ = desk.monitor.onDamage(resolve);
      await desk.run(`send w0 "${index}${text}"`);
      await promise;
      times.push(await milliseconds(desk.draw));
    }
    note(`frame for ${name}`, median(times));
  }
}

async function drag(
  desk: Desk,
  name: string,
  { x, y }: { x: number; y: number },
  note: Note,
): Promise<void> {
  const before = JSON.stringify(await desk.windows());
  await desk.step(`mouse down ${x} ${y}`);
  const times = await timesOf(STEPS, (n) => desk.step(`mouse move ${x - 1 - n % 7} ${y}`));
  await desk.step(`mouse up ${x - 3} ${y}`);
  if (JSON.stringify(await desk.windows()) === before) throw new Error(`${name} did not move`);
  note(`drag step, ${name}, p50`, median(times));
  note(`drag step, ${name}, p95`, percentile(times, 0.95));
}

async function drags(desk: Desk, note: Note): Promise<void> {
  const { width, height } = desk.monitor.size;
  const distance = ({ x }: { x: number }): number => Math.abs(x - width / 2);
  const [tile] = (await desk.windows()).sort((a, b) => distance(a) - distance(b));
  await drag(desk, "tile border", { x: tile.x - 1, y: tile.y }, note);
  await desk.step(`open --name float --at 20,3,${width >> 1}x${height >> 1} -- cat`);
  await drag(desk, "floating window", { x: 30, y: 2 }, note);
  await desk.step("close float\nfocus w0");
}

async function changes(desk: Desk, note: Note): Promise<void> {
  const [opening, closing]: number[][] = [[], []];
  for (let round = 0; round < 15; round++) {
    opening.push(await milliseconds(() => desk.step("open --name new -- cat")));
    closing.push(await milliseconds(() => desk.step("close new")));
  }
  note("open a window", median(opening));
  note("close a window", median(closing));
  const { width, height } = desk.monitor.size;
  const resize = async (n: number): Promise<void> => {
    await desk.run(`resize ${width - (n + 1) % 2 * 20}x${height}`);
    desk.monitor.frame();
  };
  note("resize the screen, reflowing every window", median(await timesOf(20, resize)));
}

async function search(desk: Desk, note: Note): Promise<void> {
  await desk.step("focus w0\nsearch FULL\nkey q");
  // After a change of width the search has to lay the rows out as well.
  await desk.step(`resize ${desk.monitor.size.width - 2}x${desk.monitor.size.height}`);
  const [stall] = await stalls(async () => {
    const fruitless = () => desk.run("search 0absent0").catch(() => {});
    note("search the whole history", await milliseconds(fruitless));
  });
  note("longest stall of that search", stall);
  await desk.step("key q");
}

async function checkpoints({ rows }: Shape, note: Note): Promise<void> {
  const emulator = new Emulator({ width: 198, height: 47, historyLimit: rows });
  using keeper = new PlayedKeeper();
  const file = new GrowingFile(keeper, "window");
  for (const [name, output] of [["a flood", TEXT], ["one line", flood("ascii", 1)]] as const) {
    for (let round = 0; round < 9; round++) {
      emulator.write(output);
      const state = (): Uint8Array[] => encodeState([["window", save({}, emulator)]]);
      note(`checkpoint after ${name}`, await milliseconds(() => file.write(state())));
    }
  }
}

async function measure(shape: Shape, note: Note): Promise<void> {
  await using desk = await deskOf(shape);
  for (const part of [frames, drags, changes, search]) await part(desk, note);
}

async function compare(
  title: string,
  shapes: Record<string, Shape>,
  more?: typeof checkpoints,
): Promise<void> {
  const table = new Table(title);
  // The first column would otherwise pay for compiling the code.
  await measure(Object.values(shapes)[0], () => {});
  for (const [column, shape] of Object.entries(shapes)) {
    const note: Note = (row, value) => table.add(row, column, value);
    await measure(shape, note);
    await more?.(shape, note);
  }
  table.print();
}

/** Floods a window while frames are drawn as a server would. */
async function unseen(): Promise<void> {
  const table = new Table("A flood of 40 MB in a window that is");
  const places = {
    "in view": "focus w0",
    "covered": "focus w0\naction toggle_fullscreen",
    "on another screen": "open --new-screen -- cat",
  };
  for (const [place, script] of Object.entries(places)) {
    await using desk = await deskOf({ windows: 1, rows: 100, size: "200x50" });
    await desk.run(
      `open --name flood --hold -- sh -c "read go; cat text text text text"\n${script}`,
    );
    desk.draw();
    let [count, drawing, damaged] = [0, 0, false];
    using _ = desk.monitor.onDamage(() => damaged = true);
    const timer = setInterval(async () => {
      if (!damaged) return;
      damaged = false;
      count++;
      drawing += await milliseconds(desk.draw);
    }, FRAME_MS);
    const took = await milliseconds(() =>
      desk.run('send flood "\\n"\nwait --timeout 60s --exit flood')
    );
    clearInterval(timer);
    table.add(place, "ms", took);
    table.add(place, "frames", count);
    table.add(place, "ms drawing", drawing);
  }
  table.print();
}

const USUAL: Shape = { windows: 2, rows: 10_000, size: "200x50" };
const PARTS: Record<string, () => Promise<void>> = {
  windows: () =>
    compare("Tiled windows at 400x120, ms", {
      "10 windows": { ...USUAL, windows: 10, size: "400x120" },
      "100 windows": { ...USUAL, windows: 100, size: "400x120" },
    }),
  history: () =>
    compare("Rows of history, 2 windows at 200x50, ms", {
      "10,000 rows": USUAL,
      "100,000 rows": { ...USUAL, rows: 100_000 },
    }, checkpoints),
  size: () =>
    compare("Screen size, 2 windows, ms", {
      "80x24": { ...USUAL, size: "80x24" },
      "400x120": { ...USUAL, size: "400x120" },
    }),
  unseen,
};

const chosen = Deno.args.filter((word) => word !== "--cpu");
if (!chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`Usage: deno task bench scaling [--cpu] [${Object.keys(PARTS).join("|")}]...`);
  Deno.exit(2);
}
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) await PARTS[name]();
