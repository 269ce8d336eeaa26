/** What the panel can show, as styled text with the command that a click runs. */
import type { XmlNode } from "../../config/xml.ts";
import { cleanText } from "../../terminal/cells/text.ts";
import { cutToWidth } from "../../terminal/cells/width.ts";
import type { Switches } from "../base/reports/desktop.ts";
import type { Overview, OverviewScreen } from "../base/reports/overview.ts";
import type { ListedWindow } from "../base/reports/window_stack.ts";
import { badge, bold, type Theme } from "../base/theme.ts";
import type { Span } from "../base/widgets/spans.ts";

export const ITEMS = ["session", "screens", "title", "badges", "hints", "clock", "text"] as const;

export interface Piece {
  readonly spans: readonly Span[];
  readonly command?: readonly string[];
}

export interface Hints {
  /** They are of use right now, so they go before the title. */
  readonly urgent: boolean;
  readonly command?: readonly string[];
  /** Returns as many as fit in so many cells. */
  fit(room: number): Span[];
}

/** All that one monitor's panel is made from. */
export interface Facts {
  readonly theme: Theme;
  readonly display: string;
  readonly session?: string;
  readonly overview: Overview;
  readonly windows: readonly ListedWindow[];
  readonly switches: Switches;
  /** A passing message, which takes the title's place. */
  readonly message?: readonly Span[];
  readonly hints: Hints;
  /** The time in a format; nothing in a script. */
  time(format: string | undefined): string | undefined;
}

const LONGEST_NAME = 20;

/** Returns the screen that a monitor shows. */
export function screenOn({ screens }: Overview, display: string): OverviewScreen | undefined {
  return screens.find((screen) => screen.display === display) ??
    screens.find((screen) => screen.display !== undefined);
}

function name(text: string, { glyphs }: Theme): string {
  return cutToWidth(cleanText(text), LONGEST_NAME, glyphs.ellipsis);
}

/** The screens in use. When `brief`, only the current one has its title. */
function screens({ theme, overview, windows, display }: Facts, brief: boolean): Piece[] {
  const current = screenOn(overview, display);
  const listed = new Map(windows.map((window) => [window.id, window]));
  const onScreens = Map.groupBy(overview.windows, ({ screen }) => screen);
  return overview.screens.flatMap((screen): Piece[] => {
    const there = onScreens.get(screen.name)?.map(({ id }) => listed.get(id)) ?? [];
    const here = screen === current;
    if (!here && !there.length && !screen.title) return [];
    const number = screen.name.replace(/^screen_(?=\d+$)/, "");
    const text = name(
      screen.title && (here || !brief) ? `${number} ${screen.title}` : number,
      theme,
    );
    const mark: Span = there.some((window) => window?.bell)
      ? ["!", bold(theme.warning)]
      : !screen.display && there.some((window) => window?.activity)
      ? [theme.glyphs.dot, theme.accent]
      : [here ? "" : " "];
    const spans: Span[] = here ? [[`[${text}]`, bold(theme.accent)], mark] : [[` ${text}`], mark];
    return [{ spans, command: ["action", "screen", screen.name] }];
  });
}

function title({ theme, overview, windows, display, message }: Facts): Piece[] {
  if (message) return [{ spans: message }];
  const screen = screenOn(overview, display)?.name;
  const id = (overview.display ?? display) === display
    ? overview.focus
    : overview.history.find((id) =>
      overview.windows.some((window) => window.id === id && window.screen === screen)
    );
  const window = windows.find((window) => window.id === id);
  if (!window) return [];
  const own = window.title ? ` ${cleanText(window.title, 1024)}` : "";
  return [{
    spans: [[cleanText(window.label, 1024)], [own, theme.muted]],
    command: ["pick-window"],
  }];
}

function badges({ theme, switches: { lock, sync, xray } }: Facts): Piece[] {
  const on = [[lock, "LOCK", "lock"], [sync, "SYNC", "sync"], [xray, "X-RAY", "xray"]] as const;
  return on.filter(([is]) => is).map(([, word, command], i) => ({
    spans: [[i ? " " : ""], [` ${word} `, badge(lock && !i ? theme.error : theme.warning)]],
    command: [command, "off"],
  }));
}

/** Returns the pieces of any item but the hints, which depend on the room that the rest leaves. */
export function piecesOf(item: XmlNode, facts: Facts, brief: boolean): Piece[] {
  const { theme, session } = facts;
  const plain = (text: string | undefined): Piece[] => text ? [{ spans: [[cleanText(text)]] }] : [];
  switch (item.type) {
    case "session":
      if (session === undefined) return [];
      return [{
        spans: [[` ${name(session, theme)} `, badge(theme.accent)]],
        command: ["pick-session"],
      }];
    case "screens":
      return screens(facts, brief);
    case "title":
      return title(facts);
    case "badges":
      return badges(facts);
    case "clock":
      return plain(facts.time(item.attrs.format));
    case "text":
      return plain(item.text.trim());
    default:
      return [];
  }
}
