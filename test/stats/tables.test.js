// The quick forms of the distributions, against the exact ones that distributions.test.js holds to mpmath.
import { expect, test } from "vitest";
import { harmonicTail, landauTail } from "../../src/stats/landau.ts";
import { Random } from "../../src/stats/random.ts";
import { studentTails } from "../../src/stats/student-tails.ts";
import { studentTail } from "../../src/stats/student.ts";
import { expectClose, many } from "../helpers.js";

test("a column of Student's tails", () => {
  const random = new Random(1);
  const df = new Float64Array(20000).map((_, i) =>
    i % 2 ? 55 + 300 * random.uniform() : 1e9 ** random.uniform(),
  );
  const t = df.map((_, i) => (i % 100 ? 4 * random.normal() : 1e-12 ** random.uniform() * (i % 200 ? 1 : 0)));
  const tails = new Float64Array(t.length);
  studentTails(t, df, tails);
  expectClose(
    tails,
    t.map((value, i) => studentTail(value, df[i])),
    { relative: 2e-11 },
  );
  expect(Math.max(...tails)).toBe(1);
});

test("the table of the Landau tail", () => {
  const random = new Random(2);
  for (const count of [2, 96, 16384]) {
    const logs = many(1500, (i) => (i % 2 ? 3 : 45) * random.uniform());
    const shift = Math.log(count) + 1 - 0.5772156649015329;
    expectClose(
      logs.map((log) => harmonicTail(log, count)),
      logs.map((log) => landauTail(Math.exp(log) - shift)),
      { relative: 1e-11 },
    );
  }
});
