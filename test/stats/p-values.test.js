import { benjaminiHochberg, combinePValues } from "akme";
import { expect, test } from "vitest";
import { expectClose, expectError, fixture, sum } from "../helpers.js";

const reference = fixture("chorley");
const METHODS = ["harmonic", "cauchy", "bonferroni", "harmonic-worst-case"];

test("the harmonic and Cauchy combinations match R", () => {
  expectClose(combinePValues(reference.p), reference.pHarmonic, { relative: 1e-9 });
  expectClose(combinePValues(reference.p, "cauchy"), reference.pCauchy, { relative: 1e-9 });
});

test("Bonferroni is the count times the least, capped at 1", () => {
  expectClose(combinePValues([0.2, 0.01, 0.9], "bonferroni"), 0.03, { relative: 1e-15 });
  expect(combinePValues([0.6, 0.7], "bonferroni")).toBe(1);
});

test.each([...fixture("special-functions").harmonicWorstCaseFactor, { count: 2, factor: 2 }])(
  "the worst-case factor for $count",
  ({ count, factor }) => {
    const pValues = Array.from({ length: count }, (_, i) => 0.001 * (i + 1));
    const mean = count / sum(pValues.map((p) => 1 / p));
    expectClose(combinePValues(pValues, "harmonic-worst-case"), factor * mean, { relative: 1e-10 });
  },
);

test("a p-value of 1, or within rounding of 1, does not cancel evidence in the Cauchy combination", () => {
  for (const one of [1, 1 - 1e-15, 1 - 1e-7]) {
    expectClose(combinePValues([1e-6, 0.5, 0.5, one], "cauchy"), 4e-6, { relative: 1e-4 });
  }
});

test.each(METHODS)("%s handles the extremes", (method) => {
  expect(combinePValues([0, 0.5, 1], method)).toBe(0);
  expect(combinePValues([0.3], method)).toBe(0.3);
  expect(combinePValues(Array(96).fill(1), method)).toBeCloseTo(1, 6);
  expectClose(combinePValues([1e-300, 0.5], method), method.endsWith("case") ? 4e-300 : 2e-300, {
    relative: 1e-10,
  });
});

test("Benjamini–Hochberg matches R's p.adjust, ties included, and leaves its input alone", () => {
  const { p, adjusted } = fixture("independent").benjaminiHochberg;
  const given = Float64Array.from(p);
  expectClose(benjaminiHochberg(given), adjusted, { relative: 1e-14 });
  expect([...given]).toEqual(p);
  expect(benjaminiHochberg([])).toHaveLength(0);
});

test("bad p-values are refused", () => {
  expectError(() => benjaminiHochberg([0.1, NaN]), "invalid-argument", /p-value 1 is NaN/);
  expectError(() => combinePValues([1.2]), "invalid-argument", /1\.2/);
  expectError(() => combinePValues([]), "invalid-argument", /no p-values/);
  expectError(() => combinePValues([0.1], "fisher"), "invalid-option", /"fisher"/);
});
