// Finding columns by name.
import { AkmeError, quote } from "../../errors.js";
import { tidy } from "../values/numbers.js";

/** Names and labels match whatever their letter case and padding. */
export function keyOf(text: string): string {
  return tidy(text).normalize("NFC").toLowerCase();
}

/** A label without its padding. pandas writes whole numbers as 1.0 in a column that has gaps. */
export function tidyLabel(text: string): string {
  return tidy(text).replace(/^(-?\d+)\.0$/, "$1");
}

export function labelKey(text: string): string {
  return keyOf(tidyLabel(text));
}

/** The first `most` of some items, and how many are left. */
export function listSome(items: readonly string[], most: number, separator = ", "): string {
  const more = items.length > most ? `, and ${items.length - most} more` : "";
  return items.slice(0, most).join(separator) + more;
}

export function listNames(names: readonly string[]): string {
  return listSome(
    names.map((name) => quote(name)),
    30,
  );
}

/** Every position that a name could mean. Failing an exact match it ignores case, then punctuation, then tries a position from 1. */
export function matchColumn(names: readonly string[], wanted: string): number[] {
  const bare = (text: string) => keyOf(text).replace(/[^\p{L}\p{N}]/gu, "") || text;
  for (const key of [tidy, keyOf, bare]) {
    const found = names.flatMap((name, i) => (key(name) === key(wanted) ? [i] : []));
    if (found.length > 0) return found;
  }
  return /^[1-9]\d*$/.test(wanted) && Number(wanted) <= names.length ? [Number(wanted) - 1] : [];
}

export function findColumn(names: readonly string[], wanted: string): number {
  const found = matchColumn(names, wanted);
  if (found.length === 1) return found[0];
  if (found.length === 0) throw missingColumn(names, wanted);
  throw new AkmeError(
    "ambiguous-input",
    `Columns ${listSome(
      found.map((i) => String(i + 1)),
      6,
      " and ",
    )} are ${found.length > 2 ? "all" : "both"} called ${quote(wanted)}. Give the position instead.`,
  );
}

export function missingColumn(names: readonly string[], wanted: string): AkmeError {
  return new AkmeError(
    "column-not-found",
    `There is no column ${quote(wanted)}. The file has ${listNames(names) || "none"}.`,
  );
}

/** Runs a step of reading a table. Its errors carry the table's columns, which a form can then offer. */
export async function withColumnNames<T>(columnNames: string[], step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof AkmeError ? Object.assign(error, { columnNames }) : error;
  }
}
