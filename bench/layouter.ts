/** One layout pass, from an action to all that is reported of it. */
import { parseXml } from "../config/read_xml.ts";
import { settle, withWindows } from "../components/layouter/admission.ts";
import { Controller } from "../components/layouter/controller.ts";
import type { Desk } from "../components/layouter/desk.ts";
import { digest } from "../components/layouter/digest.ts";
import { overviewOf, SizeRequests, windowLayoutOf } from "../components/layouter/outputs.ts";
import { documentOf } from "../components/layouter/rules_file.ts";
import { readRules } from "../components/layouter/rules_xml.ts";
import { Table } from "./support/table.ts";
import { typical } from "./support/timing.ts";

const CONFIG = parseXml('<config><rules><screen/><assign place="tile"/></rules></config>', "bench");

function deskWith(count: number): Desk {
  const empty = {
    rules: readRules(CONFIG.children[0]),
    monitors: [{ name: "one", x: 0, y: 0, width: 400, height: 120 }],
    margins: { top: 1, bottom: 1, left: 1, right: 1 },
    windows: [],
    focus: 0,
    history: [],
  };
  const windows = Array.from({ length: count }, (_, index) => (
    { id: index + 1, label: `shell ${index + 1}`, title: "~", width: 80, height: 24 }
  ));
  return withWindows(settle(empty, CONFIG), CONFIG, windows, () => ({}));
}

const table = new Table("Layout pass, ms");
for (const count of [10, 100]) {
  for (const action of ["resize_left", "toggle_float", "next_layout"]) {
    const start = deskWith(count);
    const requests = new SizeRequests();
    const controller = new Controller({
      writtenScreens: () => [],
      followsPointer: () => false,
      close(): void {},
      repeatFocus(): void {},
    });
    const time = await typical(() => {
      const desk = settle(controller.act(start, action), CONFIG);
      JSON.stringify([requests.next(desk), windowLayoutOf(desk), overviewOf(desk, [])]);
      digest([documentOf(desk.rules, CONFIG)]);
    });
    table.add(action, `${count} windows`, time);
  }
}
table.print();
