import { AkmeError } from "../../errors.js";
import { pickRows } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import { indices } from "../../stats/random.js";
import { FORMATS } from "../kinds.js";
import type { Format } from "../types.js";
import { keyOf, tidyLabel } from "./names.js";

/** A column of text, stored once for each distinct value. Point i has `values[codes[i]]`; "" means it has none. */
export interface Labels {
  name: string;
  values: string[];
  codes: Int32Array;
  /** Where the points are in their file, for messages. */
  origin?: Origin;
}

export interface Origin {
  format: Format;
  lines: Float64Array;
}

export function placeOf(origin: Origin | undefined, point: number): string {
  return origin ? `${FORMATS[origin.format].place} ${origin.lines[point]}` : `Point ${point}`;
}

/** Each label takes up to two of the 2²⁴ entries that a Map can hold. */
const MAX_LABELS = 8_000_000;

export const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/** Gives each distinct label a code. Letter case and padding do not count, and the first spelling is kept. */
export class Dictionary {
  readonly values: string[] = [];
  private readonly codes = new Map<string, number>();

  code(text: string): number {
    let code = this.codes.get(text);
    if (code !== undefined) return code;
    const label = tidyLabel(text);
    const key = keyOf(label);
    code = this.codes.get(key) ?? this.values.push(label) - 1;
    if (code === MAX_LABELS)
      throw new AkmeError(
        "limit-exceeded",
        `A column has more distinct values than the limit of ${MAX_LABELS}.`,
      );
    this.codes.set(key, code);
    if (this.codes.size < MAX_LABELS) this.codes.set(text, code);
    return code;
  }
}

let collator: Intl.Collator | undefined;

/** Weekdays in their order, and anything else alphabetically, with numbers by value. */
function compareLabels(a: string, b: string): number {
  if (WEEKDAYS.includes(a) && WEEKDAYS.includes(b)) return WEEKDAYS.indexOf(a) - WEEKDAYS.indexOf(b);
  return (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b);
}

/** The code in `recode` of each of some codes. */
export function recoded(codes: Int32Array, recode: ArrayLike<number>): Int32Array {
  const result = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) result[i] = recode[codes[i]];
  return result;
}

/** How many of some rows have each code, and the codes that any has, in their labels' natural order. */
export function countLabels(
  rows: Int32Array,
  { values, codes }: Labels,
): { counts: Int32Array; present: number[] } {
  const counts = new Int32Array(values.length);
  const present: number[] = [];
  for (let i = 0; i < rows.length; i++) if (counts[codes[rows[i]]]++ === 0) present.push(codes[rows[i]]);
  return { counts, present: present.sort((a, b) => compareLabels(values[a], values[b])) };
}

/** Writes each row to the next place of its code. Without `rows`, they are all the rows, in order. */
function dealRows(
  rows: Int32Array | undefined,
  codes: Int32Array,
  next: Int32Array,
  sorted: Int32Array,
): void {
  for (let i = 0; i < sorted.length; i++) {
    const row = rows ? rows[i] : i;
    sorted[next[codes[row]]++] = row;
  }
}

/**
 * Sorts rows, which are in order, by their label. The groups come in the labels' natural order. With `reuse`, the array
 * of rows may be overwritten, which spares a large table a second one.
 */
export function groupRows(
  rows: Int32Array,
  labels: Labels,
  reuse = false,
): { label: string; rows: Int32Array }[] {
  const { counts, present } = countLabels(rows, labels);
  const all = rows.length === labels.codes.length;
  const sorted = all && reuse ? rows : new Int32Array(rows.length);
  const next = new Int32Array(counts.length);
  let end = 0;
  const groups = present.map((code) => {
    next[code] = end;
    end += counts[code];
    return { label: labels.values[code], rows: sorted.subarray(next[code], end) };
  });
  dealRows(all ? undefined : rows, labels.codes, next, sorted);
  return groups;
}

/**
 * One pattern for each label, in the labels' natural order. Points without one form the pattern labelled "".
 *
 * @example const [larynx, lung] = groupPoints(table, table.columns.cancer);
 */
export function groupPoints(points: PlanarPoints, labels: Labels): (PlanarPoints & { label: string })[] {
  if (!labels?.codes || labels.codes.length !== points?.x?.length) {
    throw new AkmeError(
      "invalid-argument",
      `groupPoints needs one label for each of ${points?.x?.length} points, and has ${labels?.codes?.length ?? "none"}. Ask readPoints for the column.`,
    );
  }
  return groupRows(indices(labels.codes.length), labels).map(({ label, rows }) => ({
    label,
    ...pickRows(points, rows),
  }));
}
