import { AkmeError, quote } from "../errors.js";
import { say } from "../message.js";
import { NumberReader } from "./numbers.js";
import type { ReadOptions } from "./types.js";

/** Reads a column of numbers, none of which may be missing, a chunk at a time. */
export class NumberColumn {
  private readonly name: string;
  private readonly options: ReadOptions;
  private reader?: NumberReader;

  constructor(name: string, options: ReadOptions) {
    this.name = name;
    this.options = options;
  }

  read(texts: readonly string[], placeOf: (row: number) => string): Float64Array {
    const reader = (this.reader ??= new NumberReader(this.options, ",", false, texts.slice(0, 1000)));
    return new Float64Array(texts.length).map((_, row) => {
      const value = reader.read(texts[row]);
      if (typeof value === "number" && !Number.isNaN(value)) return value;
      const problem = typeof value === "number" ? "is missing" : value;
      throw new AkmeError(
        "unreadable-value",
        say`${placeOf(row)}, column ${quote(this.name)}: ${quote(texts[row])} ${problem}.`,
      );
    });
  }
}
