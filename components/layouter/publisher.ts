import type { Env } from "../base/env.ts";
import type { Rect } from "../base/geometry.ts";
import { openReport, type Reporter } from "../base/report.ts";
import { OVERVIEW } from "../base/reports/overview.ts";
import { RESIZE_REQUEST, WINDOW_FOCUS, WINDOW_LAYOUT } from "../base/reports/window_stack.ts";
import type { Desk } from "./desk.ts";
import { type Highlight, overviewOf, SizeRequests, windowLayoutOf } from "./outputs.ts";

/** What is shown beside the desk itself. */
export interface Extras {
  readonly highlight?: Highlight;
  readonly preview?: Rect;
  readonly writtenScreens: readonly string[];
}

/** The layouter's reports, each published only when it has changed. */
export interface Publisher {
  publish(desk: Desk, extras: Extras): void;
  /** Has the next `publish` ask the window's client to close. */
  close(id: number): void;
  /** Has the next `publish` report the focus, changed or not. */
  repeatFocus(): void;
}

function onChange<T>(reporter: Reporter<T>): (value: T) => void {
  let last: string | undefined;
  return (value) => {
    const text = JSON.stringify(value);
    if (text !== last) reporter.publish(value);
    last = text;
  };
}

/** Opens the reports that wm, the decorator and the panel read. */
export async function openPublisher(env: Env): Promise<Publisher> {
  const [layout, overview, focus, resize] = await Promise.all([
    openReport(env, WINDOW_LAYOUT).then(onChange),
    openReport(env, OVERVIEW).then(onChange),
    openReport(env, WINDOW_FOCUS),
    openReport(env, RESIZE_REQUEST),
  ]);
  const requests = new SizeRequests();
  let focused: number | undefined;
  return {
    publish(desk: Desk, { highlight, preview, writtenScreens }: Extras): void {
      const sizes = requests.next(desk);
      if (sizes) resize.publish(sizes);
      layout(windowLayoutOf(desk, highlight, preview));
      overview(overviewOf(desk, writtenScreens));
      if (desk.focus !== focused) focus.publish(focused = desk.focus);
    },
    close: (id) => requests.close(id),
    repeatFocus: () => void (focused = undefined),
  };
}
