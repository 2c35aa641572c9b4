// The statistics behind the signs of dependence, against brute force and their formulas.
import { expect, test } from "vitest";
import { concordance } from "../../src/independence/concordance.ts";
import { knoxCounts, togetherness } from "../../src/independence/knox.ts";
import { lasting } from "../../src/independence/lasting.ts";
import { sampleRows } from "../../src/independence/sample.ts";
import { expectClose, many, points, sum } from "../helpers.js";

function permutations(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item, i) => permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]));
}

test("Knox's count has the mean and variance of all permutations", () => {
  const [places, units] = [
    [0, 0, 0, 1, 1, 2, 2],
    [0, 0, 1, 1, 1, 0, 2],
  ];
  const countOf = (own) =>
    sum(
      own.map(
        (unit, i) => own.filter((other, j) => j !== i && other === unit && places[j] === places[i]).length,
      ),
    );
  const all = permutations(units).map(countOf);
  const mean = sum(all) / all.length;
  const variance = sum(all.map((count) => (count - mean) ** 2)) / all.length;
  const [ties] = knoxCounts([Float64Array.from(places), new Float64Array(7)], Int32Array.from(units), 3);
  expectClose([ties.excess, ties.mean, ties.variance], [countOf(units) - mean, mean, variance], {
    relative: 1e-10,
  });
});

test("independent points seldom seem to lie together", () => {
  const units = Int32Array.from({ length: 300 }, (_, i) => i % 15);
  const scores = many(
    200,
    (seed) => togetherness([knoxCounts(Object.values(points(300, seed + 1)), units, 15)], 3).z,
  );
  expect(scores.filter((z) => z >= 2).length).toBeLessThan(20);
});

test("a sign in one group counts for less among many groups, and for less after more looks", () => {
  const sign = { excess: 50, mean: 1e4, variance: 100, df: 1e6 };
  const none = { ...sign, excess: 0 };
  const among = (count, looks) => togetherness([[sign], ...many(count - 1, () => [none])], looks).z;
  expectClose(among(1, 1), 5, { absolute: 0.05 });
  // Twenty times the two tails beyond 5 are those beyond 4.39.
  expectClose([among(20, 1), among(1, 20)], [4.39, 4.39], { absolute: 0.05 });
});

test("the correlations within units have mean 0 over all labellings, and counts are repeated rows", () => {
  const units = Int32Array.of(0, 0, 0, 1, 1, 2, 2);
  const of = (groups, more) =>
    concordance({ groups: Int32Array.from(groups), groupCount: 2, units, unitCount: 3, ...more });
  const all = permutations([0, 0, 0, 1, 1, 1, 1]).map((groups) => of(groups).correlations);
  expectClose(sum(all) / all.length, 0, { absolute: 1e-10 });
  const counted = of([0, 1, 1], { units: Int32Array.of(0, 1, 2), counts: Float64Array.of(3, 2, 2) });
  const repeated = of([0, 0, 0, 1, 1, 1, 1]);
  expectClose(Object.values(counted), Object.values(repeated), { relative: 1e-12 });
});

test("periods that repeat within each span double the variance, and a steady difference adds nothing", () => {
  const periods = (counts) => counts.map((own) => Float64Array.from(own));
  const steady = periods(many(8, () => [1, 9]));
  const spans = Int32Array.of(0, 0, 1, 1, 2, 2, 3, 3);
  const { z, ratio } = lasting([periods(many(8, (i) => (i & 2 ? [8, 2] : [2, 8]))), steady], spans, 4);
  // Four equal products have the score √4.
  expectClose([z, ratio], [2, 2], { relative: 1e-12 });
  expect(lasting([periods(many(8, () => [4, 4])), periods(many(8, () => [2, 6]))], spans, 4)).toEqual({
    z: 0,
    ratio: 1,
  });
});

test("a sample takes each pattern's rows at one rate, from end to end", () => {
  const sizes = [900_000, 300_000];
  const { rows, rate } = sampleRows(sizes);
  expectClose(
    rows.map(({ length }) => length / rate),
    sizes,
    { relative: 0.03 },
  );
  expectClose(
    rows.map((own) => own.at(-1)),
    sizes,
    { relative: 0.002 },
  );
});
