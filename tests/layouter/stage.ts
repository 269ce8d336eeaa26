/** The layouter under the real init, with the test playing wm, the decorator and the disk. */
import { parseXml } from "../../config/read_xml.ts";
import { writeXml } from "../../config/write_xml.ts";
import { childrenOf, type XmlNode } from "../../config/xml.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { NO_MARGINS, type Size } from "../../components/base/geometry.ts";
import { xmlReport } from "../../components/base/report.ts";
import { OVERVIEW, type OverviewWindow } from "../../components/base/reports/overview.ts";
import {
  DECORATOR_MARGINS,
  type DecoratorMargins,
  type FramePart,
  HOVER,
  type ListedWindow,
  RESIZE_REQUEST,
  WINDOW_LAYOUT,
  WINDOW_LIST,
} from "../../components/base/reports/window_stack.ts";
import type { Display, GuiArgs, GuiSession } from "../../components/base/sessions/gui.ts";
import type { Placement } from "../../components/base/sessions/layout.ts";
import type { Content, RomArgs } from "../../components/base/sessions/rom.ts";
import { startBench } from "../support/bench_env.ts";
import { eventually } from "../support/script.ts";

const RULES = xmlReport("rules");
const FRAME = { top: 1, bottom: 1, left: 1, right: 1 };

/** Three screens and the built-in last rule. */
export const AUTOMATIC = `<screen name="screen_1"/> <screen name="screen_2"/>
  <screen name="screen_3"/> <assign label_prefix="" place="tile"/>`;

export interface StageOptions {
  /** The inside of `<rules>`. */
  readonly rules?: string;
  /** More of the layouter's config. */
  readonly config?: string;
  readonly size?: Size;
  readonly margins?: DecoratorMargins;
  /** What the rules file holds at the start. */
  readonly file?: string;
}

/** A client. Unless it is `stubborn`, it takes any size that it is asked for at once. */
type Client = Partial<ListedWindow> & { readonly stubborn?: boolean };
type Cell = readonly [x: number, y: number];

