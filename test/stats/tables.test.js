// The quick forms of the distributions, against the exact ones that distributions.test.js holds to mpmath.
import { expect, test } from "vitest";
import { tabulatedLandauTail } from "../../src/stats/landau-table.ts";
import { landauTail } from "../../src/stats/landau.ts";
import { Random } from "../../src/stats/random.ts";
import { sumOfReciprocals } from "../../src/stats/reciprocal-tail.ts";
import { studentTail } from "../../src/stats/student.ts";
import { expectClose, many } from "../helpers.js";

const reciprocal = (t, df) =>
  sumOfReciprocals(Float64Array.of(t * t), Float64Array.of(1 / df), new Float64Array(1));

test("the table of Student's 1/p", () => {
  const random = new Random(1);
  const cases = many(20000, (i) => [
    i % 100 ? 7 * random.uniform() : 1e-300 ** random.uniform(),
    i % 2 ? 45 + 300 * random.uniform() : 1e9 ** random.uniform(),
  ]);
  expectClose(
    cases.map(([t, df]) => reciprocal(t, df)),
    cases.map(([t, df]) => 1 / studentTail(t, df)),
    { relative: 6e-10 },
  );
  expect(reciprocal(50, 1e6)).toBe(Infinity);
});

test("the table of the Landau tail", () => {
  const random = new Random(2);
  const lambdas = many(4000, (i) => Math.exp((i % 2 ? 3 : 45) * random.uniform()) - 7);
  expectClose(lambdas.map(tabulatedLandauTail), lambdas.map(landauTail), { relative: 1e-11 });
});
