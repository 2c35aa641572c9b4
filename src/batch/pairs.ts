import { AkmeError, isList, quote } from "../errors.js";
import { badOption, checkKeys, integer } from "../options.js";

/** Index pairs, every pair, or one pattern against each of the others. */
export type Pairs = readonly ArrayLike<number>[] | "all" | { readonly reference: number };

export interface PairColumns {
  /** Each pair's first pattern, as a position in the batch. */
  a: Uint32Array;
  b: Uint32Array;
}

const MAX_PAIRS = 50_000_000;

function allocate(count: number): PairColumns {
  if (count <= MAX_PAIRS) return { a: new Uint32Array(count), b: new Uint32Array(count) };
  throw new AkmeError(
    "limit-exceeded",
    `The batch has ${count} pairs; the limit is ${MAX_PAIRS}. Run it in parts.`,
  );
}

export function listPairs(pairs: Pairs, patterns: number): PairColumns {
  if (pairs === "all") {
    const { a, b } = allocate((patterns * (patterns - 1)) / 2);
    for (let i = 0, at = 0; i < patterns; i++) {
      for (let j = i + 1; j < patterns; j++, at++) {
        a[at] = i;
        b[at] = j;
      }
    }
    return { a, b };
  }
  if (Array.isArray(pairs)) {
    const { a, b } = allocate(pairs.length);
    const isIndex = (value: unknown) =>
      Number.isInteger(value) && (value as number) >= 0 && (value as number) < patterns;
    for (let at = 0; at < pairs.length; at++) {
      const pair: unknown = pairs[at];
      if (!isList(pair) || pair.length !== 2 || !isIndex(pair[0]) || !isIndex(pair[1])) {
        throw new AkmeError(
          "invalid-option",
          `pairs[${at}] is ${quote(pair)}, not two indexes from 0 to ${patterns - 1}.`,
        );
      }
      a[at] = pair[0] as number;
      b[at] = pair[1] as number;
    }
    return { a, b };
  }
  if (typeof pairs !== "object")
    throw badOption("pairs", '"all", { reference } or a list of index pairs', pairs);
  checkKeys(pairs, ["reference"], "pairs");
  const reference = integer("pairs.reference", (pairs as { reference: unknown }).reference, 0, patterns - 1);
  const { a, b } = allocate(patterns - 1);
  return { a: a.fill(reference), b: b.map((_, i) => (i < reference ? i : i + 1)) };
}
