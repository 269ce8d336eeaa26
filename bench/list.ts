/** A list's search among 50,000 entries, key by key. */
import { Matcher } from "../components/base/widgets/fuzzy.ts";
import { List } from "../components/base/widgets/list.ts";
import { Table } from "./support/table.ts";
import { timesOf } from "./support/timing.ts";

const ITEMS = Array.from(
  { length: 50_000 },
  (_, i) => ({ text: `src/part_${i % 97}/file_${i}.ts` }),
);
const QUERY = "file4321";
const ROUNDS = 9;

const table = new Table("Filtering 50,000 entries");
for (let round = 0; round < ROUNDS; round++) {
  const [list, matcher] = [new List(ITEMS), new Matcher()];
  const type = (index: number): void => list.filter(QUERY.slice(0, index + 1), matcher);
  const [first, ...later] = await timesOf(QUERY.length, type);
  table.add("the first key", "ms", first);
  for (const time of later) table.add("a later key", "ms", time);
}
table.print();
