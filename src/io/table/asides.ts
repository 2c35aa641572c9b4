// Rows of a table that are not points. Each kind is counted, so that the user hears of it.
import { plural } from "../../errors.js";
import { say } from "../../message.js";
import type { Message } from "../../message.js";
import { keyOf } from "../columns/names.js";
import { tidy } from "../values/numbers.js";
import { isBlank } from "./table-shape.js";

/** ImageJ's Summarize appends rows with these labels, in this order. */
const SUMMARY = ["Mean", "SD", "Min", "Max"];
/** TrackMate, the most wordy, has three rows below its header. */
export const MOST_SUBHEADINGS = 3;

const TOTAL =
  /^(grand |sub-?)?(totals?|totaal|totale|sum|summe|gesamt|insgesamt)\W*((n|rows|records|count)?\W*\d.*)?$/i;
/** Every line with such a label holds one of these. */
const TOTAL_WORD = /tota|sum|gesamt/i;

/** Whether a value is a sum, but for rounding. assembly/table/split.ts leaves such rows to this file. */
function isSum(value: number, sum: number): boolean {
  return Math.abs(value - sum) <= 1e-3 * Math.abs(sum);
}

export class Asides {
  /** Of the coordinates so far. */
  sumX = 0;
  sumY = 0;
  /** The column that would label the rows of a summary, or -1. */
  readonly summaryColumn: number;
  private readonly counts = new Map<string, { count: number; first: number }>();
  private readonly names: readonly string[];
  private readonly columns: readonly number[];
  private nextSummary = 0;
  private lastSummaryLine = 0;

  /** `columns` hold the coordinates. */
  constructor(names: readonly string[], columns: readonly number[]) {
    this.names = names;
    this.columns = columns;
    this.summaryColumn = names[0] !== "" ? -1 : names[1] === "Label" ? 1 : 0;
  }

  /** Whether a row with readable coordinates is really a summary of the others. */
  takesSummary(row: readonly string[], line: number): boolean {
    if (this.summaryColumn < 0) return false;
    if (line !== this.lastSummaryLine + 1) this.nextSummary = 0;
    if (row[this.summaryColumn] !== SUMMARY[this.nextSummary]) return false;
    this.nextSummary = (this.nextSummary + 1) % SUMMARY.length;
    this.lastSummaryLine = line;
    return this.count("summary row", line);
  }

  /** Whether a row without coordinates is neither blank nor a total, going by the text of its line. */
  isSurelyData(line: string): boolean {
    return /\w/.test(line) && !TOTAL_WORD.test(line);
  }

  /** Whether a row that is no point is labelled as a total. */
  takesTotal(row: readonly string[], line: number): boolean {
    return TOTAL.test(tidy(row.find((field) => /\p{L}/u.test(field)) ?? "")) && this.count("total row", line);
  }

  /** Whether a row with readable coordinates is their total. Otherwise they are added to it. */
  takesSums(row: readonly string[], line: number, x: number, y: number): boolean {
    if (isSum(x, this.sumX) && isSum(y, this.sumY) && this.takesTotal(row, line)) return true;
    this.sumX += x;
    this.sumY += y;
    return false;
  }

  /** Whether a row that cannot be read is a heading or a remark. `position` counts rows from 0 below the header. */
  takesText(row: readonly string[], line: number, position: number): boolean {
    const fields = this.columns.map((column) => row[column] ?? "");
    if (this.names.every((name, i) => keyOf(row[i] ?? "") === keyOf(name)))
      return this.count("repeated header", line);
    if (this.takesTotal(row, line)) return true;
    const remark =
      /^#(\s|$|[a-z]{2})/.test(row[0]) ||
      (this.names.length > 1 && isBlank(row.slice(1)) && /\p{L}{3}.* /u.test(row[0].slice(0, 200)));
    if (remark) return this.count("remark", line);
    const wordy = fields.length === 2 && fields.every((field) => !/\d/.test(field));
    return (
      wordy &&
      position < MOST_SUBHEADINGS &&
      position === (this.counts.get("row of units")?.count ?? 0) &&
      this.count("row of units", line)
    );
  }

  /** `place` is what a row is numbered as: "line" or "row". */
  notes(place: string): Message[] {
    return [...this.counts].map(
      ([kind, { count, first }]) =>
        say`Passed over ${plural(count, "row")} from ${place} ${first} on, as a ${kind}.`,
    );
  }

  private count(kind: string, line: number): true {
    const entry = this.counts.get(kind) ?? { count: 0, first: line };
    this.counts.set(kind, { ...entry, count: entry.count + 1 });
    return true;
  }
}
