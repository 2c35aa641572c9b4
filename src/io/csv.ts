import { AkmeError, plural, quote } from "../errors.js";
import { Asides } from "./asides.js";
import { findColumn } from "./columns.js";
import { findCoordinates, inDegreeRange } from "./coordinates.js";
import { NumberReader, missingNumbers, missingTest, parsePoint } from "./numbers.js";
import { readRows } from "./records.js";
import { findShape, isBlank } from "./table-shape.js";
import type { Shape } from "./table-shape.js";
import type { ReadOptions, ReadSummary, Sink } from "./types.js";

/** The text of a table, whose start has been read ahead. */
export interface PeekedText {
  head: string;
  /** Whether `head` is all of it. */
  whole: boolean;
  all: AsyncIterable<string>;
}

export type Found = Omit<ReadSummary, "count" | "notes">;

export async function readCsv(
  text: PeekedText,
  options: ReadOptions,
  sink: Sink,
  notes: string[],
): Promise<Found> {
  const shape = findShape(text.head, text.whole, options, notes);
  try {
    return await readTable(text.all, shape, options, sink, notes);
  } catch (error) {
    // An interface can then offer the columns to choose from.
    throw error instanceof AkmeError ? Object.assign(error, { columnNames: shape.names }) : error;
  }
}

async function readTable(
  text: AsyncIterable<string>,
  shape: Shape,
  options: ReadOptions,
  sink: Sink,
  notes: string[],
): Promise<Found> {
  const { names, delimiter } = shape;
  const { columns, geographic, swapped } = findCoordinates(shape, options, notes);
  const [xColumn, yColumn = xColumn] = columns;
  const labelColumns = (options.columns ?? []).map((name) => findColumn(names, name));
  const labels = labelColumns.map(() => "");
  const numbers = new NumberReader(
    options,
    delimiter,
    geographic,
    shape.sample.flatMap((row) => columns.map((column) => row[column] ?? "")),
  );
  const isMissing = missingTest(options);
  const sentinels = missingNumbers(options.missing);
  sink.geographic = geographic;
  let skipped = 0;
  const asides = new Asides(names, columns);
  let [shortRows, firstShort] = [0, 0];

  /** Takes one row. Returns what is wrong with it, if anything. */
  function take(row: string[], line: number): string | undefined {
    if (row.length > names.length && !isBlank(row.slice(names.length))) {
      return `: there are ${row.length} fields where ${names.length} are expected. A value that holds ${quote(delimiter)} must be in quotes, with no space before the first.`;
    }
    let x: number | string;
    let y: number | string;
    if (columns.length === 2) {
      x = numbers.read(row[xColumn] ?? "");
      y = numbers.read(row[yColumn] ?? "");
    } else {
      const point = parsePoint(row[xColumn] ?? "");
      const fault = isMissing(row[xColumn] ?? "") ? NaN : "is not a point";
      [x, y] = !point ? [fault, fault] : swapped ? [point.second, point.first] : [point.first, point.second];
      if (point && (sentinels.includes(point.first) || sentinels.includes(point.second))) x = NaN;
    }
    if (typeof x === "string" || typeof y === "string") {
      const column = typeof x === "string" ? xColumn : yColumn;
      return `${place(column)}: ${quote(row[column])} ${typeof x === "string" ? x : y}.`;
    } else if (Number.isNaN(x) || Number.isNaN(y)) {
      if (!isBlank(row)) skipped++;
    } else if (geographic && !inDegreeRange(x, y)) {
      const [column, axis] = inDegreeRange(0, y) ? [xColumn, "longitude"] : [yColumn, "latitude"];
      return `${place(column)}: ${quote(row[column])} is no ${axis}. The columns may be swapped (--x, --y) or planar (--coordinates planar), or the value may mean missing (--missing).`;
    } else if (!asides.takesSummary(row, line)) {
      if (row.length < names.length && shortRows++ === 0) firstShort = line;
      for (let i = 0; i < labels.length; i++) labels[i] = row[labelColumns[i]] ?? "";
      sink.add(x, y, labels, line);
    }
    return undefined;
  }
  const place = (column: number) =>
    `, column ${column + 1}${shape.hasHeader ? ` (${quote(names[column])})` : ""}`;

  let toSkip = shape.skip;
  let position = 0;
  for await (const { rows, lineOf } of readRows(text, delimiter, options)) {
    for (let i = toSkip; i < rows.length; i++, position++) {
      const fault = take(rows[i], lineOf(i));
      if (fault && !asides.takesText(rows[i], lineOf(i), position))
        throw new AkmeError("unreadable-value", `Line ${lineOf(i)}${fault}`);
    }
    toSkip = Math.max(0, toSkip - rows.length);
  }
  notes.push(...asides.notes());
  if (shortRows > 0)
    notes.push(
      `Read ${plural(shortRows, "row")} with fewer fields than the header, first on line ${firstShort}.`,
    );
  return {
    format: "csv",
    geographic,
    coordinateColumns: columns.map((column) => names[column]),
    columnNames: names,
    skipped,
  };
}
