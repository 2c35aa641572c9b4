import { AkmeError, plural, quote } from "../errors.js";
import { say } from "../message.js";
import type { Message } from "../message.js";
import { Asides } from "./asides.js";
import { findColumn, withColumnNames } from "./columns.js";
import { readRows } from "./records.js";
import { RowPoints, describeFault } from "./row-points.js";
import { findShape, isBlank } from "./table-shape.js";
import type { Shape } from "./table-shape.js";
import type { Found, ReadOptions, Sink } from "./types.js";

/** The text of a table, whose start has been read ahead. */
export interface PeekedText {
  head: string;
  /** Whether `head` is all of it. */
  whole: boolean;
  all: AsyncIterable<string>;
}

export async function readCsv(
  text: PeekedText,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  const shape = findShape(text.head, text.whole, options, notes);
  return withColumnNames(shape.names, () => readTable(text.all, shape, options, sink, notes));
}

async function readTable(
  text: AsyncIterable<string>,
  shape: Shape,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  const { names, delimiter } = shape;
  const points = new RowPoints(shape, options, notes);
  const { columns, geographic } = points;
  const [xColumn, yColumn = xColumn] = columns;
  const labelColumns = sink
    .columnsFor({ names, sample: shape.sample, taken: columns })
    .map((name) => findColumn(names, name));
  const labels = labelColumns.map(() => "");
  sink.geographic = geographic;
  let skipped = 0;
  const asides = new Asides(names, columns);
  let [shortRows, firstShort] = [0, 0];

  /** Takes one row. Returns what is wrong with it, if anything. */
  function take(row: string[], line: number): Message | undefined {
    if (row.length > names.length && !isBlank(row.slice(names.length))) {
      return say`: there are ${row.length} fields where ${names.length} are expected. A value that holds ${quote(delimiter)} must be in quotes, with no space before the first.`;
    }
    const fault = points.read(row[xColumn] ?? "", row[yColumn] ?? "");
    if (fault) return describeFault(shape, fault, row[fault.column]);
    if (points.missing) {
      if (!isBlank(row)) skipped++;
    } else if (!asides.takesSummary(row, line)) {
      if (row.length < names.length && shortRows++ === 0) firstShort = line;
      for (let i = 0; i < labels.length; i++) labels[i] = row[labelColumns[i]] ?? "";
      sink.add(points.x, points.y, labels, line);
    }
    return undefined;
  }

  let toSkip = shape.skip;
  let position = 0;
  for await (const { rows, lineOf } of readRows(text, delimiter, options)) {
    for (let i = toSkip; i < rows.length; i++, position++) {
      const fault = take(rows[i], lineOf(i));
      if (fault && !asides.takesText(rows[i], lineOf(i), position))
        throw new AkmeError("unreadable-value", say`Line ${lineOf(i)}${fault}`);
    }
    toSkip = Math.max(0, toSkip - rows.length);
  }
  notes.push(...asides.notes());
  if (shortRows > 0)
    notes.push(
      say`Read ${plural(shortRows, "row")} with fewer fields than the header, first on line ${firstShort}.`,
    );
  return {
    format: "csv",
    geographic,
    coordinateColumns: columns.map((column) => names[column]),
    columnNames: names,
    skipped,
  };
}
