// What filters leave of some rows.

export interface Filtered {
  readonly rows: Int32Array;
  /** How many rows were given, and then how many were left after each filter. */
  readonly remaining: readonly number[];
}

/** Applies each filter to the rows that those before it left. */
export function filterInTurn(
  given: Int32Array,
  filters: readonly ((rows: Int32Array) => Int32Array)[],
): Filtered {
  let rows = given;
  const remaining = [rows.length];
  for (const filter of filters) {
    rows = filter(rows);
    remaining.push(rows.length);
  }
  return { rows, remaining };
}
