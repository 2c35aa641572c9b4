import { AkmeError, isList, quote } from "../errors.js";
import { badOption, checkKeys, integer } from "../options.js";

/** Index pairs, every pair, or one pattern against each of the others. */
export type Pairs = readonly ArrayLike<number>[] | "all" | { readonly reference: number };

export interface PairColumns {
  /** Each pair's first pattern, as a position in the batch. */
  a: Uint32Array;
  b: Uint32Array;
}

/** A batch's pairs in order, written out only a slice at a time. */
export interface PairList {
  readonly count: number;
  /** Whether a pattern is in any pair. */
  uses(pattern: number): boolean;
  slice(first: number, end: number): PairColumns;
}

function everyPair(patterns: number): PairList {
  const count = (patterns * Math.max(0, patterns - 1)) / 2;
  const pairsBefore = (i: number) => (i * (2 * patterns - i - 1)) / 2;
  return {
    count,
    uses: () => count > 0,
    slice(first, end) {
      const [a, b] = [new Uint32Array(end - first), new Uint32Array(end - first)];
      // The last k patterns make k(k − 1)/2 pairs. Start a row early, in case of rounding.
      let i = Math.max(0, patterns - 2 - Math.ceil(Math.sqrt(2 * (count - first))));
      while (pairsBefore(i + 1) <= first) i++;
      for (let at = 0, j = i + 1 + first - pairsBefore(i); at < a.length; at++, j++) {
        if (j === patterns) j = ++i + 1;
        a[at] = i;
        b[at] = j;
      }
      return { a, b };
    },
  };
}

function givenPairs(pairs: readonly unknown[], patterns: number): PairList {
  const [a, b] = [new Uint32Array(pairs.length), new Uint32Array(pairs.length)];
  const used = new Uint8Array(patterns);
  const isIndex = (value: unknown) =>
    Number.isInteger(value) && (value as number) >= 0 && (value as number) < patterns;
  for (let at = 0; at < pairs.length; at++) {
    const pair = pairs[at];
    if (!isList(pair) || pair.length !== 2 || !isIndex(pair[0]) || !isIndex(pair[1])) {
      throw new AkmeError(
        "invalid-option",
        `pairs[${at}] is ${quote(pair)}, not two indexes from 0 to ${patterns - 1}.`,
      );
    }
    a[at] = pair[0] as number;
    b[at] = pair[1] as number;
    used[a[at]] = used[b[at]] = 1;
  }
  return {
    count: pairs.length,
    uses: (pattern) => used[pattern] === 1,
    slice: (first, end) => ({ a: a.slice(first, end), b: b.slice(first, end) }),
  };
}

function againstOne(reference: number, patterns: number): PairList {
  return {
    count: patterns - 1,
    uses: () => patterns > 1,
    slice: (first, end) => ({
      a: new Uint32Array(end - first).fill(reference),
      b: new Uint32Array(end - first).map((_, i) => (first + i < reference ? first + i : first + i + 1)),
    }),
  };
}

/** `checkCount` may refuse the number of pairs before any is read. */
export function listPairs(pairs: Pairs, patterns: number, checkCount: (count: number) => void): PairList {
  if (Array.isArray(pairs)) {
    checkCount(pairs.length);
    return givenPairs(pairs, patterns);
  }
  let list = everyPair(patterns);
  if (pairs !== "all") {
    if (typeof pairs !== "object")
      throw badOption("pairs", '"all", { reference } or a list of index pairs', pairs);
    checkKeys(pairs, ["reference"], "pairs");
    const { reference } = pairs as { reference: unknown };
    list = againstOne(integer("pairs.reference", reference, 0, patterns - 1), patterns);
  }
  checkCount(list.count);
  return list;
}
