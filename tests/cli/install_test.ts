import assert from "node:assert/strict";
import { exists, installed, ROOT, scratchFolder } from "../support/script.ts";

async function sh(line: string, cwd: string) {
  const env = {
    ROOT,
    DENO: Deno.execPath(),
    SHELL: "/bin/sh",
    XDG_RUNTIME_DIR: cwd,
    XDG_STATE_HOME: cwd,
    XDG_CONFIG_HOME: cwd,
  };
  const { code, stdout, stderr } = await new Deno.Command("sh", { args: ["-ec", line], cwd, env })
    .output();
  assert.equal(code, 0, new TextDecoder().decode(stderr));
  return new TextDecoder().decode(stdout);
}

/** They fetch Deno from the registry, so they run in CI and on request. */
const wanted = Deno.env.has("CI") || Deno.env.has("NITWM_TEST_INSTALL");
const WAYS = {
  "a packed tarball": 'npm install -g --prefix "$PWD" "./$(npm pack --silent "$ROOT")"',
  "a git URL": 'npm install -g --prefix "$PWD" "git+file://$ROOT"',
  "a checkout by deno install": `root=$PWD; cd "$ROOT"
    "$DENO" install -g -A --config deno.json --name nitwm --root "$root" main.ts`,
};

for (const [way, install] of Object.entries(WAYS)) {
  const ignore = !wanted || !installed("npm") || way === "a git URL" && !exists(`${ROOT}.git`);
  Deno.test(
    `installed from ${way}, nitwm runs a session outside the checkout`,
    { ignore },
    async () => {
      using folder = scratchFolder();
      await sh(install, folder.path);
      // A `node` that fails shows that none is in the start-up path; npm's own Deno must do, too.
      for (const name of way.includes("deno") ? ["node"] : ["node", "deno"]) {
        Deno.chmodSync(folder.write(`traps/${name}`, "#!/bin/sh\nexit 99\n"), 0o755);
      }
      const printed = await sh(
        `PATH=$PWD/bin:$PWD/traps:\${DENO%/*}:$PATH
       nitwm --version
       nitwm start -s installed
       trap 'nitwm kill -s installed' EXIT
       nitwm ctl -s installed type 'nitwm ctl open --name "w$((6*7))" -- cat\n'
       nitwm ctl -s installed wait w42 --timeout 60s
       nitwm ctl -s installed frame`,
        folder.path,
      );
      assert.match(printed, /^nitwm \d+\.\d+\.\d+\n╭─ shell 1 .*╭━ w42 /);
    },
  );
}
