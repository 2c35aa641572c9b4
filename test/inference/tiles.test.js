// Resampling by tiles against an enumeration of every choice of signs.
import { compare } from "akme";
import { test } from "vitest";
import { UNIT, expectClose, many, pairs, points, sum } from "../helpers.js";

const SIGMA = 0.15;
const DRAWS = 20000;

/** The map of two directions and one root, which is √(π/2), up to a factor. */
const FEATURES = [Math.cos, Math.sin].flatMap((wave) =>
  [0, 1].map((axis) => (point) => wave((Math.sqrt(Math.PI / 2) * point[axis]) / SIGMA)),
);

/**
 * Pooled tests combined by Bonferroni's rule rank draws by their largest |t|. Counts are fixed, so the variance of a
 * tile's term is short by the tile's share of all points, and the term is divided by √(1 − share).
 */
function exactPValue(a, b, side) {
  const mean = (pattern, feature) => sum(pattern.map(feature)) / pattern.length;
  const squares = (pattern, feature) =>
    sum(pattern.map((p) => feature(p) ** 2)) - pattern.length * mean(pattern, feature) ** 2;
  const tiles = many(side * side, (tile) =>
    [a, b].map((pattern) =>
      pattern.filter(([x, y]) => Math.floor(side * x) + side * Math.floor(side * y) === tile),
    ),
  );
  const dimensions = FEATURES.map((feature) => {
    const spread = Math.sqrt(squares(a, feature) + squares(b, feature));
    const centre = mean([...a, ...b], feature);
    const total = (part) => sum(part.map((point) => feature(point) - centre));
    return {
      observed: Math.abs(mean(a, feature) - mean(b, feature)) / spread,
      terms: tiles.map(([ofA, ofB]) => {
        const share = (ofA.length + ofB.length) / (a.length + b.length);
        return (total(ofA) / a.length - total(ofB) / b.length) / Math.sqrt(1 - share) / spread;
      }),
    };
  });
  const observed = Math.max(...dimensions.map((dimension) => dimension.observed));
  const extreme = many(2 ** tiles.length, (signs) =>
    dimensions.some(
      ({ terms }) => Math.abs(sum(terms.map((term, i) => ((signs >> i) & 1 ? -term : term)))) >= observed,
    ),
  );
  return sum(extreme) / extreme.length;
}

test.each([
  ["even patterns", 3, [200, 200], 1],
  ["unequal counts", 3, [120, 400], 1],
  ["a crowded corner", 3, [300, 200], 3],
  ["few tiles", 2, [150, 250], 2],
])("the p-value is the share of signs that are as extreme, with %s", (_, tiles, counts, power) => {
  for (const seed of [1, 2, 3]) {
    const [a, b] = counts.map((count, i) =>
      pairs(points(count, 10 * seed + i, (u, v) => [u ** power, v ** power])),
    );
    const { pValue } = compare(a, b, {
      window: UNIT,
      sigmas: [SIGMA],
      directions: 2,
      roots: 1,
      variance: "pooled",
      combine: "bonferroni",
      resample: { method: "tiles", tiles, count: DRAWS, seed },
    });
    const exact = exactPValue(a, b, tiles);
    expectClose(pValue, exact, { absolute: 4 * Math.sqrt((exact * (1 - exact)) / DRAWS) + 1 / DRAWS });
  }
});
