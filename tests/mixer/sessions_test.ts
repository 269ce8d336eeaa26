import assert from "node:assert/strict";
import { xmlReport } from "../../components/base/report.ts";
import { ServiceDenied } from "../../components/base/services.ts";
import { writeXml } from "../../config/write_xml.ts";
import { startBench } from "../support/bench_env.ts";
import { scratchFolder } from "../support/script.ts";
import { readMix } from "./wav.ts";

async function startMixer(config: string) {
  const folder = scratchFolder();
  const starts = (config: string) => `
    <start name="mixer" cwd="${folder.path}">
      <provides> <service name="Audio_out"/> <service name="Mixer"/> </provides>
      <config verbose_sessions="yes"> <output file="mix.wav" format="float"/> ${config} </config>
    </start>
    ${
    ["bell", "a", "b", "c"].map((name) => `<start name="${name}"><binary name="peer"/></start>`)
  }`;
  const bench = await startBench(starts(config));
  return {
    bench,
    open: (name: string, channel?: string, onProgress?: () => void) =>
      bench.env(name).open("Audio_out", { label: channel ?? "x", channel, onProgress }),
    configure: (config: string) => bench.configure(starts(config)),
    mix: () => readMix(`${folder.path}/mix.wav`),
    async report() {
      await bench.settled();
      return bench.report("mixer/channel_list", xmlReport("channel_list"));
    },
    [Symbol.dispose]() {
      bench[Symbol.dispose]();
      folder[Symbol.dispose]();
    },
  };
}

const packet = (value: number, length = 512) => new Float32Array(length).fill(value);
const input = (label: string, volume: number, muted = false) =>
  `<channel type="input" label="${label}" number="0" volume="${volume}" muted="${muted}"/>`;
const EXAMPLE = `
  <default out_volume="50" volume="25" muted="false"/>
  <channel_list>
    ${input("bell", 50)}
    <channel type="output" label="master" number="1" volume="100" muted="false"/>
  </channel_list>`;

/** Inputs as sample, volume and muted, newest first; the master; the mix. */
const WORKED: [[number, number, boolean?][], number, number][] = [
  [[[0.5, 50]], 50, 0.125],
  [[[0.75, 100], [0.75, 100]], 100, 1],
  [[[-2, 100]], 75, -0.75],
  [[[1, 100, true], [0.5, 25]], 100, 0.125],
  [[[0.5, 100], [0.25, 100]], 50, 0.375],
  [[[1, 100], [1, 100], [-1, 100]], 100, 1],
  [[[NaN, 100], [0.5, 100]], 100, 0.5],
];

Deno.test("the mix is the clamped sum of the inputs, times the master", async () => {
  for (const [inputs, master, expected] of WORKED) {
    const list = inputs.map(([, volume, muted], i) => input("abc"[i], volume, muted)).join("");
    using mixer = await startMixer(
      `<default out_volume="${master}"/> <channel_list>${list}</channel_list>`,
    );
    for (const [i, [sample]] of [...inputs.entries()].reverse()) {
      const session = await mixer.open("abc"[i]);
      session.start();
      session.submit(packet(sample));
    }
    await mixer.bench.advance(50);
    assert.deepEqual(mixer.mix(), { left: Array(512).fill(expected), right: Array(512).fill(0) });
  }
});

Deno.test("channel_list reports the outputs, then the inputs, and works as config", async () => {
  using mixer = await startMixer(EXAMPLE);
  (await mixer.open("bell", "front left")).start();
  const right = await mixer.open("bell", "right");
  const report = writeXml(await mixer.report());
  assert.equal(
    report,
    `<channel_list>
  <channel type="output" label="master" name="left" number="0" volume="50" muted="false"/>
  <channel type="output" label="master" name="right" number="1" volume="100" muted="false"/>
  <channel type="input" label="bell" name="left" number="0" active="true" volume="50" muted="false"/>
  <channel type="input" label="bell" name="right" number="1" active="false" volume="25" muted="false"/>
</channel_list>
`,
  );
  await mixer.configure(`<default out_volume="1" volume="2"/>${report}`);
  assert.equal(writeXml(await mixer.report()), report);
  await mixer.open("a");
  right[Symbol.dispose]();
  const labels = (await mixer.report()).children.map(({ attrs }) => attrs.label);
  assert.deepEqual(labels, ["master", "master", "a", "bell"]);
  assert.ok(mixer.bench.log.includes('[mixer] closed "bell -> right"'));
  await assert.rejects(mixer.open("a", "rear left"), ServiceDenied);
});

Deno.test("a new config remixes what is queued, and unlisted inputs keep their levels", async () => {
  using mixer = await startMixer(`<default out_volume="100" volume="50"/>`);
  for (const session of [await mixer.open("a"), await mixer.open("b", "right")]) {
    session.start();
    session.submit(packet(1));
    session.submit(packet(1, 100));
  }
  await mixer.bench.advance(0);
  await mixer.configure(`
    <default out_volume="50" volume="10"/>
    <channel_list>${input("a", 1)}${input("a", 53)}${input("a", 250)}${
    input("c", 59)
  }</channel_list>`);
  await mixer.bench.advance(50);
  const { left, right } = mixer.mix();
  assert.deepEqual([left[511], left[512], left[611], left[612]], [0.5, 0.5, 0.5, 0]);
  assert.deepEqual([right[511], right[512], right.length], [0.5, 0.25, 1024]);
  await mixer.open("c");
  assert.equal((await mixer.report()).children[2].attrs.volume, "59");
});

Deno.test("omitted attributes have Genode's values, and 0 and 1 are booleans", async () => {
  using mixer = await startMixer(`<default muted="1"/><channel_list>
    <channel type="input" label="a"/> <channel type="input" label="b" volume="7" muted="0"/>
  </channel_list>`);
  for (const name of "cba") await mixer.open(name);
  assert.deepEqual(
    (await mixer.report()).children.map(({ attrs }) => `${attrs.volume} ${attrs.muted}`),
    ["0 false", "0 false", "0 true", "7 false", "0 true"],
  );
});

Deno.test("a muted stream advances in time, a full ring refuses, and silence needs no timer", async () => {
  using mixer = await startMixer(`<channel_list>${input("a", 100, true)}</channel_list>`);
  let played = 0;
  const session = await mixer.open("a", "left", () => played++);
  const taken = Array.from({ length: 257 }, () => session.submit(packet(1)));
  assert.equal(taken.indexOf(false), 256);
  assert.equal(mixer.bench.clock.nextDue(), Infinity);
  session.start();
  await mixer.bench.advance(1000);
  assert.ok(Math.abs(played - 44100 / 512) <= 2, `${played}`);
  assert.equal(session.queued, 256 - played);
  session.stop();
  await mixer.bench.advance(100);
  assert.equal(mixer.bench.clock.nextDue(), Infinity);
  assert.deepEqual(mixer.mix().left, Array(played * 512).fill(0));
});
