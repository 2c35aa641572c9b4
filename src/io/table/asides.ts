// Rows of a table that are not points. Each kind is counted, so that the user hears of it.
import { plural } from "../../errors.js";
import { say } from "../../message.js";
import type { Message } from "../../message.js";
import { keyOf } from "../columns.js";
import { isBlank } from "./table-shape.js";

/** ImageJ's Summarize appends rows with these labels, in this order. */
const SUMMARY = ["Mean", "SD", "Min", "Max"];
/** TrackMate, the most wordy, has three rows below its header. */
const MOST_SUBHEADINGS = 3;

export class Asides {
  private readonly counts = new Map<string, { count: number; first: number }>();
  private readonly names: readonly string[];
  private readonly columns: readonly number[];
  private readonly summaryColumn: number;
  private nextSummary = 0;

  /** `columns` hold the coordinates. */
  constructor(names: readonly string[], columns: readonly number[]) {
    this.names = names;
    this.columns = columns;
    this.summaryColumn = names[0] !== "" ? -1 : names[1] === "Label" ? 1 : 0;
  }

  /** Whether a row with readable coordinates is really a summary of the others. */
  takesSummary(row: readonly string[], line: number): boolean {
    if (this.summaryColumn < 0) return false;
    const found = row[this.summaryColumn] === SUMMARY[this.nextSummary];
    this.nextSummary = found ? (this.nextSummary + 1) % SUMMARY.length : 0;
    return found && this.count("summary row", line);
  }

  /** Whether a row that cannot be read is a heading or a remark. `position` counts rows from 0 below the header. */
  takesText(row: readonly string[], line: number, position: number): boolean {
    const fields = this.columns.map((column) => row[column] ?? "");
    if (this.names.every((name, i) => keyOf(row[i] ?? "") === keyOf(name)))
      return this.count("repeated header", line);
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

  notes(): Message[] {
    return [...this.counts].map(
      ([kind, { count, first }]) =>
        say`Passed over ${plural(count, "row")} from line ${first} on, as a ${kind}.`,
    );
  }

  private count(kind: string, line: number): true {
    const entry = this.counts.get(kind) ?? { count: 0, first: line };
    this.counts.set(kind, { ...entry, count: entry.count + 1 });
    return true;
  }
}
