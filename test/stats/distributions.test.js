import fc from "fast-check";
import jStat from "jstat";
import { describe, expect, test } from "vitest";
import { BayesFactors } from "../../src/stats/bayes-factor.ts";
import { fTail } from "../../src/stats/beta.ts";
import { normalScore } from "../../src/stats/erfc.ts";
import { harmonicTail } from "../../src/stats/landau.ts";
import { studentTail } from "../../src/stats/student.ts";
import { toLogP, toP } from "../../src/stats/tail.ts";
import { expectClose, fixture } from "../helpers.js";

function bayesFactorFor(n1, n2) {
  const factors = new BayesFactors().prepare((n1 * n2) / (n1 + n2), n1 + n2 - 2);
  return (t) => factors.log(t);
}

const both = (name, other = name) => [
  ...fixture("special-functions")[name],
  ...fixture("independent")[other],
];
const expectLog = (actual, expected) =>
  expectClose(actual, expected, { absolute: 1e-10 * Math.max(1, Math.abs(expected)) });
const wide = (low, high) =>
  fc.integer({ min: low * 1000, max: high * 1000 }).map((exponent) => 10 ** (exponent / 1000));

describe("against mpmath", () => {
  test.each(both("studentTwoSided", "student"))("Student, t = $t, df = $df", ({ t, df, logP }) => {
    expectLog(toLogP(studentTail(t, df)), logP);
    expectLog(toLogP(studentTail(-t, df)), logP);
  });

  test.each(fixture("special-functions").fUpperTail)("F = $f on $df1 and $df2", ({ f, df1, df2, logP }) => {
    expectLog(toLogP(fTail(f, df1, df2)), logP);
  });

  test.each(both("harmonicMean"))("harmonic mean $hmp of $count", ({ hmp, count, p }) => {
    expectClose(toP(harmonicTail(-Math.log(hmp), count)), p, { relative: 1e-10 });
  });

  test.each(both("jzs"))("Bayes factor, t = $t, sizes $n1 and $n2", ({ t, n1, n2, logBayesFactor }) => {
    expectLog(bayesFactorFor(n1, n2)(t), logBayesFactor);
  });
});

test("Student's tail agrees with jStat at moderate degrees of freedom", () => {
  for (const df of [4, 17.5, 90]) {
    for (const t of [0.3, 1.2, 2.8])
      expectClose(studentTail(t, df), 2 * jStat.studentt.cdf(-t, df), { relative: 1e-6 });
  }
});

test("Student's series agrees with the F tail's continued fraction, and both stay in [0, 1]", () => {
  fc.assert(
    fc.property(wide(-9, 9), wide(0, 15), (t, df) => {
      const tail = studentTail(t, df);
      expect(toP(tail)).toBeLessThanOrEqual(1);
      expect(toLogP(tail)).toBeGreaterThan(-Infinity);
      expectLog(toLogP(tail), toLogP(fTail(t * t, 1, df)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("the harmonic tail stays in [0, 1] and falls steadily", () => {
  for (const count of [2, 96, 16384]) {
    let previous = 1;
    for (let log = 0; log < 50; log += 0.01) {
      const p = harmonicTail(log, count);
      expect(p > 0 && p <= previous).toBe(true);
      previous = p;
    }
  }
});

test("Bayes factors are finite and grow with |t| at any sizes", () => {
  fc.assert(
    fc.property(wide(-2, 15), wide(0, 15), wide(0, 15), (t, n1, n2) => {
      const logFactor = bayesFactorFor(1 + n1, 1 + n2);
      expect(Number.isFinite(logFactor(t))).toBe(true);
      expect(logFactor(1.5 * t)).toBeGreaterThan(logFactor(t));
    }),
    { seed: 2, numRuns: 500 },
  );
});

test("normal scores invert the tail", () => {
  expectClose(
    [1, 0.05, 0.001].map((p) => normalScore(Math.log(p))),
    [0, 1.959963984540054, 3.2905267314919255],
    { absolute: 1e-11 },
  );
});
