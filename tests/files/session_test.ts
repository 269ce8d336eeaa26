import assert from "node:assert/strict";
import { Home } from "../session/support.ts";

Deno.test("ram_fs, the browser and the log view outlast a restart of the session", async () => {
  await using home = new Home();
  await home.start();
  await home.piped("from\0a pipe", "ctl", "fs", "write", "--parents", "ram_fs:/d/a");
  await home.run("files ram_fs:/\nkey enter\nlog web\nexpect ram_fs:/d");
  await home.nitwm("ctl", "restart");
  assert.equal(await home.run("fs cat ram_fs:/d/a"), "from\0a pipe");
  await home.run("wait --in files ram_fs:/d\nwait --in log [web]");
});
