/** Figures by row and column, printed as Markdown so that they can go into the docs as they are. */
import { median } from "./timing.ts";

function rounded(value: number): string {
  return value.toFixed(value >= 100 || Number.isInteger(value) ? 0 : value >= 10 ? 1 : 2);
}

/** A cell that is given several figures shows their median. */
export class Table {
  readonly #rows = new Map<string, Map<string, number[]>>();

  constructor(private readonly title: string) {}

  /** Adds a figure. Rows and columns appear in the order of their first. */
  add(row: string, column: string, value: number): void {
    const cells = this.#rows.get(row) ?? new Map<string, number[]>();
    this.#rows.set(row, cells.set(column, [...cells.get(column) ?? [], value]));
  }

  print(): void {
    const columns = [...new Set(this.#rows.values().flatMap((cells) => cells.keys()))];
    const lines = [[this.title, ...columns]];
    for (const [row, cells] of this.#rows) {
      const figures = columns.map((column) => cells.get(column));
      lines.push([row, ...figures.map((values) => values ? rounded(median(values)) : "")]);
    }
    const widths = lines[0].map((_, x) => Math.max(3, ...lines.map((line) => line[x].length)));
    lines.splice(1, 0, widths.map((width, x) => "-".repeat(width - 1) + (x > 0 ? ":" : "-")));
    for (const line of lines) {
      const cells = line.map((cell, x) =>
        x > 0 ? cell.padStart(widths[x]) : cell.padEnd(widths[x])
      );
      console.log(`| ${cells.join(" | ")} |`);
    }
    console.log();
  }
}
