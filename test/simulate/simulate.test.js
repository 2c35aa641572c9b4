import {
  maternCluster,
  maternEffectiveSize,
  maternII,
  poissonProcess,
  powerStudy,
  thin,
} from "akme/simulate";
import { describe, expect, test } from "vitest";
import { expectClose, expectError, fixture, many, pairs, sum } from "../helpers.js";

const RUNS = 3000;
const TRIANGLE = [
  [10, 10],
  [12, 10],
  [10, 14],
];
const decay = (x) => Math.exp(-x);
const mean = (values) => sum(values) / values.length;
const variance = (values) => mean(values.map((value) => value ** 2)) - mean(values) ** 2;

/** Over many draws, the mean count where `inside` holds must be within four standard errors of `expected`. */
function expectCount(process, inside, expected) {
  const counts = many(RUNS, (seed) => pairs(process(seed)).filter(([x, y]) => inside(x, y)).length);
  expectClose(mean(counts), expected, { absolute: 4 * Math.sqrt(variance(counts) / RUNS) });
  return counts;
}

describe.each([
  ["Poisson", poissonProcess, {}],
  ["Matérn II", maternII, { radius: 0.05 }],
  ["Matérn cluster", maternCluster, { radius: 0.1, meanClusterSize: 4 }],
])("%s", (_, make, shape) => {
  const process = make({ count: 100, ...shape });

  test("has the asked intensity, at the window's edge too", () => {
    expectCount(process, () => true, 100);
    expectCount(process, (x) => x < 0.03, 3);
  });

  test("fills a polygon and nothing else", () => {
    const inTriangle = make({ count: 50, window: TRIANGLE, ...shape });
    expectCount(inTriangle, (x) => x > 11, 12.5);
    expectCount(inTriangle, (x, y) => x < 10 || y < 10 || 2 * (x - 10) + (y - 10) > 4, 0);
  });

  test("thinned by exp(−x), has that intensity", () => {
    expectCount(thin(process, decay), (x) => x > 0.5, 100 * (decay(0.5) - decay(1)));
  });

  test("is seeded", () => {
    expect(process(4)).toEqual(process(4));
    expect(process(4)).not.toEqual(process(4 + 2 ** 32));
  });
});

test("inhomogeneous Poisson counts have their mean as their variance", () => {
  const expected = (700 * (1 - decay(0.25))) / (1 - decay(1));
  const counts = expectCount(poissonProcess({ count: 700, intensity: decay }), (x) => x < 0.25, expected);
  expectClose(variance(counts), expected, { relative: 4 * Math.sqrt(2 / RUNS) });
  expect(poissonProcess({ count: 58, exact: true })(3).x).toHaveLength(58);
});

test("Matérn II keeps its distance, and no more", () => {
  const list = pairs(maternII({ count: 500, radius: 0.02 })(1));
  const closest = Math.min(
    ...list.map((a, i) => Math.min(...list.slice(0, i).map((b) => Math.hypot(a[0] - b[0], a[1] - b[1])))),
  );
  expect(closest >= 0.02 && closest < 0.0205).toBe(true);
});

test("small clusters make the count's variance 1 + μ times its mean", () => {
  const process = maternCluster({ count: 100, radius: 1e-4, meanClusterSize: 4 });
  expectClose(variance(many(RUNS, (seed) => process(seed).x.length)), 500, { relative: 0.12 });
});

test("the effective size is the expected number of non-empty clusters", () => {
  expectClose(maternEffectiveSize(100, 2), 50 * (1 - Math.exp(-2)), { relative: 1e-15 });
});

test.each(fixture("independent").binomial)(
  "a study's interval for $hits of $runs is R's binom.test",
  ({ hits, runs, interval }) => {
    let run = 0;
    const [rate] = powerStudy(() => ({ pValue: run++ < hits ? 0.05 : 0.5 }), { runs, alphas: [0.05] }).rates;
    expect(rate).toMatchObject({ alpha: 0.05, rejections: hits, rate: hits / runs });
    expectClose([rate.low, rate.high], interval, { relative: 1e-7 });
  },
);

test("a study is seeded, and draws afresh each time", () => {
  const process = poissonProcess({ count: 1, exact: true });
  const study = (seed) =>
    powerStudy((draw) => Math.min(draw(process).x[0], draw(process).x[0]), {
      runs: 5000,
      alphas: [0.5],
      seed,
    });
  expect(study(2)).toEqual(study(2));
  expectClose(study(3).rates[0].rate, 0.75, { absolute: 0.025 });
});

test("bad processes and studies are refused", () => {
  expectError(() => poissonProcess({ count: -1 }), "invalid-option", /count.*-1/);
  expectError(() => poissonProcess({ count: 1e9 }), "limit-exceeded");
  expectError(() => poissonProcess({ count: 9, intensity: () => NaN }), "invalid-option", /NaN/);
  expectError(
    () => poissonProcess({ count: 99, intensity: (x) => 5 * x, maxIntensity: 1 })(),
    "invalid-option",
    /maxIntensity/,
  );
  expectError(() => poissonProcess({ count: 9 })(0.5), "invalid-option", /seed/);
  expectError(() => maternII({ count: 1000, radius: 0.1 }), "invalid-option", /under 31.83 points/);
  expectError(() => thin(poissonProcess({ count: 99 }), () => 2)(), "invalid-option", /a probability, not 2/);
  expectError(() => powerStudy(() => NaN), "invalid-argument", /Run 0.*NaN/);
});