export async function startStage(options: StageOptions = {}) {
  let gui: GuiArgs = {};
  let displays: Display[] = [{ name: "one", x: 0, y: 0, width: 80, height: 24, ...options.size }];
  let windows: (ListedWindow & Client)[] = [];
  let lastId = 0;
  let served = 0;
  let file: Content | undefined;
  let reader: RomArgs = {};
  const writes: string[] = [];
  const keptAside: string[] = [];
  const closable = <T>(session: T) => ({ [Symbol.dispose]() {}, ...session });
  const store = (text: string): void => {
    file = { bytes: new TextEncoder().encode(text), xml: () => parseXml(text, "rules.xml") };
    reader.onChange?.();
  };
  if (options.file !== undefined) store(options.file);

  const starts = (rules = AUTOMATIC, version = 0) => `
    <start name="wm"> <provides> <service name="Gui"/> </provides> </start>
    <start name="user"> <binary name="peer"/> </start>
    <start name="layouter">
      <provides> <service name="Layout"/> </provides>
      <config generation="${version}"> <rules>${rules}</rules> ${options.config ?? ""} </config>
    </start>`;
  const bench = await startBench(starts(options.rules), {
    wm: (env) =>
      env.provide("Gui", (args) => {
        gui = args;
        return {
          [Symbol.dispose]() {},
          get mode() {
            return { displays };
          },
        } as unknown as GuiSession;
      }),
  }, (service, request) => {
    if (request.label === "layouter -> damaged_rules") {
      return closable({
        submit: ({ bytes }: Content) => keptAside.push(new TextDecoder().decode(bytes)),
      });
    }
    if (request.label !== "layouter -> rules") return;
    if (service === "ROM") {
      reader = request as RomArgs;
      return closable({ read: () => file });
    }
    return closable({
      submit: (content: Content) => content.stored || writes.push(writeXml(content.xml())),
    });
  });
  await bench.setRom(DECORATOR_MARGINS, options.margins ?? FRAME);
  const layout = await bench.env("user").open("Layout", {});

  const requests = () => bench.reported("layouter/resize_request", RESIZE_REQUEST);
  const settle = async (): Promise<void> => {
    await bench.settled();
    const reports = requests();
    if (reports.length === served) return;
    served = reports.length;
    windows = windows.map((window) => {
      const size = reports.at(-1)!.find(({ id }) => id === window.id);
      return size?.width && !window.stubborn ? { ...window, ...size } : window;
    });
    await bench.setRom(WINDOW_LIST, windows);
    await settle();
  };
  const list = async (next: typeof windows): Promise<void> => {
    await bench.setRom(WINDOW_LIST, windows = next);
    await settle();
  };
  const input = (event: InputEvent): Promise<void> => {
    gui.onInput!(event);
    return settle();
  };

  const stage = {
    bench,
    layout,
    /** What the layouter has sent to the disk, oldest first. */
    writes,
    keptAside,
    requests,
    settle,
    id: (label: string) => windows.find((window) => window.label === label)!.id,
    async open(label: string, placement: Placement = {}, client: Client = { anySize: true }) {
      layout.place(label, placement);
      await stage.appear(label, client);
    },
    /** Lists a window that nobody has announced. */
    appear(label: string, client: Client = { anySize: true }) {
      const window = { id: ++lastId, label, title: "", width: 80, height: 24, resizeable: true };
      return list([...windows, { ...window, ...client }]);
    },
    async openAll(...labels: string[]) {
      for (const label of labels) await stage.open(label);
    },
    close: (label: string) => list(windows.filter((window) => window.label !== label)),
    change: (label: string, client: Client) =>
      list(windows.map((window) => window.label === label ? { ...window, ...client } : window)),
    async act(...actions: string[]) {
      for (const [action, target] of actions.map((words) => words.split(" "))) {
        layout.act(action, target);
        await settle();
      }
    },
    focus(label: string) {
      layout.focus(stage.id(label));
      return settle();
    },
    /** Sets the monitors, which lie side by side and are called one, two and three. */
    monitors(...sizes: Size[]) {
      let right = 0;
      displays = sizes.map((size, index) => {
        right += size.width;
        return { name: ["one", "two", "three"][index], x: right - size.width, y: 0, ...size };
      });
      gui.onMode!();
      return settle();
    },
    input,
    async point([x, y]: Cell, label?: string, part?: FramePart) {
      await input({ type: "motion", x, y, mods: 0 });
      await bench.setRom(HOVER, label === undefined ? undefined : { id: stage.id(label), part });
    },
    button: (type: "press" | "release") => input({ type, key: "BTN_LEFT", mods: 0 }),
    /** Presses on a part of a window, and moves without releasing. */
    async pull(label: string, part: FramePart | undefined, from: Cell, to: Cell) {
      await stage.point(from, label, part);
      await stage.button("press");
      await input({ type: "motion", x: to[0], y: to[1], mods: 0 });
    },
    async drag(label: string, part: FramePart | undefined, from: Cell, to: Cell) {
      await stage.pull(label, part, from, to);
      await stage.button("release");
    },
    /** Has the rules file hold `text`. */
    store(text: string) {
      store(text);
      return settle();
    },
    async configure(rules: string) {
      await bench.configure(starts(rules, 1));
      await settle();
    },
    async restart() {
      bench.env("layouter").guard(() => {
        throw new Error("restart");
      })();
      const before = gui;
      await eventually(() => gui !== before);
      await settle();
    },

    get overview() {
      return bench.report("layouter/overview", OVERVIEW);
    },
    get windowLayout() {
      return bench.report("layouter/window_layout", WINDOW_LAYOUT);
    },
    get rules(): XmlNode {
      return bench.report("layouter/rules", RULES);
    },
    /** The attributes of each `<assign>`. */
    get assigns() {
      return childrenOf(stage.rules, "assign").map(({ attrs }) => attrs);
    },
    get focused(): string | undefined {
      return windows.find(({ id }) => id === stage.overview.focus)?.label;
    },
    /** The labels of the visible windows, front first. */
    get stack(): string[] {
      return stage.overview.windows.filter(({ visible }) => visible).map(({ label }) => label);
    },
    /** The content rectangles of the visible windows, as `x,y,WxH`. */
    get rects(): Record<string, string> {
      return Object.fromEntries(
        stage.overview.windows.filter(({ visible }) => visible)
          .map(({ label, x, y, width, height }) => [label, `${x},${y},${width}x${height}`]),
      );
    },
    window: (label: string): OverviewWindow =>
      stage.overview.windows.find((window) => window.label === label)!,
    /** The size that the window was last asked for. */
    asked(label: string): string | undefined {
      const size = requests().flat().findLast(({ id }) => id === stage.id(label));
      return size && `${size.width}x${size.height}`;
    },
    [Symbol.dispose]: () => bench[Symbol.dispose](),
  };
  await settle();
  return stage;
}

export type Stage = Awaited<ReturnType<typeof startStage>>;

/** Returns the rectangle of each named target, found by tiling a frameless window into it. */
export async function targetRects(screen: string, size: Size): Promise<Record<string, string>> {
  const names = [...screen.matchAll(/name="(\w+)"/g)].map(([, name]) => name);
  const assigns = names.map((name) => `<assign label="${name}" target="${name}"/>`);
  using stage = await startStage({ rules: screen + assigns.join(""), size, margins: NO_MARGINS });
  await stage.openAll(...names);
  return stage.rects;
}
