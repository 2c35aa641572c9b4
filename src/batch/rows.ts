// Tested pairs, as columns.
import type { Settings } from "../inference/options.js";
import type { PairColumns } from "./pairs.js";
import type { PairScores } from "./types.js";

export type Rows = PairColumns & PairScores;

/** The most rows in a result. */
export const MAX_ROWS = 50_000_000;

export function allocateRows(
  count: number,
  bands: number,
  { bayesFactor }: Pick<Settings, "bayesFactor">,
): Rows {
  const column = (length: number) => new Float64Array(length).fill(NaN);
  return {
    a: new Uint32Array(count),
    b: new Uint32Array(count),
    pValue: column(count),
    logPValue: column(count),
    mmdSquared: column(count * bands),
    ...(bayesFactor && { logBayesFactor: column(count) }),
  };
}

/** Copies all of `part` into `whole`, from row `at`. */
export function placeRows(whole: Rows, part: Rows, at: number): void {
  if (part.a.length === 0) return;
  for (const name of Object.keys(part) as (keyof Rows)[]) {
    const column = part[name] as Float64Array;
    whole[name]?.set(column, at * (column.length / part.a.length));
  }
}

/** The rows for which `wanted` is true. */
export function filterRows(rows: Rows, wanted: (row: number) => boolean): Rows {
  const picks: number[] = [];
  for (let row = 0; row < rows.a.length; row++) if (wanted(row)) picks.push(row);
  const bands = rows.mmdSquared.length / Math.max(1, rows.a.length);
  const kept = allocateRows(picks.length, bands, { bayesFactor: rows.logBayesFactor !== undefined });
  picks.forEach((row, i) => {
    kept.a[i] = rows.a[row];
    kept.b[i] = rows.b[row];
    kept.pValue[i] = rows.pValue[row];
    kept.logPValue[i] = rows.logPValue[row];
    for (let band = 0; band < bands; band++)
      kept.mmdSquared[i * bands + band] = rows.mmdSquared[row * bands + band];
    if (kept.logBayesFactor && rows.logBayesFactor) kept.logBayesFactor[i] = rows.logBayesFactor[row];
  });
  return kept;
}
