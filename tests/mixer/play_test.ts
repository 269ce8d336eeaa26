import assert from "node:assert/strict";
import { eventually, scratchFolder, startDesktop } from "../support/script.ts";
import { makeWav, readMix, steady, type WavOptions } from "./wav.ts";

/** A desktop whose mix goes to a file. `mixOf` runs a script and returns what that added to it. */
async function startStudio(files: Record<string, Uint8Array | string>, format = "float") {
  const out = scratchFolder();
  const desktop = await startDesktop({
    files,
    config: `<config>
      <default out_volume="100" volume="100"/>
      <output file="${out.path}/mix.wav" format="${format}"/>
    </config>`,
  });
  let seen = 0;
  return {
    ...desktop,
    async mixOf(script: string) {
      await desktop.run(script);
      const { left, right } = readMix(`${out.path}/mix.wav`);
      const added = { left: left.slice(seen), right: right.slice(seen) };
      seen = left.length;
      return added;
    },
    async [Symbol.asyncDispose]() {
      await desktop[Symbol.asyncDispose]();
      out[Symbol.dispose]();
    },
  };
}

const sine = (hertz: number, rate: number, frames: number) =>
  Array.from({ length: frames }, (_, i) => 0.5 * Math.sin(2 * Math.PI * hertz * i / rate));

Deno.test("two files are mixed into a WAV file at their volumes", async () => {
  const stereo = makeWav([Array(600).fill(0.5), Array(600).fill(-0.5)]);
  await using studio = await startStudio({ "a.wav": steady(0.25, 1536), "b.wav": stereo }, "s16");
  await studio.run("volume master 50\nvolume b.wav 50\nplay a.wav\nplay b.wav");
  assert.match(await studio.run("report channel_list"), /"b.wav" name="right".*"true" volume="50"/);
  assert.deepEqual(await studio.mixOf("sleep 60ms"), {
    left: [...Array(600).fill(0.25), ...Array(936).fill(0.125)],
    right: [...Array(600).fill(0), ...Array(936).fill(0.125)],
  });
  assert.doesNotMatch(await studio.run("report channel_list"), /input/);
  assert.deepEqual(studio.warnings, []);
});

Deno.test("every plain sample format plays the same", async () => {
  const formats: WavOptions[] = [
    ...[8, 16, 24, 32].map((bits) => ({ bits })),
    ...[32, 64].map((bits) => ({ bits, float: true })),
  ].flatMap((format) => [format, { ...format, extensible: true }]);
  const [left, right] = [[0, 0.5, -1, 127 / 128], [-0.25, 0, 0.75, -1 / 128]];
  await using studio = await startStudio({});
  for (const format of formats) {
    studio.folder.write("x.wav", makeWav([left, right], format));
    const mix = await studio.mixOf("play --wait x.wav");
    const shown = JSON.stringify(format);
    assert.deepEqual([mix.left.slice(0, 4), mix.right.slice(0, 4)], [left, right], shown);
  }
});

Deno.test("other rates keep their pitch and length, and do not alias", async () => {
  await using studio = await startStudio({});
  const played = async (hertz: number, rate: number) => {
    studio.folder.write("x.wav", makeWav([sine(hertz, rate, rate / 10)], { rate }));
    const { left } = await studio.mixOf("play --wait x.wav");
    assert.equal(left.length, Math.ceil(4410 / 512) * 512);
    return left.slice(0, 4300);
  };
  const error = (got: number[], wanted: number[]) =>
    Math.max(...got.map((sample, i) => i < 100 ? 0 : Math.abs(sample - wanted[i])));
  for (const rate of [8000, 22050, 48000, 96000]) {
    assert.ok(error(await played(1000, rate), sine(1000, 44100, 4300)) < 0.005, `${rate}`);
  }
  assert.ok(error(await played(35_000, 96000), Array(4300).fill(0)) < 0.005);
});

