import assert from "node:assert/strict";
import type { Command } from "commander";
import { buildProgram } from "../../components/cli/program.ts";
import { installed, NITWM, nitwm, scratchFolder } from "../support/script.ts";

Deno.test("the help of every subcommand has examples", () => {
  const check = (command: Command) => {
    let help = "";
    command.configureOutput({ writeOut: (text) => help += text }).outputHelp();
    assert.match(help, /\nExamples:\n.*nitwm/, command.name());
    command.commands.filter((sub) => sub.name() !== "complete").forEach(check);
  };
  check(buildProgram(() => Promise.resolve(), []));
});

/** Each loads the completions as the help says, and prints what they offer for `nitwm kill -s w`. */
const SHELLS = {
  bash: `source <(nitwm completions bash); COMP_WORDS=(nitwm kill -s w); COMP_CWORD=3
    $(complete -p nitwm | grep -o '_nitwm'); printf '%s\\n' "\${COMPREPLY[@]}"`,
  zsh: `compdef() { hook=$1 }; compadd() { print -l \${(P)2} }; source <(nitwm completions zsh)
    words=(nitwm kill -s w); CURRENT=4; $hook`,
  fish: `nitwm completions fish | source; complete -C 'nitwm kill -s w'`,
};

Deno.test("completions know session names and commands", async (t) => {
  using folder = scratchFolder();
  Deno.chmodSync(folder.write("bin/nitwm", `#!/bin/sh\nexec '${NITWM.join("' '")}' "$@"\n`), 0o755);
  const env = {
    PATH: `${folder.path}/bin:${Deno.env.get("PATH")}`,
    ...Object.fromEntries(
      ["RUNTIME_DIR", "STATE_HOME", "CONFIG_HOME", "DATA_HOME"].map((
        kind,
      ) => [`XDG_${kind}`, folder.path]),
    ),
  };
  assert.equal((await nitwm(["start", "-s", "work", "--", "cat"], { env })).status, 0);
  try {
    for (const [name, line] of Object.entries(SHELLS)) {
      const fn = async () => {
        const { stdout } = await new Deno.Command(name, { args: ["-c", line], env }).output();
        assert.equal(new TextDecoder().decode(stdout), "work\n");
      };
      await t.step({ name, fn, ignore: !installed(name) });
    }
    assert.equal(
      (await nitwm(["complete", "nitwm ctl -s work fra"], { env })).stdout,
      "frame\nframes\n",
    );
    assert.equal(
      (await nitwm(["complete", "nitwm ctl frame --format s"], { env })).stdout,
      "svg\n",
    );
  } finally {
    await nitwm(["kill", "-s", "work"], { env });
  }
});
