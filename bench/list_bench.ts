/** Times a list's search among 50,000 entries, for each key of a query. Run with `deno bench`. */
import { Matcher } from "../components/base/widgets/fuzzy.ts";
import { List } from "../components/base/widgets/list.ts";

const ITEMS = Array.from(
  { length: 50_000 },
  (_, i) => ({ text: `src/part_${i % 97}/file_${i}.ts` }),
);
const QUERY = "file4321";

Deno.bench("the first key in a list of 50,000", () => {
  new List(ITEMS).filter(QUERY[0], new Matcher());
});

Deno.bench(`the ${QUERY.length - 1} keys after it`, (timer) => {
  const [list, matcher] = [new List(ITEMS), new Matcher()];
  list.filter(QUERY[0], matcher);
  timer.start();
  for (let typed = 2; typed <= QUERY.length; typed++) list.filter(QUERY.slice(0, typed), matcher);
  timer.end();
});