Deno.test("a damaged, foreign or huge file is refused with its cause", async () => {
  const good = steady(0.5);
  const cases: [Uint8Array | string, RegExp][] = [
    ["", /no WAV file/],
    ["ID3 and then an MP3", /no WAV file, convert it/],
    [good.subarray(0, 1000), /damaged: it ends \d+ bytes early/],
    [good.subarray(0, 12), /does not give its format/],
    [good.subarray(0, 48), /no samples/],
    [makeWav([[0]], { tag: 7, bits: 8 }), /format 7, 8 bits/],
    [makeWav([[0], [0], [0]]), /3 channels/],
    [makeWav([[0]], { rate: 0 }), /rate of 0 Hz/],
  ];
  await using studio = await startStudio({ "huge.wav": good, "empty.wav": makeWav([[]]) });
  for (const [content, message] of cases) {
    studio.folder.write("x.wav", content);
    await assert.rejects(studio.run("play x.wav"), message);
  }
  Deno.truncateSync(`${studio.folder.path}/huge.wav`, 2 ** 30);
  await assert.rejects(studio.run("play huge.wav"), /limit of 128 MiB/);
  await assert.rejects(studio.run("play missing.wav"), /missing\.wav/);
  assert.doesNotMatch(await studio.run("play --wait empty.wav\nreport channel_list"), /input/);
});

Deno.test("a file whose header could not know its length plays to its end", async () => {
  const piped = steady(0.5, 512);
  piped.fill(0xff, piped.length - 2048 - 4, piped.length - 2048);
  await using studio = await startStudio({ "x.wav": piped });
  assert.deepEqual((await studio.mixOf("play --wait x.wav")).left, Array(512).fill(0.5));
});

Deno.test("play --stop ends a sound, and only so many play at once", async () => {
  await using studio = await startStudio({ "x.wav": steady(0.1) });
  await studio.run("play --name one x.wav\nplay x.wav\nplay --stop --name one");
  assert.equal(await studio.run("volume"), "master: 100\nx.wav: 100\n");
  await assert.rejects(studio.run("play x.wav\n".repeat(16)), /:16: .*at most 16 files/);
  assert.equal(await studio.run("play --stop\nvolume"), "master: 100\n");
});

async function startWithPlayer(name: string, script: string | undefined) {
  const bin = scratchFolder();
  if (script) Deno.chmodSync(bin.write(name, `#!/bin/sh\ncd ${bin.path}\n${script}`), 0o755);
  const desktop = await startDesktop({
    files: { "x.wav": steady(0.5, 40_000) },
    config: `<config><output player="${bin.path}/${name}"/></config>`,
  });
  return {
    ...desktop,
    bin,
    async [Symbol.asyncDispose]() {
      await desktop[Symbol.asyncDispose]();
      bin[Symbol.dispose]();
    },
  };
}

Deno.test("a player is given the mix as raw samples, and ends with the sound", async () => {
  const script = `[ "$1" = --help ] && exec echo "-a, --raw"
    echo "$@" > arguments; cat > part; mv part samples`;
  await using studio = await startWithPlayer("pw-play", script);
  await studio.run("play --wait x.wav");
  const path = `${studio.bin.path}/samples`;
  const { buffer } = (await eventually(() => Deno.readFile(path).catch(() => undefined)))!;
  assert.deepEqual(new Int16Array(buffer, 0, 80_000), new Int16Array(80_000).fill(8192));
  assert.equal(studio.bin.read("arguments"), "--raw --format=s16 --rate=44100 --channels=2 -\n");
  assert.deepEqual(studio.warnings, []);
});

Deno.test("a missing, dying or stuck player is reported once, and blocks nothing", async () => {
  const cases: [string | undefined, RegExp][] = [
    [undefined, /aplay: it is not installed/],
    ["echo no such card >&2; exit 1", /aplay: no such card/],
    ["exec sleep 100", /aplay: it has stopped taking sound/],
  ];
  await Promise.all(cases.map(async ([script, message]) => {
    await using studio = await startWithPlayer("aplay", script);
    await studio.run("play --wait x.wav");
    await eventually(() => studio.warnings.length);
    if (!script?.includes("sleep")) await studio.run("play --wait x.wav");
    assert.equal(studio.warnings.length, 1);
    assert.match(studio.warnings[0], message);
  }));
});

Deno.test("a file that cannot be written is reported once", async () => {
  using out = scratchFolder();
  await using desktop = await startDesktop({
    files: { "x.wav": steady(0.5) },
    config: `<config><output file="${out.path}"/></config>`,
  });
  await desktop.run("play --wait x.wav\nplay --wait x.wav");
  assert.equal(desktop.warnings.length, 1);
  assert.match(desktop.warnings[0], /Cannot write sound to .*no plain file/);
});
