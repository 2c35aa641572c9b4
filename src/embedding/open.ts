// Opening the arguments of a map's methods, and of the pool's.
import { checkArray, checkKeys, listForEach } from "../options.js";
import { AMOUNT_OPTIONS, withAmounts } from "../points/amounts.js";
import type { AmountOptions } from "../points/amounts.js";
import { openPoints } from "../points/reader.js";
import type { PointReader, Points } from "../points/reader.js";
import type { Embedder } from "./embedder.js";

/** `AmountOptions` with a list for each pattern. A pattern whose points count alike may have none. */
export type AmountLists = { [Name in keyof AmountOptions]: readonly (AmountOptions[Name] | null)[] };

/** `patterns.map(map.embed)` passes each pattern's index as well. */
export function amountsOf(options: AmountOptions | number = {}, owner: string): AmountOptions {
  if (typeof options !== "object" || options === null) return {};
  checkKeys(options, AMOUNT_OPTIONS, owner);
  return options;
}

/** The amounts of each of `count` patterns. */
export function amountsForEach(lists: AmountLists, count: number): AmountOptions[] {
  const [multiplicity, weights] = AMOUNT_OPTIONS.map((name) => listForEach(name, lists[name], count));
  const each: AmountOptions[] = [];
  for (let i = 0; i < count; i++) each.push({ multiplicity: multiplicity?.[i], weights: weights?.[i] });
  return each;
}

export function openAll(
  patterns: readonly Points[],
  { plan, kernel }: Embedder,
  lists: AmountLists,
  owner: string,
): PointReader[] {
  checkArray(patterns, `${owner} takes an array of patterns`);
  return amountsForEach(lists, patterns.length).map((amounts, i) =>
    withAmounts(openPoints(patterns[i], plan.axes, `Pattern ${i}`), amounts, kernel),
  );
}
