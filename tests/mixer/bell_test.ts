import assert from "node:assert/strict";
import { OuterTerminal } from "../support/outer_terminal.ts";
import { eventually, scratchFolder, startDesktop } from "../support/script.ts";
import { readMix } from "./wav.ts";

/** Rings for each line that it reads, and then shows the line. */
const RINGER = `stty -echo; echo ready; while read line; do printf "\\a%s!\\n" "$line"; done`;
const open = (label: string) =>
  `open --name '${label}' -- sh -c '${RINGER}'\nwait --in '${label}' ready\n`;
const ring = (label: string, word: string) =>
  `send '${label}' "${word}\\n"\nwait --in '${label}' ${word}!\n`;

Deno.test("the mixer loads at the first bell, and a closed window leaves no channel", async () => {
  await using desktop = await startDesktop();
  assert.doesNotMatch(await desktop.run(`${open("a")}${open("b")}report`), /mixer/);
  const report = await desktop.run(`${ring("a", "one")}report mixer/channel_list`);
  assert.equal(report.match(/type="input" label="a"/g)?.length, 2);
  assert.doesNotMatch(report, /label="b"/);
  assert.doesNotMatch(await desktop.run("close a\nreport mixer/channel_list"), /input/);
});

Deno.test("a muted window keeps its mark and hooks, but not the terminal's bell", async () => {
  await using terminal = new OuterTerminal({
    config: `<config>
      <start name="noisy" command='${RINGER}'/> <start name="other" command='${RINGER}'/>
      <on event="bell" label="noisy" command="rename hooked"/>
    </config>`,
  });
  await terminal.waitFor(/ready.*ready/);
  const ctl = async (...words: string[]) => {
    const { code, stdout, stderr } = await terminal.nitwm("ctl", ...words);
    assert.equal(code, 0, stderr);
    return stdout;
  };
  const bells = () =>
    terminal.output.replace(/\x1b\][^\x07\x1b]*\x07/g, "").split("\x07").length - 1;
  await ctl("mute", "noisy");
  await ctl("volume", "other", "30");
  await ctl("send", "noisy", "one\n");
  await terminal.waitFor("one!");
  await terminal.waitFor("hooked");
  assert.match(terminal.lines[0], /!/);
  await ctl("send", "other", "two\n");
  await terminal.waitFor("two!");
  await terminal.until(() => bells() > 0);
  assert.equal(await ctl("volume"), "master: 50\nnoisy: 100 muted\nother: 30\n");
  assert.equal(bells(), 1);

  await ctl("restart");
  assert.equal(await ctl("volume"), "master: 50\nnoisy: 100 muted\nother: 30\n");
});

Deno.test("with an output, a bell is a tone at its window's volume", async () => {
  using out = scratchFolder();
  await using desktop = await startDesktop({
    config: `<config><output file="${out.path}/mix.wav" format="float"/></config>`,
  });
  await desktop.run(`${open("a")}${ring("a", "one")}sleep 200ms
    volume a 50\n${ring("a", "two")}sleep 200ms
    mute a\n${ring("a", "three")}sleep 200ms`);
  const { left, right } = readMix(`${out.path}/mix.wav`);
  const [first, second] = [left.slice(0, left.length / 2), left.slice(left.length / 2)];
  assert.ok(Math.max(...first) > 0.2);
  assert.deepEqual(second, first.map((sample) => sample / 2));
  assert.deepEqual(right, left);
});

Deno.test("volume and mute name a window, the focused one or the master", async () => {
  await using desktop = await startDesktop();
  await desktop.run(`${open("a")}${open("b")}
    volume a 30\nvolume a +5\nvolume @2 80%\nvolume master -60\nmute\nmute master ON\nmute a off`);
  assert.equal(await desktop.run("volume"), "master: 0 muted\na: 35\nb: 80 muted\n");
  assert.equal(await desktop.run("mute off\nvolume b"), "b: 80\n");
  await assert.rejects(desktop.run("volume a 101"), /"101" is no volume/);
  await assert.rejects(desktop.run("volume a loud"), /"loud" is no volume/);
  await assert.rejects(desktop.run("mute mastre"), /did you mean "master"/);
  await assert.rejects(desktop.run("mute a maybe"), /unknown state/);
});

Deno.test("a new shell does not inherit the level of a closed one, but a named window does", async () => {
  await using desktop = await startDesktop();
  const both = "open -- cat\nopen --name build -- cat\n";
  await desktop.run(`${both}mute\nmute 'shell 1'\nclose build\nclose 'shell 1'\n${both}`);
  assert.equal(await desktop.run("volume"), "master: 50\nshell 1: 100\nbuild: 100 muted\n");
});

Deno.test("a set level outlasts a crash and a reload, until the config speaks of it", async () => {
  await using desktop = await startDesktop({ config: "<config/>" });
  await desktop.run(`${open("a")}${ring("a", "one")}volume a 30\nvolume master 70`);
  const { init } = desktop.desktop;
  init.crashed(init.summon("mixer")!.instance!, new Error("planted"));
  await desktop.run(`wait --in a one!\n${ring("a", "two")}`);
  assert.equal(await desktop.run("volume"), "master: 70\na: 30\n");
  const channel = (number: number) =>
    `<channel type="input" label="a" number="${number}" volume="9" muted="no"/>`;
  desktop.folder.write(
    "config.xml",
    `<config><channel_list>${channel(0)}${channel(1)}</channel_list></config>`,
  );
  await eventually(async () => await desktop.run("volume") === "master: 70\na: 9\n");
});

Deno.test("a doubtful mixer config is warned of", async () => {
  await using desktop = await startDesktop({
    config: `<config> <default volume="120"/> <default caps="100"/> <output player="aplai"/>
      <channel_list><channel type="input" label="a" volume="5"/></channel_list> </config>`,
  });
  assert.equal(desktop.warnings.length, 3);
  assert.match(desktop.warnings.join("\n"), /no volume[^]*did you mean "aplay"[^]*is muted/);
});
