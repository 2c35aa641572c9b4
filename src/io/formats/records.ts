// Records, rows and objects of columns as tables.
import { AkmeError, isList, quote } from "../../errors.js";
import type { Format } from "../kinds.js";
import { SAMPLE_ROWS, cellText } from "./cells.js";
import type { CellTable } from "./cells.js";
import { MAX_FIELDS, eachField, fieldAt } from "./fields.js";
import type { Fields } from "./fields.js";

/** The columns are those of the `first` records. `rest` gives any others. */
export function ofRecords(
  format: Format,
  first: readonly unknown[],
  rest?: AsyncIterable<readonly unknown[]>,
): CellTable {
  const lists = isList(first[0]);
  let count = 0;
  function check(row: unknown): void {
    count++;
    if (typeof row === "object" && row !== null && isList(row) === lists) return;
    throw new AkmeError(
      "unreadable-value",
      `Record ${count} is ${quote(row)}, not ${lists ? "a list like the first" : "an object"}.`,
    );
  }
  const seen = new Set<string>();
  function notice(name: string): void {
    if (seen.add(name).size > MAX_FIELDS)
      throw new AkmeError(
        "limit-exceeded",
        `By record ${count} there are more fields than the limit of ${MAX_FIELDS}.`,
      );
  }
  for (const row of first) {
    check(row);
    eachField(row as Fields, notice);
  }
  const paths = [...seen];
  return {
    format,
    names: !lists ? [...paths] : paths.length === 2 ? ["x", "y"] : paths.map((_, i) => String(i + 1)),
    hasHeader: !lists,
    sample: first.slice(0, SAMPLE_ROWS).map((row) => paths.map((path) => cellText(fieldAt(row, path)))),
    expect: rest && ((name) => paths.push(name) - 1),
    async *batches(columns) {
      const batchOf = (rows: readonly unknown[]) => ({
        rowCount: rows.length,
        columns: columns.map((column) => (row: number) => fieldAt(rows[row], paths[column])),
      });
      yield batchOf(first);
      for await (const rows of rest ?? []) {
        rows.forEach(check);
        yield batchOf(rows);
      }
    },
  };
}

export function ofColumns(format: Format, object: object): CellTable {
  const columns = Object.entries(object).filter(([, value]) => isList(value)) as [
    string,
    ArrayLike<unknown>,
  ][];
  const [firstName, { length }] = columns[0];
  const odd = columns.find(([, values]) => values.length !== length);
  if (odd) {
    throw new AkmeError(
      "length-mismatch",
      `Column ${quote(firstName)} has ${length} values but ${quote(odd[0])} has ${odd[1].length}.`,
    );
  }
  const cells = columns.map(
    ([, values]) =>
      (row: number) =>
        values[row],
  );
  return {
    format,
    names: columns.map(([name]) => name),
    hasHeader: true,
    sample: Array.from({ length: Math.min(length, SAMPLE_ROWS) }, (_, row) =>
      cells.map((at) => cellText(at(row))),
    ),
    batches: (wanted) => [{ rowCount: length, columns: wanted.map((column) => cells[column]) }],
  };
}
