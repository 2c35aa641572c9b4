// What a batch counts about its pairs, for its warnings.
import type { Warning } from "../errors.js";

export interface Remarks {
  /** Pairs with a pattern that could not be embedded. */
  failed: number;
  /** Pairs that had dimensions left out. */
  constant: number;
  /** Pairs with dimensions that differ without varying. */
  separated: number;
  /** Pairs at which the test's level is in doubt, by the doubt's message. */
  readonly doubts: Map<string, { warning: Warning; pairs: number }>;
}

export function noRemarks(): Remarks {
  return { failed: 0, constant: 0, separated: 0, doubts: new Map() };
}

export function addDoubt({ doubts }: Remarks, warning: Warning | undefined, pairs = 1): void {
  if (!warning) return;
  const known = doubts.get(warning.message);
  if (known) known.pairs += pairs;
  else doubts.set(warning.message, { warning, pairs });
}

export function addRemarks(total: Remarks, part: Remarks): void {
  total.failed += part.failed;
  total.constant += part.constant;
  total.separated += part.separated;
  for (const { warning, pairs } of part.doubts.values()) addDoubt(total, warning, pairs);
}
