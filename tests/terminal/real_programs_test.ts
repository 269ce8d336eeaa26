import assert from "node:assert/strict";
import { installed, startDesktop } from "../support/script.ts";

const LINES = Array.from({ length: 200 }, (_, i) => `row ${i + 1}.\n`).join("");

Deno.test("vim takes keys, a paste and the mouse", { ignore: !installed("vim") }, async () => {
  await using desktop = await startDesktop({ files: { text: "first\nsecond\n" } });
  await desktop.run(
    String.raw`open --name vim -- vim -u NONE -N -n -i NONE -c 'set mouse=a ai ruler' text
    wait second
    mouse click 4 2
    wait 2,4
    type "iÄ%"
    key up end
    paste "\n  a\n  b"
    key esc
    type ":wq\r"
    wait --exit vim`,
  );
  assert.equal(desktop.folder.read("text"), "first\n  a\n  b\nsecÄ%ond\n");
});

Deno.test("less scrolls by wheel and keys, and leaves the shell's screen", {
  ignore: !installed("less"),
}, async () => {
  await using desktop = await startDesktop({ files: { text: LINES }, env: { LESS: "" } });
  await desktop.run(String.raw`open
    wait '$ '
    type "less text\r"
    wait 'row 21.'
    mouse wheel 5 5 down
    wait 'row 24.'
    expect --not 'row 3.'
    key pagedown
    wait 'row 45.'
    type q
    wait 'less text'
    expect --not row`);
});

Deno.test("htop follows a resize, and takes function keys and clicks", {
  ignore: !installed("htop"),
}, async () => {
  await using desktop = await startDesktop({ env: { HTOPRC: "/dev/null" } });
  await desktop.run(
    "open --name htop -- htop\nwait F10\nresize 100x40\nkey f3\nwait Search:\nkey esc\nwait F10Quit",
  );
  const rows = (await desktop.frame()).split("\n");
  await desktop.run(`mouse click ${rows[37].indexOf("Quit")} 37\nwait --exit htop`);
});

Deno.test("a nested tmux gets its prefix, splits and follows a resize", {
  ignore: !installed("tmux"),
}, async () => {
  await using desktop = await startDesktop();
  await desktop.run(String.raw`open --name tmux -- tmux -S socket -f /dev/null new sh
    wait '[0]'
    key ctrl+b ctrl+b %
    wait --in tmux --regex '^\$ +[│x]\S'
    resize 100x31
    wait --in tmux --regex '^\$ {48}[│x]'
    type "until stty size | grep 48; do sleep 0.1; done\r"
    wait '27 48'
    type "tmux kill-server\r"
    wait --exit tmux`);
});
