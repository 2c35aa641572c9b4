import { expect, test } from "vitest";
import { cumulantDeviance } from "../../src/stats/deviance.ts";
import { HarmonicMean } from "../../src/stats/harmonic-mean.ts";
import { toLogP } from "../../src/stats/tail.ts";
import { expectClose, many, sum } from "../helpers.js";

const term = (observed, expected) => (observed > 0 ? observed * Math.log(observed / expected) : 0);
const close = { relative: 1e-6 };

test.each([-7, -0.1, 0, 2, 40])("a normal sum at %d has the deviance z²", (z) => {
  expect(cumulantDeviance(z, 0, 0)).toBe(z * z);
});

test.each([
  [4, 1],
  [30, 0.2],
  [3, 10],
  [0, 6],
  [1100, 1000],
])("%d events against Poisson's %d", (count, mean) => {
  const sd = Math.sqrt(mean);
  const deviance = 2 * (term(count, mean) - (count - mean));
  expectClose(cumulantDeviance((count - mean) / sd, 1 / sd, 1 / mean), deviance, close);
  expectClose(cumulantDeviance((mean - count) / sd, -1 / sd, 1 / mean), deviance, close);
});

test.each([
  [15, 20, 0.5],
  [9, 30, 0.1],
  [1, 30, 0.2],
  [20, 40, 0.9],
  [12, 12, 0.3],
  [0, 12, 0.3],
])("%d of %d at the chance %d", (count, trials, p) => {
  const variance = trials * p * (1 - p);
  const sd = Math.sqrt(variance);
  expectClose(
    cumulantDeviance((count - trials * p) / sd, (1 - 2 * p) / sd, (1 - 6 * p * (1 - p)) / variance),
    2 * (term(count, trials * p) + term(trials - count, trials * (1 - p))),
    close,
  );
});

test.each([
  [9, 1],
  [6, 4],
  [200, 50],
])("%d in the upper tail of a gamma law of shape %d", (value, shape) => {
  const sd = Math.sqrt(shape);
  expectClose(
    cumulantDeviance((value - shape) / sd, 2 / sd, 6 / shape),
    2 * (value - shape - shape * Math.log(value / shape)),
    close,
  );
});

test.each([
  [3, 0.5, 2],
  [8, 2, 4.5],
  [2, 0.3, -0.1],
  [1.5, -0.2, -0.1],
  [5, 0, 1],
  [4, 1, 1.00001],
])(
  "at z = %d, skewness %d and kurtosis %d it is the quasi-likelihood's integral",
  (z, skewness, kurtosis) => {
    const steps = 20000;
    const heights = many(steps, (i) => {
      const t = ((i + 0.5) * z) / steps;
      return (z - t) / (1 + skewness * t + ((kurtosis - skewness ** 2) / 2) * t * t);
    });
    expectClose(cumulantDeviance(z, skewness, kurtosis), (2 * z * sum(heights)) / steps, close);
  },
);

test("it is finite and rises with |z|, also past the end of a count", () => {
  for (const skewness of [-30, -2, -0.1, 0, 1e-7, 0.5, 30])
    for (const kurtosis of [-2, -1e-7, 0, 0.25, 4, 2000]) {
      const values = many(60, (i) => cumulantDeviance(0.01 * 1.2 ** i, skewness, kurtosis));
      const rises = values.every((value, i) => value > (values[i - 1] ?? 0) && value < Infinity);
      expect(rises, `skewness ${skewness}, kurtosis ${kurtosis}`).toBe(true);
    }
});

test("a harmonic mean of tiny p-values is 1 / Σ (w / p), in any order", () => {
  const terms = [
    [1, -0.1],
    [3, -2000],
    [2, -2001],
    [2, -500],
  ];
  for (const order of [terms, terms.toReversed()]) {
    const mean = new HarmonicMean();
    for (const [weight, logP] of order) mean.add(weight, logP);
    const logP = -2000 - Math.log((3 + 2 * Math.E) / 8);
    expectClose(
      [1, 2].map((factor) => toLogP(mean.tail(4, factor))),
      [logP, logP + Math.LN2],
      { absolute: 1e-9 },
    );
    expectClose(mean.count, 8 / (3 ** 3 * 2 ** 2 * 2 ** 2) ** (1 / 8), { relative: 1e-12 });
  }
});
