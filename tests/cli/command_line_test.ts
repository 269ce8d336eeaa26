import assert from "node:assert/strict";
import { eventually, exists, installed, NITWM, nitwm, scratchFolder } from "../support/script.ts";

Deno.test("a script on standard input prints a framed shell", async () => {
  const { status, stdout, stderr } = await nitwm([], {
    stdin: 'open\ntype "echo $((6*7))x\\r"\nwait 42x\nframe\n',
  });
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(stdout, /^╭━ shell 1 [^]*42x +│\n[^]*╯\n.*\n$/);
  assert.equal(stdout.split("\n").length, 25);
});

Deno.test("a script file takes a config, a size and standard input, and quit gives the status", async () => {
  using folder = scratchFolder({
    "c.xml": '<config><start name="w" command="stty size; cat"/></config>',
    "s.nit": 'wait "7 38"\npaste -\nwait pasted\nquit 5\nframe',
  });
  const result = await nitwm(["script", "s.nit", "-c", "c.xml", "--size", "40x10"], {
    cwd: folder.path,
    stdin: "pasted",
  });
  assert.deepEqual(result, { status: 5, stdout: "", stderr: "" });
});

Deno.test("an option's value that spells a subcommand does not hide the program", async () => {
  using folder = scratchFolder({ test: "<config/>" });
  const result = await nitwm(["script", "-c", "test", "--", "sh", "-c", "echo it runs; cat"], {
    cwd: folder.path,
    stdin: 'wait "it runs"',
  });
  assert.deepEqual(result, { status: 0, stdout: "", stderr: "" });
});

const FAILURES: [string[], string, number, RegExp][] = [
  [[], "frame --out /dev/null\nopne", 2, /^<stdin>:2: unknown command "opne", did you mean "open"/],
  [[], "open -- no-such-program", 2, /^<stdin>:1: .*no-such-program/],
  [
    ["script", "-"],
    "open -- sleep 600\nwait never --timeout 50ms",
    1,
    /^<stdin>:2: [^]*2 \| wait never[^]*╭/,
  ],
  [["-c", "bad.xml"], "frame", 2, /^bad.xml:2: <rules> is never closed/],
  [["check", "bad.xml"], "", 2, /^bad.xml:2: /],
  [["check", "--strict", "typo.xml"], "", 1, /^typo.xml:1: unknown attribute "prefx"/],
  [["script", "absent.nit"], "", 2, /absent.nit: cannot read/],
  [["script", "--size", "big"], "", 2, /"big" is no size/],
  [["chekc"], "", 2, /did you mean "check"/],
  [["ls", "--jsno"], "", 2, /--json/],
];

for (const [args, stdin, status, message] of FAILURES) {
  Deno.test(`nitwm ${args.join(" ")} ${JSON.stringify(stdin)} says why and exits with ${status}`, async () => {
    using folder = scratchFolder({
      "bad.xml": "<config>\n<rules>",
      "typo.xml": '<config prefx="a"/>',
    });
    const result = await nitwm(args, { cwd: folder.path, stdin });
    assert.match(result.stderr, message);
    assert.doesNotMatch(result.stderr, /\n\s+at /);
    assert.equal(result.status, status);
  });
}

Deno.test("check passes a config that only has warnings, and prints the defaults", async () => {
  using folder = scratchFolder({ "nitwm/config.xml": '<config prefx="a"/>' });
  const { status, stderr } = await nitwm(["check"], { env: { XDG_CONFIG_HOME: folder.path } });
  assert.equal(status, 0);
  assert.match(stderr, /config.xml:1: .*"prefix"/);
  assert.match((await nitwm(["check", "--defaults"])).stdout, /<start name="nitpicker">/);
});

for (const [signal, status] of [["SIGTERM", 143], ["SIGQUIT", 131]] as const) {
  Deno.test(`a silent standard input gets a hint, and ${signal} ends the programs`, async () => {
    const child = new Deno.Command(NITWM[0], {
      args: NITWM.slice(1),
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    const firstOf = async (stream: ReadableStream<Uint8Array>) => {
      for await (const chunk of stream) return new TextDecoder().decode(chunk);
    };
    assert.match((await firstOf(child.stderr))!, /waiting for a script/);
    const writer = child.stdin.getWriter();
    await writer.write(new TextEncoder().encode("open -- sleep 600\nwindows --json\n"));
    const [{ pid }] = JSON.parse((await firstOf(child.stdout))!);
    child.kill(signal);
    assert.equal((await child.status).code, status);
    await eventually(() => !exists(`/proc/${pid}`));
    await writer.close();
  });
}

Deno.test({
  name: "output waits for a reader who is behind, even on a non-blocking pipe",
  ignore: !installed("perl"),
  async fn() {
    const nonBlocking = "fcntl(STDOUT, F_SETFL, O_NONBLOCK) or die; exec @ARGV";
    using folder = scratchFolder({ big: "x".repeat(4 << 20), "s.nit": "fs cat big" });
    const { code, stdout } = await new Deno.Command("perl", {
      args: ["-MFcntl", "-e", nonBlocking, ...NITWM, "script", "s.nit"],
      cwd: folder.path,
    }).output();
    assert.deepEqual([code, stdout.length], [0, 4 << 20]);
  },
});
