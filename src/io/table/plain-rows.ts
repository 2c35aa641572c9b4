// The ordinary rows of a table, read straight from bytes. Any other row is left to the general parser.
import { BATCH_ROWS } from "../../kernel/table-capacities.js";
import { TableScanner } from "../../kernel/table-scanner.js";
import type { Progress } from "../../kernel/table-scanner.js";
import type { ByteColumn, ByteRows } from "../types.js";
import type { Asides } from "./asides.js";
import { nextLine } from "./line-blocks.js";
import type { RowSplitter } from "./records.js";
import type { RowPoints } from "./row-points.js";
import type { Shape } from "./table-shape.js";

/** Delimiters that are one byte, and no part of a number or a date. */
const USUAL_DELIMITER = /^[\t ,;|!~^]$/;

/** What the two parsers of a table share. */
export interface TableParts {
  readonly shape: Shape;
  readonly points: RowPoints;
  readonly asides: Asides;
  readonly general: RowSplitter;
  readonly labelColumns: readonly number[];
}

export class PlainRows {
  /** Rows without coordinates. */
  skipped = 0;
  private readonly scanner: TableScanner;
  private readonly table: TableParts;
  private readonly onRows: (rows: ByteRows) => void;
  private end = 0;

  static open(table: TableParts, onRows: (rows: ByteRows) => void): PlainRows | undefined {
    const { shape, points, labelColumns } = table;
    const { summaryColumn } = table.asides;
    const usual = USUAL_DELIMITER.test(shape.delimiter);
    const scanner = TableScanner.open({
      columnCount: usual && points.columns.length === 2 ? shape.names.length : 0,
      delimiter: usual ? shape.delimiter : " ",
      kept: [...new Set([...points.columns, ...labelColumns, summaryColumn])].filter((column) => column >= 0),
      geographic: points.geographic,
      sentinels: points.sentinels,
      summaryColumn,
    });
    return scanner && new PlainRows(scanner, table, onRows);
  }

  private constructor(scanner: TableScanner, table: TableParts, onRows: (rows: ByteRows) => void) {
    this.scanner = scanner;
    this.table = table;
    this.onRows = onRows;
  }

  /** Takes a block of whole lines. */
  load(block: Uint8Array): void {
    this.scanner.text.set(block);
    this.end = block.length;
  }

  /** Reads the block from `start` on, as far as its rows are ordinary. Returns where it stopped. */
  read(start: number): number {
    const { scanner, end } = this;
    const { points, asides, general } = this.table;
    const state: Progress = { count: 0, line: general.line, sumX: asides.sumX, sumY: asides.sumY };
    let at = start;
    while (at < end) {
      at = scanner.split(at, end, general.quoting, points.mark, state);
      if (state.count === BATCH_ROWS) this.flush(state);
      else if (scanner.oddEnd > 0 && this.lacksPoint(at, state.count)) {
        this.skipped++;
        state.line++;
        at = nextLine(scanner.text, scanner.oddEnd, end);
      } else break;
    }
    this.flush(state);
    general.line = state.line;
    asides.sumX = state.sumX;
    asides.sumY = state.sumY;
    return at;
  }

  /** Whether all that is odd about a row is a missing coordinate. Such rows are common enough to be worth a short cut. */
  private lacksPoint(start: number, row: number): boolean {
    const { scanner } = this;
    const { points, asides } = this.table;
    const [x, y] = points.columns.map((column) => scanner.field(column, row));
    if ((x !== "" || y !== "") && (points.read(x, y) || !points.missing)) return false;
    return asides.isSurelyData(scanner.slice(start, scanner.oddEnd));
  }

  private flush(state: Progress): void {
    const { scanner } = this;
    const { count } = state;
    if (count === 0) return;
    state.count = 0;
    const [x, y, lines] = [scanner.x, scanner.y, scanner.lines].map((values) => values.subarray(0, count));
    this.table.points.orient(x, y);
    const columns = this.table.labelColumns.map((column): ByteColumn => ({
      lines,
      text: (row) => scanner.field(column, row),
      numbers: (mark) => scanner.numbers(column, count, mark),
      keys: (part) => ({ keys: scanner.keys(column, count, part), era: scanner.era }),
    }));
    this.onRows({ x, y, lines, columns });
  }
}
