import { AkmeError, plural, quote } from "../../errors.js";
import { say } from "../../message.js";
import type { Message } from "../../message.js";
import { peek } from "../bytes.js";
import { findColumn, withColumnNames } from "../columns.js";
import { RowPoints, describeFault } from "../row-points.js";
import { readText } from "../text.js";
import type { Found, ReadOptions, Sink } from "../types.js";
import { Asides } from "./asides.js";
import { MAX_ROW_LENGTH, countLines, readRows } from "./records.js";
import { findShape, isBlank } from "./table-shape.js";
import type { Shape } from "./table-shape.js";

/** The layout is found from this much text, and from more if that holds only a few rows. */
const HEAD_LENGTH = 65536;

export async function readCsv(
  bytes: AsyncGenerator<Uint8Array>,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  const { head, ended, all } = await peek(readText(bytes, options.encoding, notes), (chunks) => {
    const text = chunks.join("");
    return text.length >= HEAD_LENGTH && (text.length > 2 * MAX_ROW_LENGTH || countLines(text) >= 10);
  });
  const text = head.join("");
  const long = text.split("\n").findIndex(({ length }) => length > MAX_ROW_LENGTH);
  if (long >= 0)
    throw new AkmeError(
      "limit-exceeded",
      `Line ${long + 1} is longer than the limit of ${MAX_ROW_LENGTH} characters.`,
    );
  const shape = findShape(text, ended, options, notes);
  return withColumnNames(shape.names, () => readTable(all, shape, options, sink, notes));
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
