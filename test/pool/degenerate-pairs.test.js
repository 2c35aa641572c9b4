import { compareBatch } from "akme";
import { createPool } from "akme/pool";
import { afterAll, describe, expect, test } from "vitest";
import { UNIT, many, points } from "../helpers.js";

const pools = [1, 2].map((workers) => createPool({ workers }));
afterAll(() => Promise.all(pools.map((pool) => pool.close())));

const pairsAmong = (count) => (count * (count - 1)) / 2;

describe.each([
  ["one thread", compareBatch],
  ["one worker", pools[0].compareBatch],
  ["two workers", pools[1].compareBatch],
])("on %s", (_, run) => {
  test.each([
    [7, 4, 9],
    [2, 0, 9],
    [0, 5, 3],
    [0, 0, 5],
  ])(
    "warnings count the degenerate pairs of %i sites, %i lines and %i scatters",
    async (sites, lines, scatters) => {
      const patterns = [
        ...many(sites, (i) => points(30, i, () => [0.113 + 0.0917 * i, 0.071 + 0.0431 * i])),
        ...many(scatters, (i) => points(30, 100 + i)),
        ...many(lines, (i) => points(30, 200 + i, (u) => [u, 0.83])),
      ];
      const { warnings } = await run(patterns, { window: UNIT });
      const counted = (wanted) =>
        warnings.filter(({ code }) => code === wanted).map(({ message }) => Number(/\d+/.exec(message)));

      // Along y, neither a site nor a line varies. Two lines agree there, and any other two of them differ.
      expect(counted("zero-variance")).toEqual([pairsAmong(sites) + sites * lines].filter(Boolean));
      expect(counted("constant-dimensions")).toEqual([pairsAmong(lines)].filter(Boolean));
    },
  );
});
