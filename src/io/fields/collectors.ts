// Gathering the columns that are read beside the coordinates.
import { AkmeError, quote } from "../../errors.js";
import { say } from "../../message.js";
import { matchColumn } from "../columns.js";
import { dayLabel } from "../date-text.js";
import { Growing } from "../growing.js";
import { Dictionary } from "../labels.js";
import type { Labels } from "../labels.js";
import { NumberReader, tidy } from "../numbers.js";
import type { ByteColumn, Preview, ReadOptions } from "../types.js";
import { Coder } from "./coders.js";
import type { Coding, Refusal } from "./coders.js";

/** A column to keep: as written, as labels, as dates without their times, or as numbers that must all be there. */
export interface ColumnRequest {
  readonly name: string;
  readonly kind: "text" | "label" | "day" | "number";
}

export type Column = string[] | Labels | Float64Array;

export interface Collector {
  add(text: string, line: number): void;
  addBytes(column: ByteColumn): void;
  /** The values since the last call. Their arrays are reused if more are added. */
  take(): Column;
}

function textCollector(): Collector {
  const texts: string[] = [];
  return {
    add: (text) => texts.push(text),
    addBytes: ({ lines, text }) => lines.forEach((_, row) => texts.push(text(row))),
    take: () => texts.splice(0),
  };
}

function codeCollector(name: string, values: string[], coder: Coder): Collector {
  const codes = new Growing(Int32Array);
  return {
    add: (text, line) => codes.push(coder.ofText(text, line)),
    addBytes: (column) => coder.ofBytes(column, codes.extend(column.lines.length)),
    take() {
      const column = { name, values, codes: codes.values };
      codes.clear();
      return column;
    },
  };
}

function numberCollector(reader: NumberReader, refusal: Refusal): Collector {
  const numbers = new Growing(Float64Array);
  function read(text: string, line: number): number {
    const value = reader.read(text);
    if (typeof value !== "number") throw refusal(line, text, value);
    if (Number.isNaN(value)) throw refusal(line, text, "is missing");
    return value;
  }
  return {
    add: (text, line) => numbers.push(read(text, line)),
    addBytes(column) {
      const plain = column.numbers(reader.mark);
      const added = numbers.extend(plain.length);
      for (let row = 0; row < plain.length; row++)
        added[row] = reader.accepts(plain[row]) ? plain[row] : read(column.text(row), column.lines[row]);
    },
    take() {
      const { values } = numbers;
      numbers.clear();
      return values;
    },
  };
}

/** `place` says what messages call a line. */
export function collectorFor(
  { name, kind }: ColumnRequest,
  { names, sample }: Preview,
  options: ReadOptions,
  place: (line: number) => string,
): Collector {
  const refusal: Refusal = (line, text, problem) =>
    new AkmeError("unreadable-value", say`${place(line)}, column ${quote(name)}: ${quote(text)} ${problem}.`);
  if (kind === "text") return textCollector();
  if (kind === "number") {
    const [column] = matchColumn(names, name);
    const texts = sample.map((row) => row[column] ?? "");
    return numberCollector(new NumberReader(options, ",", false, texts), refusal);
  }
  const dictionary = new Dictionary();
  const code = (label: string) => dictionary.code(label);
  const coding: Coding =
    kind === "day"
      ? { part: kind, cut: (text) => dayLabel(tidy(text)), code }
      : { part: "whole", cut: String, code };
  return codeCollector(name, dictionary.values, new Coder(coding, refusal));
}
