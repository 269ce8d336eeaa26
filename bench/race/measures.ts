/** What is raced. Each measure starts a contender afresh, and returns its figures by name. */
import { DEFAULT_HISTORY } from "../../terminal/vt/emulator.ts";
import { type Flood, FLOODS } from "../../tests/vt/workloads.ts";
import { median, percentile } from "../support/timing.ts";
import type { Contender } from "./contenders.ts";
import { Lane, type Model } from "./lane.ts";

/** Returns the path of a flood's file. */
export type FloodFile = (kind: Flood) => string;
type Figures = Record<string, number>;
type Measure = (contender: Contender, fileOf: FloodFile) => Figures;

/** Marks are in no flood, and one cell wide. Octal keeps them out of a window's title. */
const READY = { text: "Ψ", command: String.raw`printf '\316\250'` };
const DONE = { text: "Я", command: String.raw`printf '\320\257'` };
const LISTENER = `${READY.command}; cat >/dev/null`;
const SLEEPER = "sleep 600";
const KEYS = 100;
const WINDOWS = 20;
const WARM_UP_MS = 2500;
const IDLE_MS = 4000;
const SCROLLED_LINES = 20;

/** Starts the commands, and waits until the last is ready and the start is well over. */
function settled(contender: Contender, commands: string[], model?: Model): Lane {
  using starting = new DisposableStack();
  const lane = starting.use(new Lane(contender, commands, model));
  lane.until(READY.text);
  lane.pass(700);
  starting.move();
  return lane;
}

/** Runs a contender once, so that whatever it caches at its first start is there. */
export function warmUp(contender: Contender): void {
  using lane = settled(contender, [LISTENER]);
  if (!contender.single) lane.pass(WARM_UP_MS);
}

function throughput(kind: Flood): Measure {
  return (contender, fileOf) => {
    const file = fileOf(kind);
    const command = `${READY.command}; read go; cat ${file}; ${DONE.command}; ${SLEEPER}`;
    using lane = settled(contender, [command]);
    const start = lane.type("\r");
    return {
      [`${kind} flood, MB/s`]: Deno.statSync(file).size / 1000 / (lane.until(DONE.text) - start),
    };
  };
}

function echo(name: string, contender: Contender, others: string[]): Figures {
  if (contender.single && others.length > 0) return {};
  using lane = settled(contender, [...others, LISTENER]);
  const times = Array.from({ length: KEYS }, (_, index) => {
    // Uneven pauses keep the keys from falling into step with anybody's frames.
    lane.pass(20 + Math.random() * 10);
    const letter = String.fromCharCode(0x100 + index);
    const start = lane.type(letter);
    return lane.until(letter) - start;
  });
  return { [`${name} p50, ms`]: median(times), [`${name} p95, ms`]: percentile(times, 0.95) };
}

function start(contender: Contender): Figures {
  using lane = new Lane(contender, [LISTENER]);
  return { "start to first output, ms": lane.until(READY.text) - lane.startedAt };
}

function total(files: readonly string[], pattern: RegExp): number {
  return files.reduce(
    (sum, file) => sum + Number(pattern.exec(Deno.readTextFileSync(file))![1]),
    0,
  );
}

function atRest(contender: Contender, fileOf: FloodFile): Figures {
  if (contender.single) return {};
  const filled = `head -n ${DEFAULT_HISTORY + 100} ${fileOf("ascii")}; ${SLEEPER}`;
  using lane = settled(contender, [...Array(WINDOWS - 1).fill(filled), LISTENER]);
  lane.pass(5300);
  const folders = lane.processes().map((pid) => `/proc/${pid}`);
  const kibibytes = total(folders.map((folder) => `${folder}/smaps_rollup`), /^Pss: +(\d+)/m);
  const threads = folders.flatMap((folder) =>
    [...Deno.readDirSync(`${folder}/task`)].map(({ name }) => `${folder}/task/${name}/schedstat`)
  );
  // A thread that has ended meanwhile was idle.
  const nanoseconds = (thread: string): number => {
    try {
      return total([thread], /^(\d+)/);
    } catch {
      return 0;
    }
  };
  const before = threads.map(nanoseconds);
  lane.pass(IDLE_MS);
  const spent = threads.reduce(
    (sum, one, at) => sum + Math.max(0, nanoseconds(one) - before[at]),
    0,
  );
  return {
    [`memory with ${WINDOWS} full windows, MiB`]: kibibytes / 1024,
    "idle CPU, ms/s": spent / 1000 / IDLE_MS,
  };
}

/** Returns the median number of bytes that follow each of `keys`. */
function bytesFor(lane: Lane, keys: readonly string[]): number {
  return median(keys.map((key) => {
    const before = lane.received;
    lane.type(key);
    lane.pass(50);
    return lane.received - before;
  }));
}

/** Prints a screenful of different lines, and then one more for each Enter. */
function scroller(length: number, fileOf: FloodFile): string {
  const lines = `head -n 400 ${fileOf("ascii")} | tr '\\r\\n' '  ' | fold -w ${length}`;
  return `stty -echo; ${lines} >lines; { head -n 60; ${READY.command}; ` +
    `while read go <&3 && read line; do echo "$line"; done; } 3<&0 <lines`;
}

function bytes(contender: Contender, fileOf: FloodFile): Figures {
  const neighbour = `head -n 60 ${fileOf("ascii")}; ${SLEEPER}`;
  const places: [string, string[], Model][] = [
    ["full width", [], "vt220"],
    ["beside a window", [neighbour], "vt220"],
    ["beside a window, VT420", [neighbour], "vt420"],
  ];
  const figures: Figures = {};
  for (const [place, others, model] of contender.single ? places.slice(0, 1) : places) {
    if (model === "vt220") {
      using lane = settled(contender, [...others, LISTENER]);
      figures[`bytes for a key, ${place}`] = bytesFor(lane, [..."typedtext"]);
    }
    for (const length of [10, 90]) {
      using lane = settled(contender, [...others, scroller(length, fileOf)], model);
      const enters = Array(SCROLLED_LINES).fill("\r");
      figures[`bytes for a scrolled line of ${length}, ${place}`] = bytesFor(lane, enters);
    }
  }
  return figures;
}

/** By the name that chooses it on the command line. */
export const MEASURES: Readonly<Record<string, Measure>> = {
  ...Object.fromEntries(FLOODS.map((kind) => [kind, throughput(kind)])),
  echo: (contender) => echo("key to echo", contender, []),
  busy_echo: (contender, fileOf) =>
    echo("echo beside a flood", contender, [`while cat ${fileOf("ascii")}; do :; done`]),
  start,
  rest: atRest,
  bytes,
};
