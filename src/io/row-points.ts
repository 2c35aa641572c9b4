// From the fields of a table's row to a point.
import { quote } from "../errors.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { findCoordinates, inDegreeRange } from "./coordinates.js";
import { NumberReader, missingNumbers, missingTest, parsePoint } from "./numbers.js";
import type { Shape } from "./table/table-shape.js";
import type { ReadOptions } from "./types.js";

/** What is wrong with a field. `problem` continues a sentence that starts with its value. */
export interface Fault {
  readonly column: number;
  readonly problem: Message;
}

/** Finds a table's coordinate columns, and reads them a row at a time. */
export class RowPoints {
  /** x and y, or one column of whole points. */
  readonly columns: number[];
  readonly geographic: boolean;
  /** The numbers that mean missing. */
  readonly sentinels: number[];
  /** The last point read. A missing coordinate is NaN. */
  x = NaN;
  y = NaN;
  private readonly swapped: boolean;
  private readonly numbers: NumberReader;
  private readonly isMissing: (field: string) => boolean;

  constructor(shape: Shape, options: ReadOptions, notes: Message[]) {
    const { columns, geographic, swapped = false } = findCoordinates(shape, options, notes);
    const sample = shape.sample.flatMap((row) => columns.map((column) => row[column] ?? ""));
    this.columns = columns;
    this.geographic = geographic;
    this.swapped = swapped;
    this.numbers = new NumberReader(options, shape.delimiter, geographic, sample);
    this.isMissing = missingTest(options);
    this.sentinels = missingNumbers(options.missing);
  }

  get missing(): boolean {
    return Number.isNaN(this.x) || Number.isNaN(this.y);
  }

  /** The decimal mark, once some coordinate has shown it. */
  get mark(): string | undefined {
    return this.numbers.mark;
  }

  /** Takes the fields of `columns`. A format that has types may give numbers. */
  read(first: string | number, second: string | number): Fault | undefined {
    if (typeof first === "number" && typeof second === "number" && this.readPlain(first, second))
      return undefined;
    return this.readAny(first, second);
  }

  /** Takes two numbers, if they are a point as they stand. */
  private readPlain(x: number, y: number): boolean {
    this.x = x;
    this.y = y;
    const usable = this.columns.length === 2 && this.numbers.accepts(x) && this.numbers.accepts(y);
    return usable && (!this.geographic || inDegreeRange(x, y));
  }

  private readAny(first: string | number, second: string | number): Fault | undefined {
    const [xColumn, yColumn = xColumn] = this.columns;
    if (this.columns.length === 2) {
      const x = this.coordinate(first);
      const y = this.coordinate(second);
      if (typeof x !== "number") return { column: xColumn, problem: x };
      if (typeof y !== "number") return { column: yColumn, problem: y };
      this.x = x;
      this.y = y;
    } else if (!this.readWhole(String(first))) {
      return { column: xColumn, problem: say`is not a point` };
    }
    if (!this.geographic || this.missing || inDegreeRange(this.x, this.y)) return undefined;
    const [column, axis] = inDegreeRange(0, this.y) ? [xColumn, "longitude"] : [yColumn, "latitude"];
    return {
      column,
      problem: say`is no ${axis}. The columns may be swapped (${option("x")}, ${option("y")}) or planar (${option("coordinates", "planar")}), or the value may mean missing (${option("missing")})`,
    };
  }

  private coordinate(field: string | number): number | Message {
    if (typeof field === "string") return this.numbers.read(field);
    if (Math.abs(field) === Infinity) return say`is too large`;
    return this.numbers.accepts(field) ? field : NaN;
  }

  private readWhole(field: string): boolean {
    const point = parsePoint(field);
    this.x = this.y = NaN;
    if (!point) return this.isMissing(field);
    if (this.sentinels.includes(point.first) || this.sentinels.includes(point.second)) return true;
    [this.x, this.y] = this.swapped ? [point.second, point.first] : [point.first, point.second];
    return true;
  }
}

/** A fault in words, to follow the name of its row. */
export function describeFault(
  { names, hasHeader }: Shape,
  { column, problem }: Fault,
  value: unknown,
): Message {
  return say`, column ${column + 1}${hasHeader ? ` (${quote(names[column])})` : ""}: ${quote(value)} ${problem}.`;
}
