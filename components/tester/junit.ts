import { writeXml } from "../../config/write_xml.ts";
import { element, type XmlNode } from "../../config/xml.ts";
import { plainText } from "../base/log/sgr.ts";
import type { TestResult } from "../base/testing/test_result.ts";

/** The results of one file, or of all scripts. */
export type Suite = Readonly<{ name: string; results: readonly TestResult[] }>;

/** Drops colours, and replaces what XML cannot hold. */
function legible(text: string): string {
  return plainText(text.toWellFormed())
    .replace(/[\0-\x08\x0b-\x1f\ufffe\uffff]/g, "\ufffd");
}

function totalsOf(results: readonly TestResult[]): Record<string, string | number> {
  const count = (wanted: string): number => results.filter((r) => r.outcome === wanted).length;
  const time = (results.reduce((sum, { ms }) => sum + ms, 0) / 1000).toFixed(3);
  return { tests: results.length, failures: count("failed"), skipped: count("skipped"), time };
}

function caseOf(suite: string, { name, outcome, ms, cause, detail }: TestResult): XmlNode {
  const attrs = { name: legible(name), classname: legible(suite), time: (ms / 1000).toFixed(3) };
  if (outcome === "ok") return element("testcase", attrs);
  return element("testcase", attrs, [
    outcome === "skipped"
      ? element("skipped")
      : element("failure", { message: legible(cause) }, legible(detail ?? cause)),
  ]);
}

/** Returns a report in the JUnit format that CI servers read. */
export function junitReport(suites: readonly Suite[]): string {
  const all = suites.flatMap(({ results }) => results);
  const root = element(
    "testsuites",
    { name: "nitwm", ...totalsOf(all) },
    suites.map(({ name, results }) =>
      element(
        "testsuite",
        { name: legible(name), ...totalsOf(results) },
        results.map((result) => caseOf(name, result)),
      )
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${writeXml(root)}`;
}
