// The columns of `count` and `weight`.
import { AkmeError, plural, quote } from "../../errors.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { keepRows } from "../../points/pick.js";
import { withNotes } from "../notes.js";
import type { Noted } from "../notes.js";

/** Refuses a value of some rows that a column of its role cannot hold, by its place in the file. A count is `whole` for the paper's test. */
export function checkAmounts(
  role: string,
  name: string,
  values: Float64Array,
  rows: Int32Array,
  placeOf: (row: number) => string,
  whole = true,
): void {
  for (let i = 0; i < rows.length; i++) {
    const value = values[rows[i]];
    let problem: string | Message;
    if (Number.isNaN(value)) problem = "the value is missing";
    else if (role !== "z" && value < 0) problem = `${value} is negative`;
    else if (role === "count" && whole && !Number.isInteger(value))
      problem = say`${value} is not a whole number. The adaptive test takes fractions, and so does ${option("weight", name)}`;
    else continue;
    const code = Number.isNaN(value) ? "unreadable-value" : "invalid-amount";
    throw new AkmeError(code, say`${placeOf(rows[i])}, column ${quote(name)}: ${problem}.`);
  }
}

/** The rows whose count and weight are above 0. */
export function countingRows(
  given: Int32Array,
  count: Float64Array | undefined,
  weight: Float64Array | undefined,
): Noted & { readonly rows: Int32Array } {
  let rows = given;
  const notes: Message[] = [];
  for (const [role, values] of Object.entries({ count, weight })) {
    const kept = values ? keepRows(rows, (row) => values[row] > 0) : rows;
    if (kept.length === rows.length) continue;
    if (kept.length === 0)
      throw withNotes(
        new AkmeError("invalid-amount", say`The column of ${option(role)} is 0 in every row.`),
        notes,
      );
    notes.push(say`Left out ${plural(rows.length - kept.length, "row")} whose ${role} is 0.`);
    rows = kept;
  }
  return { rows, notes };
}
