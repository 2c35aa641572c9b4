// Tables whose cells have types, such as an array of records.
import { AkmeError } from "../../errors.js";
import { say } from "../../message.js";
import type { Message } from "../../message.js";
import { findColumn, withColumnNames } from "../columns.js";
import { RowPoints, describeFault } from "../row-points.js";
import type { Found, ReadOptions, Sink } from "../types.js";

export interface CellTable {
  readonly names: string[];
  readonly hasHeader: boolean;
  readonly rowCount: number;
  /** A column's values by row. */
  column(index: number): (row: number) => unknown;
}

const SAMPLE_ROWS = 1000;

/** A cell as a CSV file would hold it. A `Date` is written in UTC. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "object") return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString();
  try {
    return JSON.stringify(value);
  } catch {
    // It is circular, or holds a BigInt.
    return String(value);
  }
}

export function readCells(
  table: CellTable,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  const { names, hasHeader, rowCount } = table;
  const columns = names.map((_, index) => table.column(index));
  const sample = Array.from({ length: Math.min(rowCount, SAMPLE_ROWS) }, (_, row) =>
    columns.map((cellAt) => cellText(cellAt(row))),
  );
  const shape = { delimiter: ",", skip: 0, titles: 0, names, hasHeader, sample };
  return withColumnNames(names, () => {
    const points = new RowPoints(shape, options, notes);
    const [xAt, yAt = xAt] = points.columns.map((index) => columns[index]);
    const labelColumns = sink
      .columnsFor({ names, sample, taken: points.columns })
      .map((name) => columns[findColumn(names, name)]);
    const labels = labelColumns.map(() => "");
    const field = (value: unknown) => (typeof value === "number" ? value : cellText(value));
    let skipped = 0;
    sink.format = "records";
    sink.geographic = points.geographic;
    for (let row = 0; row < rowCount; row++) {
      const fault = points.read(field(xAt(row)), field(yAt(row)));
      if (fault) {
        const problem = describeFault(shape, fault, columns[fault.column](row));
        throw new AkmeError("unreadable-value", say`Record ${row + 1}${problem}`);
      }
      if (points.missing) {
        skipped++;
        continue;
      }
      for (let i = 0; i < labels.length; i++) labels[i] = cellText(labelColumns[i](row));
      sink.add(points.x, points.y, labels, row + 1);
    }
    return {
      format: "records",
      geographic: points.geographic,
      coordinateColumns: points.columns.map((index) => names[index]),
      columnNames: names,
      skipped,
    };
  });
}
