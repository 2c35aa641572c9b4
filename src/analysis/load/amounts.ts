// The columns of `count` and `weight`.
import { AkmeError, plural, quote } from "../../errors.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { keepRows } from "../../points/pick.js";

/** Refuses a value of some rows that a column of its role cannot hold, by its place in the file. */
export function checkAmounts(
  role: string,
  name: string,
  values: Float64Array,
  rows: Int32Array,
  placeOf: (row: number) => string,
): void {
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]];
    let problem: string | Message;
    if (Number.isNaN(value)) problem = "the value is missing";
    else if (role !== "z" && value < 0) problem = `${value} is negative`;
    else if (role === "count" && !Number.isInteger(value))
      problem = say`${value} is not a whole number. For fractions, use ${option("weight", name)}`;
    else continue;
    const code = Number.isNaN(value) ? "unreadable-value" : "invalid-amount";
    throw new AkmeError(code, say`${placeOf(rows[i])}, column ${quote(name)}: ${problem}.`);
  }
}

/** The rows whose count and weight are above 0. */
export function countingRows(
  rows: Int32Array,
  count: Float64Array | undefined,
  weight: Float64Array | undefined,
  notes: Message[],
): Int32Array {
  return Object.entries({ count, weight }).reduce((before, [role, values]) => {
    const kept = values ? keepRows(before, (row) => values[row] > 0) : before;
    if (kept.length === before.length) return before;
    if (kept.length === 0)
      throw new AkmeError("invalid-amount", say`The column of ${option(role)} is 0 in every row.`);
    notes.push(say`Left out ${plural(before.length - kept.length, "row")} whose ${role} is 0.`);
    return kept;
  }, rows);
}
