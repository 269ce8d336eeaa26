import assert from "node:assert/strict";
import * as fc from "fast-check";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import { NO_MARGINS, type Size } from "../../components/base/geometry.ts";
import { AUTOMATIC, type Stage, startStage } from "./stage.ts";

const LABELS = [..."abcdef"];
const DIRECTED = ["focus", "move", "resize"].flatMap((verb) =>
  ["left", "right", "up", "down"].map((way) => `${verb}_${way}`)
);
const ACTIONS = [
  ...DIRECTED,
  "resize_left 30",
  "resize_down 9",
  "toggle_float",
  "toggle_fullscreen",
  "toggle_visible",
  "next_layout",
  "layout grid",
  "next_window",
  "last_window",
  "raise_window",
  "screen screen_1",
  "screen screen_2",
  "move_to_screen screen_1",
  "move_to_screen screen_2",
];
const WRITTEN = `<screen name="screen_1">
    <column name="left" weight="2" note="mine"/>
    <column><row name="top"/><row name="bottom" height="5"/><row/></column>
  </screen> <screen name="screen_2"/>
  <assign label="a" target="left"/> <assign label="b" target="top"/>
  <assign label="never" target="bottom"/>
  <assign label="c" target="left" xpos="any" ypos="any"/> <assign label_prefix="" place="tile"/>`;

const label = fc.constantFrom(...LABELS);
const cell = fc.tuple(fc.nat(85), fc.nat(26));
const length = (most: number) =>
  fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: most }));
const anyStep = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      open: label,
      how: fc.constantFrom(undefined, undefined, "right", "down", "float"),
    }),
  },
  { weight: 1, arbitrary: fc.record({ close: label }) },
  { weight: 1, arbitrary: fc.record({ focus: label }) },
  { weight: 6, arbitrary: fc.record({ act: fc.constantFrom(...ACTIONS) }) },
  {
    weight: 1,
    arbitrary: fc.record({ size: fc.record({ width: length(200), height: length(60) }) }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      drag: label,
      part: fc.constantFrom("title", "title", "left", "bottom_right"),
      from: cell,
      to: cell,
    }),
  },
);
type Step = typeof anyStep extends fc.Arbitrary<infer T> ? T : never;
const steps = fc.array(anyStep, { minLength: 10, maxLength: 50, size: "max" });
const RUNS = { seed: 1, numRuns: 60 };

/** Takes the steps, calls `check` after each, and returns the size of the screen. */
async function walk(stage: Stage, steps: Step[], check?: (size: Size) => void): Promise<Size> {
  let size = { width: 80, height: 24 };
  for (const step of steps) {
    if ("open" in step && !stage.window(step.open)) await stage.open(step.open, { how: step.how });
    if ("close" in step) await stage.close(step.close);
    if ("focus" in step && stage.window(step.focus)?.visible) await stage.focus(step.focus);
    if ("act" in step) await stage.act(step.act);
    if ("size" in step) await stage.monitors(size = step.size);
    if ("drag" in step && stage.window(step.drag)?.visible) {
      await stage.drag(step.drag, step.part, step.from, step.to);
    }
    assert.deepEqual(stage.bench.log.filter((line) => /Error/.test(line)), []);
    check?.(size);
  }
  return size;
}

function assertFocusInSight(stage: Stage): void {
  const visible = stage.overview.windows.filter(({ visible }) => visible);
  if (!visible.length) return assert.equal(stage.overview.focus, 0);
  const at = visible.findIndex(({ id }) => id === stage.overview.focus);
  assert.ok(at >= 0, "the focus is on a visible window");
  const covered = visible.slice(0, at).some(({ maximized, floating }) => maximized && !floating);
  assert.ok(!covered, "no maximized tile covers the focus");
}

function assertCovered(stage: Stage, { width, height }: Size): void {
  const tiles = stage.windowLayout.boundaries.flatMap((boundary) =>
    boundary.windows.filter(({ floating }) => !floating).map(({ maximized }) => ({
      ...boundary,
      maximized,
    }))
  );
  if (!tiles.length || tiles.some(({ maximized }) => maximized)) return;
  const counts = new Uint8Array(width * height);
  for (const tile of tiles) {
    assert.ok(
      tile.x >= 0 && tile.y >= 0 && tile.x + tile.width <= width && tile.y + tile.height <= height,
    );
    for (let y = tile.y; y < tile.y + tile.height; y++) {
      for (let x = tile.x; x < tile.x + tile.width; x++) counts[y * width + x]++;
    }
  }
  assert.ok(counts.every((count) => count === 1), "each cell is in exactly one tile");
}

Deno.test("tiles cover the screen with no gap or overlap, and the focus is in sight", async () => {
  await fc.assert(
    fc.asyncProperty(steps, fc.boolean(), async (steps, framed) => {
      using stage = await startStage(framed ? {} : { margins: NO_MARGINS });
      const { screens } = stage.overview;
      await walk(stage, steps, (size) => {
        assertCovered(stage, size);
        assertFocusInSight(stage);
        assert.ok(stage.overview.windows.every(({ screen }) => screen), "each window has a place");
      });
      assert.ok(stage.requests().flat().every(({ width, height }) => width > 0 && height > 0));
      for (const label of LABELS) await stage.close(label);
      assert.equal(stage.rules.children.flatMap(({ children }) => children).length, 0);
      assert.equal(stage.rules.children.length, screens.length + 1);
    }),
    RUNS,
  );
});

/** Returns what is hand-written, without the sizes and places that the user may since have changed. */
function skeleton(rules: XmlNode): string[] {
  const written = (node: XmlNode, ...types: string[]) =>
    childrenOf(node, ...types).filter(({ attrs }) => !attrs.auto);
  const tile = (node: XmlNode): string =>
    `${node.type} ${node.attrs.name} ${node.attrs.note} (${
      written(node, "column", "row").map(tile)
    })`;
  const assigns = written(rules, "assign").map(({ attrs }) => `assign ${attrs.label}`);
  return [...written(rules, "screen").map(tile), ...assigns].sort();
}

Deno.test("what a user wrote by hand is never dropped", async () => {
  await fc.assert(
    fc.asyncProperty(steps, async (steps) => {
      using stage = await startStage({ rules: WRITTEN });
      const written = skeleton(stage.rules);
      await walk(stage, steps, () => {
        assert.deepEqual(skeleton(stage.rules), written);
        assertFocusInSight(stage);
        assert.ok(stage.overview.windows.every(({ screen }) => screen), "each window has a place");
      });
    }),
    RUNS,
  );
});

Deno.test("saved rules give the same rectangles and stacking in any order of opening", async () => {
  const order = fc.shuffledSubarray(LABELS, { minLength: LABELS.length });
  await fc.assert(
    fc.asyncProperty(
      steps,
      order,
      fc.constantFrom(AUTOMATIC, WRITTEN),
      async (steps, order, rules) => {
        using first = await startStage({ rules });
        const size = await walk(first, steps);
        using second = await startStage({ rules, size, file: first.writes.at(-1) });
        await second.openAll(...order.filter(first.window));
        for (const screen of ["screen_1", "screen_2"]) {
          await Promise.all([first, second].map((stage) => stage.act(`screen ${screen}`)));
          assert.deepEqual([second.rects, second.stack], [first.rects, first.stack]);
        }
      },
    ),
    RUNS,
  );
});
