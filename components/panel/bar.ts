/** Fits the panel's items into one row. */
import { childOf, childrenOf, element, type XmlNode } from "../../config/xml.ts";
import { cutSpans, spansWidth } from "../base/widgets/spans.ts";
import { type Facts, ITEMS, type Piece, piecesOf } from "./items.ts";

const DEFAULTS = { left: ["session", "screens", "title"], right: ["badges", "hints"] };
const GAP = 2;
/** What gives way on a narrow screen, in this order. */
const DISPENSABLE = ["text", "clock", "session"];
/** The title keeps this many cells before idle hints get any. */
const LEAST_TITLE = 12;

/** On a narrower screen a box would cover much of a window, so a mere notice is cut instead. */
const ROOM_FOR_BOX = 60;

export type Placed = Piece & Readonly<{ x: number }>;

interface Slot {
  readonly node: XmlNode;
  readonly side: "left" | "right";
  pieces: Piece[];
}

/** Returns the items that the config puts on one side. */
function itemsOf(config: XmlNode, side: "left" | "right"): XmlNode[] {
  const given = childOf(config, side);
  return given ? childrenOf(given, ...ITEMS) : DEFAULTS[side].map((type) => element(type));
}

function widthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { spans }) => sum + spansWidth(spans), 0);
}

/** Returns where each piece goes, and whether the passing message is told. A warning is never cut. */
export function layOutBar(
  config: XmlNode,
  facts: Facts,
  { width, warning }: Readonly<{ width: number; warning: boolean }>,
): Readonly<{ placed: Placed[]; holdsMessage: boolean }> {
  const slots = (["left", "right"] as const).flatMap((side) =>
    itemsOf(config, side).map((node): Slot => ({ node, side, pieces: [] }))
  );
  const slotsOf = (type: string): Slot[] => slots.filter(({ node }) => node.type === type);
  const [title, hints] = [slotsOf("title").at(0), slotsOf("hints").at(0)];
  const spare = (): number =>
    slots.reduce((left, { pieces }) => left - (pieces.length && widthOf(pieces) + GAP), width);
  const fill = (brief: boolean): void => {
    for (const slot of slots) {
      if (slot.node.type !== "title") slot.pieces = piecesOf(slot.node, facts, brief);
    }
  };
  fill(false);
  if (spare() < LEAST_TITLE) fill(true);
  for (const slot of DISPENSABLE.flatMap(slotsOf)) if (spare() < 0) slot.pieces = [];
  // Of more screens than fit, the current one must stay.
  for (const { pieces } of slotsOf("screens")) {
    while (spare() < 0 && pieces.length > 1) {
      pieces.splice(pieces[0].spans[0][0].startsWith("[") ? -1 : 0, 1);
    }
  }

  const whole = title && piecesOf(title.node, facts, false).at(0);
  const wanted = whole ? widthOf([whole]) + GAP : 0;
  const holdsMessage = !!whole && !!facts.message && wanted <= spare();
  if (facts.message && !holdsMessage) {
    const excess = spansWidth(facts.message) - width;
    if (excess > 0 && (warning || width >= ROOM_FOR_BOX)) {
      return layOutBar(config, { ...facts, message: undefined }, { width, warning });
    }
    const spans = cutSpans(facts.message, width, facts.theme.glyphs.ellipsis);
    return { placed: [{ spans, x: excess < 0 ? 1 : 0 }], holdsMessage: true };
  }
  const kept = holdsMessage ? wanted : facts.hints.urgent ? 0 : Math.min(wanted, LEAST_TITLE);
  const spans = hints && facts.hints.fit(spare() - kept - GAP);
  if (spans?.length) hints!.pieces = [{ spans, command: facts.hints.command }];
  if (whole && spare() >= Math.min(wanted, LEAST_TITLE)) {
    title.pieces = [{
      ...whole,
      spans: cutSpans(whole.spans, spare() - GAP, facts.theme.glyphs.ellipsis),
    }];
  }

  const placed: Placed[] = [];
  // A badge reaches the edge of the screen, and plain text keeps a cell away from it.
  let x = slots.find(({ pieces }) => pieces.length)?.node.type === "session" || spare() < -1
    ? 0
    : 1;
  let gap = Math.max(0, spare() + 1 - x);
  for (const { side, pieces } of slots.filter(({ pieces }) => pieces.length)) {
    if (side === "right") [x, gap] = [x + gap, 0];
    for (const piece of pieces) {
      placed.push({ ...piece, x });
      x += spansWidth(piece.spans);
    }
    x += GAP;
  }
  return { placed, holdsMessage };
}
