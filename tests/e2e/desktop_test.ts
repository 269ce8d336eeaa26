/** The real program on a real pseudo-terminal, as a person uses it. */
import assert from "node:assert/strict";
import { NITWM, type OuterOptions, OuterTerminal } from "../support/outer_terminal.ts";

const PREFIX = "\x02";

interface Window {
  readonly label: string;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Starts nitwm and waits for its shell's prompt. */
async function openDesktop(options: OuterOptions = {}): Promise<OuterTerminal> {
  await using failure = new AsyncDisposableStack();
  const outer = failure.use(new OuterTerminal(options));
  await outer.waitFor(/^.\$ /m);
  failure.move();
  return outer;
}

async function ctl(outer: OuterTerminal, ...words: string[]): Promise<string> {
  const { code, stdout, stderr } = await outer.nitwm("ctl", ...words);
  assert.equal(code, 0, stderr);
  return stdout;
}

async function windows(outer: OuterTerminal): Promise<Window[]> {
  return JSON.parse(await ctl(outer, "windows", "--json"));
}

/** Resolves once the terminal shows exactly what nitwm has composed. */
function showsFrame(outer: OuterTerminal): Promise<void> {
  return outer.until(async () => await ctl(outer, "frame") === `${outer.screen}\n`, "the frame");
}

function prompts(outer: OuterTerminal): number {
  return outer.screen.match(/│\$ /g)?.length ?? 0;
}

async function assertRestored(outer: OuterTerminal): Promise<void> {
  assert.deepEqual(outer.modes, []);
  assert.equal(await outer.unreadInput(), "");
}

Deno.test("a shell takes typing, job control and resizes, and its end ends the session", async () => {
  await using outer = await openDesktop({ args: ["--", "bash", "--norc"], env: { HISTFILE: "" } });
  for (const mode of ["?1049", "?2004", "?1006", "stty"]) {
    assert.ok(outer.modes.includes(mode), mode);
  }
  outer.send("echo $((6*7))x; stty size\r");
  await outer.waitFor(/│42x +│\n│22 78 /);

  outer.send("sh -c 'echo job$((1+1)); exec cat'\r");
  await outer.waitFor("job2");
  outer.send("\x1a");
  await outer.waitFor("Stopped");
  outer.send("fg\r");
  await outer.waitFor(/│sh -c/);
  outer.send("back\r");
  await outer.waitFor(/│back +│\n(.*\n)?│back /);
  outer.send("\x03");
  await outer.waitFor(/\^C.*\n│\$ /);
  outer.send("echo status $?\r");
  await outer.waitFor("status 130");

  for (const [width, height] of [[100, 30], [41, 12]]) {
    outer.resize({ width, height });
    await outer.until(() =>
      outer.lines[height - 3].length === width && outer.lines[1].endsWith("│")
    );
    outer.send("stty size\r");
    await outer.waitFor(`│${height - 3} ${width - 2} `);
  }
  outer.send("exit 0\r");
  assert.equal(await outer.exited(), 0);
  await assertRestored(outer);
  await outer.until(() => outer.processes().length === 0, "the session's end");
});

Deno.test("windows split, and a floating one is dragged over another", async () => {
  await using outer = await openDesktop();
  outer.send(`${PREFIX}v`);
  await outer.until(() => prompts(outer) === 2);
  outer.send("yes 日本語です日本語です日本語です | head -40\r");
  await outer.waitFor(/│ +│+日本語/);
  await ctl(outer, "open", "--name", "top", "--float", "--at", "5,5,20x5");
  outer.send("echo fl$((1+1))at\r");
  await outer.waitFor("fl2at");

  outer.drag([10, 4], [50, 9]);
  await outer.waitFor(/日 │fl2at +│/);
  const { label, x, y } = (await windows(outer))[0];
  assert.deepEqual({ label, x, y }, { label: "top", x: 45, y: 10 });
  await showsFrame(outer);
});

Deno.test("the terminal is as before after SIGTERM, and the session lives on", async () => {
  await using outer = await openDesktop({ kitty: true });
  outer.send("printf '\\033[6 q'; seq 100\r");
  await outer.waitFor("│100 ");
  assert.ok(outer.modes.includes("kitty") && outer.modes.includes("cursor shape"));
  outer.kill("SIGTERM");
  await outer.exited();
  await assertRestored(outer);
  await using again = new OuterTerminal({ beside: outer });
  await again.waitFor("│100 ");
});

Deno.test("an error during the probe leaves the terminal as before (field case 14)", async () => {
  const fault = `Deno.addSignalListener("SIGUSR2", () => { throw new Error("planted fault"); });`;
  const preload = `--preload=data:text/javascript;base64,${btoa(fault)}`;
  await using outer = new OuterTerminal({
    command: NITWM.toSpliced(2, 0, preload),
    replyDelayMs: 50,
  });
  outer.onOutput = () => {
    if (!outer.output.includes("\x1b[c")) return;
    outer.onOutput = undefined;
    outer.kill("SIGUSR2");
  };
  assert.notEqual(await outer.exited(), 0);
  assert.match(outer.screen, /planted fault/);
  await assertRestored(outer);
});

Deno.test("a missing program is reported on the main screen", async () => {
  await using outer = new OuterTerminal({ args: ["--", "no-such-program"] });
  assert.equal(await outer.exited(), 2);
  assert.match(outer.screen, /no-such-program/);
  await assertRestored(outer);
});

Deno.test("overlapping windows survive a terminal of one cell (field case 14)", async () => {
  await using outer = new OuterTerminal({ size: { width: 1, height: 1 } });
  await outer.until(() => outer.modes.includes("?1049"));
  outer.resize({ width: 80, height: 24 });
  await ctl(outer, "open", "--name", "b", "--float", "--at", "10,5,30x8");
  await ctl(outer, "open", "--name", "c", "--float", "--at", "30,9,30x8");
  for (const [width, height] of [[2, 2], [1, 1], [80, 24]]) {
    outer.resize({ width, height });
    await outer.until(async () => (await ctl(outer, "frame")).split("\n").length === height + 1);
  }
  for (const [index, label] of ["shell 1", "b", "c"].entries()) {
    await ctl(outer, "focus", label);
    outer.send(`printf '\\033[H\\033[2J'; echo alive$((${index}))\r`);
    await outer.waitFor(`alive${index}`);
  }
  await showsFrame(outer);
});

Deno.test("a long copy goes out whole, and half a frame never does (field cases 6, 7)", async () => {
  await using outer = await openDesktop();
  const copy = `\x1b]52;c;${btoa("a".repeat(30_000))}\x07ok\n`;
  const link = "\x1b]8;;https://example.com/a;b\x1b\\L\x1b]8;;\x1b\\x\n";
  Deno.writeTextFileSync(`${outer.folder}/bytes`, copy + link);
  outer.send("dd bs=1000 status=none < bytes\r");
  await outer.waitFor(/│ok +│\n│Lx /);
  await outer.until(() => outer.copied.length > 0);
  assert.deepEqual(outer.copied, ["a".repeat(30_000)]);
  assert.match(outer.output, /\x1b\]8;[^;]*;https:\/\/example\.com\/a;b\x1b\\L\x1b\]8;;\x1b\\/);

  outer.send("printf '\\033[2J\\033[Ho\\154d'; read x; printf '\\033[?2026h\\033[2J\\033[H'; ");
  outer.send("sleep 0.1; printf 'new\\033[?2026l'; read x\r");
  await outer.waitFor("│old");
  const seen = new Set<string>();
  outer.onOutput = () => seen.add(outer.lines[1].slice(1, 4));
  outer.send("\r");
  await outer.waitFor("│new");
  assert.deepEqual([...seen].filter((text) => text !== "old"), ["new"]);
});

Deno.test("under LANG=C frames and text are ASCII", async () => {
  await using outer = await openDesktop({ env: { LANG: "C" } });
  outer.send("printf '<\\346\\227\\245>\\n'\r");
  await outer.waitFor(/^\|<\?\?> {74}\|$/m);
  assert.match(outer.lines[0], /^\+.{78}\+$/);
  assert.doesNotMatch(outer.output, /[^\0-\x7f]/);
});
