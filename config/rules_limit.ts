/** Bounds the layouter's rules, which it goes through on every change of the layout. */
import { Problem } from "./problem.ts";
import type { XmlNode } from "./xml.ts";

const MOST_WRITTEN_RULES = 2000;
/** Room for those of the config, and for the tiles and rules of as many windows as may open. */
export const MOST_SAVED_RULES = 8000;

/** Throws a `Problem` if the `<rules>` at or below `root` hold more than `most` elements. */
export function limitRules(root: XmlNode, most: number = MOST_WRITTEN_RULES): void {
  let count = 0;
  const visit = (node: XmlNode, inRules: boolean): void => {
    if (inRules && ++count > most) {
      throw new Problem(`there are more rules than the limit of ${most}, remove some`, node);
    }
    for (const child of node.children) visit(child, inRules || node.type === "rules");
  };
  visit(root, false);
}
