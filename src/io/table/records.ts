// From text to rows of fields, by Papa Parse.
import Papa from "papaparse";
import { AkmeError } from "../../errors.js";
import { option, say } from "../../message.js";
import { looksNumeric } from "../numbers.js";
import type { ReadOptions } from "../types.js";

/** The most characters in a row, and so in a field. */
export const MAX_ROW_LENGTH = 1_000_000;

export interface Rows {
  readonly rows: string[][];
  /** The line, from 1, on which a row starts. */
  lineOf(row: number): number;
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Splits text into rows. Unless it is `whole`, the last row may be unfinished, and is left. */
export function splitRows(
  text: string,
  delimiter: string,
  whole: boolean,
  { quotes }: ReadOptions,
): Papa.ParseResult<string[]> {
  const result: Papa.ParseResult<string[]> = new Papa.Parser({
    delimiter,
    newline: "\n",
    fastMode: quotes === "none" || undefined,
  }).parse(text, 0, !whole);
  if (delimiter === " ") result.data = result.data.map((row) => row.filter((field) => field !== ""));
  return result;
}

/** Two stray quotes, such as ditto marks, join whole rows into one. Each of its lines then has a row's fields. */
function looksMerged(row: readonly string[], delimiter: string): boolean {
  const lines = row.join(delimiter).split("\n");
  return (
    lines.length > 1 &&
    row.length > 1 &&
    lines
      .map((line) => line.split(delimiter))
      .every((fields) => fields.length === row.length && fields.some(looksNumeric))
  );
}

export async function* readRows(
  chunks: AsyncIterable<string>,
  delimiter: string,
  options: ReadOptions,
): AsyncGenerator<Rows> {
  let rest = "";
  let nextLine = 1;

  function take(whole: boolean): Rows {
    const { data: rows, errors, meta } = splitRows(rest, delimiter, whole, options);
    const firstLine = nextLine;
    const done = rest.slice(0, meta.cursor);
    let starts: number[] | undefined;
    if (done.includes('"') && countLines(done) !== rows.length) {
      starts = [0];
      for (const [i, row] of rows.entries()) starts.push(starts[i] + 1 + countLines(row.join()));
    }
    const lineOf = (row: number) => firstLine + (starts?.[row] ?? row);
    const error = errors.find(({ row = 0 }) => whole || row < rows.length);
    if (error) {
      const cause = error.code === "MissingQuotes" ? "is never closed" : "has text after its closing quote";
      throw new AkmeError(
        "unreadable-value",
        say`Line ${lineOf(error.row ?? 0)}: a quoted field ${cause}. Write a quote inside a field as "", or have all quotes read as text (${option("quotes", "none")}).`,
      );
    }
    const merged = starts && !options.quotes ? rows.findIndex((row) => looksMerged(row, delimiter)) : -1;
    if (merged >= 0) {
      throw new AkmeError(
        "ambiguous-input",
        say`Line ${lineOf(merged)}: a quoted field runs on to line ${lineOf(merged + 1) - 1}, over what look like rows. Say whether quotes are text (${option("quotes", "none")}) or enclose fields (${option("quotes", "double")}).`,
      );
    }
    const long = rest.length > MAX_ROW_LENGTH && (rows[0]?.join().length ?? rest.length) > MAX_ROW_LENGTH;
    if (long) {
      throw new AkmeError(
        "limit-exceeded",
        `Line ${firstLine}: the row is longer than the limit of ${MAX_ROW_LENGTH} characters. A quote may be unclosed.`,
      );
    }
    nextLine = lineOf(rows.length);
    rest = rest.slice(meta.cursor);
    return { rows, lineOf };
  }

  for await (const chunk of chunks) {
    rest += chunk;
    yield take(false);
  }
  if (rest !== "") yield take(true);
}
