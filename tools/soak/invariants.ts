/** What must hold of a desktop, whatever was done to it. */
import assert from "node:assert/strict";
import { intersect, isEmpty } from "../../components/base/geometry.ts";
import { KEY_PATH } from "../../components/base/reports/keys.ts";
import { KEYSTATE } from "../../components/base/reports/nitpicker.ts";
import { OVERVIEW } from "../../components/base/reports/overview.ts";
import { WINDOW_LIST } from "../../components/base/reports/window_stack.ts";
import type { Desktop } from "../../components/core/desktop.ts";

/** Throws unless wm, the layouter and the commands agree on the windows. The desktop has settled. */
export function assertSound({ reports, windows }: Desktop): void {
  const listed = reports.value(WINDOW_LIST).map(({ label }) => label).sort();
  const overview = reports.value(OVERVIEW);
  assert.equal(new Set(listed).size, listed.length, "two windows have one label");
  assert.deepEqual(overview.windows.map(({ label }) => label).sort(), listed);
  assert.deepEqual(windows.all().map(({ label }) => label).sort(), listed);
  const visible = overview.windows.filter(({ visible }) => visible);
  assert.ok(
    overview.focus === 0 || visible.some(({ id }) => id === overview.focus),
    "the focused window is out of sight",
  );
  const tiles = visible.filter(({ floating, maximized }) => !floating && !maximized);
  for (const [index, a] of tiles.entries()) {
    // A tile too small for its frame has no content of its own to keep apart.
    const overlapping = tiles.slice(0, index).find((b) =>
      Math.min(a.width, a.height, b.width, b.height) > 1 && !isEmpty(intersect(a, b))
    );
    assert.ok(!overlapping, `tiles overlap: ${JSON.stringify([a, overlapping])}`);
  }
}

/** Throws if a key, a button or a key sequence is still down. */
export function assertReleased({ reports }: Desktop): void {
  assert.deepEqual(reports.value(KEYSTATE), [], "a key is stuck");
  assert.equal(reports.value(KEY_PATH), undefined, "a key sequence is stuck");
}
