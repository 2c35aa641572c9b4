// The WASM side of reading a table: assembly/table/, in an instance for each table.
import { kernelFor } from "./backend.js";
import { extrasOn, newMemory } from "./extras.js";
import { BATCH_ROWS, MAX_COLUMNS, MAX_KEPT, MAX_SENTINELS, TEXT_BYTES } from "./table-capacities.js";

// prettier-ignore
type Segment = "TEXT" | "KEPT" | "FIELDS" | "ROW_X" | "ROW_Y" | "ROW_LINES" | "FIELD_VALUES" | "PROGRESS" | "SENTINELS";

/** What assembly/table/index.ts exports. */
type Exports = Record<Segment, { value: number }> & {
  memory: WebAssembly.Memory;
  describeTable(
    columns: number,
    delimiter: number,
    geographic: boolean,
    sentinels: number,
    summary: number,
  ): void;
  splitRows(at: number, end: number, quoting: boolean, mark: number): number;
  readNumbers(kept: number, count: number, mark: number): void;
  makeRoomForKeys(): number;
  readKeys(kept: number, count: number, part: number): void;
};

const PARTS = ["whole", "day", "hour"] as const;
/** The part of a field that its key stands for. */
export type KeyPart = (typeof PARTS)[number];

export interface TableLayout {
  /** 0 has only blank lines passed. */
  readonly columnCount: number;
  readonly delimiter: string;
  /** The columns whose fields are wanted, each once: x, y, and any others. */
  readonly kept: readonly number[];
  readonly geographic: boolean;
  readonly sentinels: readonly number[];
  /** The column that would label the rows of a summary, or -1. */
  readonly summaryColumn: number;
}

/** What carries over from one call of `split` to the next. */
export interface Progress {
  /** The rows in the batch. */
  count: number;
  line: number;
  sumX: number;
  sumY: number;
}

const markCode = (mark: string | undefined) => mark?.charCodeAt(0) ?? -1;

export class TableScanner {
  /** Where whole lines are put to be read. */
  readonly text: Uint8Array;
  /** The batch. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly lines: Float64Array;
  /** Counts the times that all keys were forgotten. */
  era = 0;
  private readonly wasm: Exports;
  private readonly kept: readonly number[];
  private readonly fields: Int32Array;
  private readonly progress: Float64Array;
  private readonly decoder = new TextDecoder("utf-8", { ignoreBOM: true });

  /** A scanner, unless WASM is not to be had or the table is beyond it. */
  static open(layout: TableLayout): TableScanner | undefined {
    const { columnCount, kept, sentinels } = layout;
    const fits = columnCount <= MAX_COLUMNS && kept.length <= MAX_KEPT && sentinels.length <= MAX_SENTINELS;
    if (!fits || kernelFor("auto").name !== "wasm") return undefined;
    try {
      return new TableScanner(layout);
    } catch (error) {
      // There may be no address space for another instance.
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  private constructor({ columnCount, delimiter, kept, geographic, sentinels, summaryColumn }: TableLayout) {
    const wasm = (this.wasm = extrasOn<Exports>(newMemory()));
    const { buffer } = wasm.memory;
    this.kept = kept;
    this.text = new Uint8Array(buffer, wasm.TEXT.value, TEXT_BYTES);
    this.fields = new Int32Array(buffer, wasm.FIELDS.value);
    this.x = this.doubles("ROW_X", BATCH_ROWS);
    this.y = this.doubles("ROW_Y", BATCH_ROWS);
    this.lines = this.doubles("ROW_LINES", BATCH_ROWS);
    this.progress = this.doubles("PROGRESS", 5);
    this.doubles("SENTINELS", MAX_SENTINELS).set(sentinels);
    const positions = new Uint8Array(buffer, wasm.KEPT.value, columnCount);
    kept.forEach((column, i) => (positions[column] = i + 1));
    wasm.describeTable(
      columnCount,
      delimiter.charCodeAt(0),
      geographic,
      sentinels.length,
      kept.indexOf(summaryColumn),
    );
  }

  /** Where the row at which `split` stopped ends, if it could be split; else 0. Its fields follow the batch's. */
  get oddEnd(): number {
    return this.progress[4];
  }

  /** Adds the ordinary rows from `start` on to the batch, and returns where it stopped. */
  split(start: number, end: number, quoting: boolean, mark: string | undefined, state: Progress): number {
    this.progress.set([state.count, state.line, state.sumX, state.sumY]);
    const stop = this.wasm.splitRows(start, end, quoting, markCode(mark));
    [state.count, state.line, state.sumX, state.sumY] = this.progress;
    return stop;
  }

  slice(start: number, end: number): string {
    return start === end ? "" : this.decoder.decode(this.text.subarray(start, end));
  }

  field(column: number, row: number): string {
    const at = 2 * (this.kept.indexOf(column) * BATCH_ROWS + row);
    return this.slice(this.fields[at], this.fields[at + 1]);
  }

  /** A column's plain numbers, with NaN for any other field. The next call of this or `keys` overwrites them. */
  numbers(column: number, count: number, mark: string | undefined): Float64Array {
    this.wasm.readNumbers(this.kept.indexOf(column), count, markCode(mark));
    return this.doubles("FIELD_VALUES", count);
  }

  /** A column's keys, which hold for the `era` after this call. */
  keys(column: number, count: number, part: KeyPart): Int32Array {
    const { wasm } = this;
    if (wasm.makeRoomForKeys()) this.era++;
    wasm.readKeys(this.kept.indexOf(column), count, PARTS.indexOf(part));
    return new Int32Array(wasm.memory.buffer, wasm.FIELD_VALUES.value, count);
  }

  private doubles(segment: Segment, length: number): Float64Array {
    return new Float64Array(this.wasm.memory.buffer, this.wasm[segment].value, length);
  }
}
