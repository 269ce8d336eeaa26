import assert from "node:assert/strict";
import type { Launch, ProgramSession } from "../../components/base/sessions/program.ts";
import { Programs, type ProgramsOptions } from "../../components/core/programs.ts";
import { Problem } from "../../config/problem.ts";
import { processInfo } from "../../terminal/os/process_table.ts";
import { eventually, scratchFolder } from "../support/script.ts";

/** An owner with one session, and what its program has done. */
class Client {
  output = "";
  status?: number;
  session: ProgramSession;
  readonly #onGone = new Set<() => void>();

  constructor(readonly programs: Programs, readonly key: string = crypto.randomUUID()) {
    this.session = this.open();
  }

  open(): ProgramSession {
    const onGone = (listener: () => void): Disposable => {
      this.#onGone.add(listener);
      return { [Symbol.dispose]: () => void this.#onGone.delete(listener) };
    };
    return this.session = this.programs.open({
      label: "test",
      owner: { key: this.key, onGone },
      onOutput: (bytes) => this.output += new TextDecoder().decode(bytes).replaceAll("\r", ""),
      onExit: (status) => this.status = status,
    });
  }

  sh(script: string, more: Partial<Launch> = {}): this {
    this.session.launch({ argv: ["sh", "-c", script], size: { width: 80, height: 24 }, ...more });
    return this;
  }

  type(text: string): void {
    this.session.write(new TextEncoder().encode(text));
  }

  shows(pattern: RegExp): Promise<RegExpExecArray> {
    return eventually(() => pattern.exec(this.output)!, `${pattern}`);
  }

  async ended(): Promise<string> {
    await eventually(() => this.status !== undefined);
    return this.output;
  }

  go(): void {
    for (const listener of [...this.#onGone]) listener();
  }
}

function setUp(options?: ProgramsOptions) {
  const programs = new Programs(options);
  return {
    programs,
    client: () => new Client(programs),
    [Symbol.asyncDispose]: () => programs.stop(),
  };
}

Deno.test("a program has its size, a UTF-8 line editor, default signals and no stray descriptor", async () => {
  await using host = setUp();
  host.client().sh("sleep 100");
  const script =
    "stty size; stty -a | grep -o '.iutf8'; grep -E 'Sig(Ign|Blk)' /proc/self/status; " +
    "ls /proc/$$/fd";
  const output = await host.client().sh(script, { size: { width: 33, height: 7 } }).ended();
  assert.match(output, /^7 33\n iutf8\nSigBlk:\t0+\nSigIgn:\t0+\n0\s+1\s+2\n$/);
});

Deno.test("an exit status is the program's own, or 128 plus its signal", async () => {
  await using host = setUp();
  const clients = [host.client().sh("exit 7"), host.client().sh("kill -TERM $$")];
  await Promise.all(clients.map((client) => client.ended()));
  assert.deepEqual(clients.map(({ status }) => status), [7, 143]);
  assert.equal(clients[0].session.pid, undefined);
});

Deno.test("all output comes before the exit, though a background child holds the pty", async () => {
  await using host = setUp();
  const output = await host.client().sh("trap '' HUP; sleep 100 & seq 30000").ended();
  assert.equal(output, Array.from({ length: 30000 }, (_, n) => `${n + 1}\n`).join(""));
});

Deno.test("a background child that floods does not put off the exit", async () => {
  await using host = setUp();
  const client = host.client().sh("trap '' HUP; yes & sleep 0.05; exit 4");
  await client.ended();
  assert.equal(client.status, 4);
});

Deno.test("a program that closed its terminal is heard when it opens it again", async () => {
  await using host = setUp();
  await host.client().sh("exec <&- >&- 2>&-; sleep 0.1; echo back >/dev/tty; sleep 100").shows(
    /back/,
  );
});

Deno.test("a megabyte of input waits for a program that reads late", async () => {
  await using host = setUp();
  const client = host.client().sh("stty raw -echo; echo go; sleep 0.3; head -c 1000000 | wc -c");
  await client.shows(/go/);
  client.type("x".repeat(1e6));
  assert.match(await client.ended(), /1000000/);
});

Deno.test("programs get nitwm's variables, and none of the outer multiplexer's", async () => {
  const environment = { PATH: "/usr/bin:/bin", TMUX: "x", COLUMNS: "5", KEPT: "a", GONE: "b" };
  await using host = setUp({ environment, overrides: { GONE: undefined, NITWM_SESSION: "s" } });
  const script = "echo $TERM $COLORTERM $TERM_PROGRAM ${TMUX-no} ${COLUMNS-no} $KEPT ${GONE-no} " +
    "$NITWM_SESSION $OWN; basename $(command -v nitwm)";
  const output = await host.client().sh(script, { env: { OWN: "o" } }).ended();
  assert.equal(output, "xterm-256color truecolor nitwm no no a no s o\nnitwm\n");
});

Deno.test("a program is looked for on its own PATH, and may lack a first line", async () => {
  using folder = scratchFolder({ "bin/greet": 'echo "hello $1"' });
  Deno.chmodSync(`${folder.path}/bin/greet`, 0o755);
  await using host = setUp({ cwd: folder.path });
  const client = host.client().sh("", { argv: ["greet", "a b"], env: { PATH: "bin" } });
  assert.equal(await client.ended(), "hello a b\n");
});

Deno.test("what cannot run is refused with its cause", async () => {
  using folder = scratchFolder({ plain: "", odd: "#!/no/such/shell\n" });
  Deno.chmodSync(`${folder.path}/odd`, 0o755);
  await using host = setUp({ cwd: folder.path });
  const cases: [Partial<Launch>, RegExp][] = [
    [{ argv: ["no-such-program"] }, /"no-such-program": program not found/],
    [{ argv: ["./plain"] }, /not an executable file/],
    [{ argv: ["./odd"] }, /interpreter/],
    [{ argv: ["echo", "a\0b"] }, /NUL/],
    [{ cwd: "nowhere" }, /"nowhere": there is no such folder/],
    [{ cwd: "plain" }, /not a folder/],
  ];
  for (const [launch, cause] of cases) {
    const refused = (error: unknown) => error instanceof Problem && cause.test(error.message);
    assert.throws(() => host.client().sh("true", launch), refused);
  }
});

Deno.test("memory, priority and processors are limited from the start", async () => {
  await using host = setUp();
  const before = Number(await host.client().sh("nice").ended());
  const script =
    "nice; nproc; ulimit -Hd; dd if=/dev/zero of=/dev/null bs=64M count=1 2>&-; echo $?";
  const output = await host.client().sh(script, { ramBytes: 32 << 20, nice: 3, cpus: [1] }).ended();
  assert.equal(output, `${Math.min(19, before + 3)}\n1\n32768\n1\n`);
});

Deno.test("the foreground job and its folder are known", async () => {
  await using host = setUp();
  const client = host.client().sh("", { argv: ["sh", "-i"], env: { PS1: "ready" } });
  await client.shows(/ready/);
  assert.equal(client.session.job(), undefined);
  client.type("cd /usr; sleep 100\n");
  await eventually(() => client.session.job() === "sleep 100");
  assert.equal(client.session.cwd(), "/usr");
});

Deno.test("the folder of a program that has ended at once is known", async () => {
  await using host = setUp({ cwd: "/usr" });
  const client = host.client().sh("exit 0");
  await client.ended();
  assert.equal(client.session.startFolder, "/usr");
});

Deno.test("the owner's next session finds its program, its output and its end", async () => {
  await using host = setUp();
  const client = host.client().sh("stty -echo; echo go; read x; echo $x; exit 5");
  const pid = client.session.pid!;
  await client.shows(/go/);
  client.type("later\n");
  client.session[Symbol.dispose]();
  await eventually(() => !processInfo(pid));
  assert.equal(client.output, "go\n");
  assert.equal(client.open().pid, pid);
  assert.equal(await client.ended(), "go\nlater\n");
  assert.equal(client.status, 5);
});

Deno.test("a program ends with its owner, even if it ignores the hang-up", async () => {
  await using host = setUp();
  const client = host.client().sh("trap '' HUP; echo go; exec sleep 100");
  const pid = client.session.pid!;
  await client.shows(/go/);
  client.go();
  await eventually(() => !processInfo(pid));
  assert.equal(client.status, undefined);
});

Deno.test("stopping leaves no job, daemon or launcher, and spares other desktops", async () => {
  await using host = setUp();
  await using other = setUp();
  const bystander = other.client().sh("sleep 100").session.pid!;
  const client = host.client().sh(
    "trap '' HUP TERM; (env -i sleep 100 & echo $!); (setsid sleep 100 & echo $!); " +
      "env -i setsid sleep 100 & echo $!; echo $$ $NITWM_DESKTOP .; wait",
  );
  const words = (await client.shows(/^([^]*) \.\n/))[1].split(/\s+/);
  const folder = words.pop()!;
  assert.equal(words.filter((pid) => processInfo(Number(pid))).length, 4);
  await host.programs.stop();
  assert.deepEqual(words.filter((pid) => processInfo(Number(pid))), []);
  assert.throws(() => Deno.statSync(folder), Deno.errors.NotFound);
  assert.ok(processInfo(bystander));
});
