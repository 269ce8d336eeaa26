import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { View } from "../../components/base/sessions/gui.ts";
import { filled, ONE_DOMAIN, PLAIN, rect, startStand } from "./stand.ts";

const CLICK = "+BTN_LEFT -BTN_LEFT";
const TINTED = `<domain name="t" layer="2" focus="click"/> <policy label="evil" domain="t"/>`;

Deno.test("each press and release reaches at most one session, and motion yields no key", async () => {
  using stand = await startStand(`${ONE_DOMAIN} <global-key name="KEY_F5" label="c"/>`);
  for (const [x, label] of [..."abc"].entries()) await stand.show(label, rect(x, 0, 1, 1));
  const keys = ["X", "Y", "F5", "BTN_LEFT", "BTN_RIGHT"];
  const words = [...keys.flatMap((key) => [`+${key}`, `-${key}`]), "m(0,0)", "m(1,0)", "m(9,9)"];
  const down = new Map<string, string>();
  for (const word of await fc.sample(fc.constantFrom(...words), { numRuns: 3000, seed: 1 })) {
    const strokes = [...stand.input(word).matchAll(/(\w):([+-])(\w+)/g)];
    if (word[0] === "m") assert.deepEqual(strokes, []);
    assert.ok(strokes.filter(([, , sign, key]) => sign + key === word).length <= 1);
    for (const [, label, sign, key] of strokes) {
      assert.equal(down.get(key), sign === "+" ? undefined : label, "a release follows its press");
      if (sign === "+") down.set(key, label);
      else down.delete(key);
    }
    assert.ok(new Set(down.values()).size <= 1);
  }
});

Deno.test("a global sequence stays with its receiver, whatever clients do meanwhile", async () => {
  using stand = await startStand(
    `${ONE_DOMAIN} <global-key name="KEY_F5" label="evil"/><global-key name="KEY_F5" label="keys"/>`,
  );
  await stand.connect("keys");
  await stand.show("a", rect(0, 0, 5, 5));
  stand.input(`m(0,0) ${CLICK} +F5`);
  (await stand.show("evil", rect(0, 0, 80, 24))).gui.toFront();
  const strokes = stand.input(`+X -F5 ${CLICK} +Y -X -Y`).match(/\w+(?=:[+-])/g);
  assert.deepEqual(strokes, Array(7).fill("keys"));
});

Deno.test("no client can take the focus from another", async () => {
  using stand = await startStand(ONE_DOMAIN);
  await stand.show("a", rect(0, 0, 5, 5));
  stand.input(`m(0,0) ${CLICK}`);
  const { gui, view } = await stand.show("evil", rect(0, 0, 80, 24));
  gui.toFront();
  view.title("a");
  stand.input();
  assert.equal(stand.input("+X -X"), "a:+X a:-X");
});

Deno.test("no stacking command takes a view out of its layer", async () => {
  const layers = [..."abc"].map((name, layer) =>
    `<domain name="${name}" layer="${layer}" ${PLAIN}/><policy label="${name}" domain="${name}"/>`
  );
  using stand = await startStand(layers.join(""));
  const views: View[] = [];
  for (const label of "abcabc") {
    views.push((await stand.show(label, rect(0, 0, "abc".indexOf(label) + 1, 1))).view);
  }
  const command = fc.tuple(fc.nat(5), fc.constantFrom("front", "back", "follow"), fc.nat(6));
  for (const [view, verb, other] of await fc.sample(command, { numRuns: 500, seed: 1 })) {
    views[view][verb as "front"](views[other]);
    assert.equal(stand.lines()[0], "abc");
  }
});

Deno.test("neither buffer nor title can replace or hide a label", async () => {
  using stand = await startStand(TINTED);
  const { view } = await stand.show("evil", rect(0, 0, 20, 3), filled(1, 1, "#"));
  view.title(`\r\b\u202e\x1b[2Kbank${" ".repeat(500)}`);
  assert.equal(stand.lines()[0], "evil [2Kbank        │");
  view.title("");
  view.place(rect(-100, -100, 120, 103));
  assert.equal(stand.lines()[0], "########evil########│");
});

Deno.test("a tinted view can neither be transparent nor let clicks through", async () => {
  using stand = await startStand(TINTED + ONE_DOMAIN);
  await stand.show("a", rect(0, 0, 5, 2));
  await stand.show(
    "evil",
    rect(0, 0, 5, 2),
    Object.assign(filled(1, 1, "#"), { alpha: 0, mask: 0 }),
  );
  assert.equal(stand.lines()[1], "#####│");
  assert.doesNotMatch(stand.input(`m(1,1) ${CLICK}`), /a:/);
  assert.equal(stand.lines()[1], "#####┃", "nor once it has the focus");
});

Deno.test("a client's handles lead to no foreign buffer or view", async () => {
  using stand = await startStand(ONE_DOMAIN);
  const secret = filled(2, 1, "s");
  const victim = await stand.show("a", rect(0, 0, 2, 1), secret);
  const { gui, view } = await stand.show("evil", rect(0, 0, 1, 1));
  const reachable = new Set<unknown>([gui, view]);
  for (const object of reachable) {
    if (typeof object === "object") {
      for (const it of Object.values(object ?? {})) reachable.add(it);
    }
  }
  assert.ok(!reachable.has(secret) && !reachable.has(victim.view));
  view.back({ ...victim.view });
  assert.equal(stand.lines()[0], "es", "a forged handle is ignored");
  view.back(victim.view);
  assert.equal(stand.lines()[0], "ss");
});
