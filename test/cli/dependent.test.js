// The flags that say what is independent, on small made-up files with known answers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, deserializeEmbedding, featureMap } from "akme";
import { expect, test } from "vitest";
import { UNIT, codes, expectClose, expectSameEmbedding, many, points, tilted } from "../helpers.js";
import { csv, inProject, workspace } from "./run.js";

const NAMES = ["repeated-rows", "track", "paired", "counts", "counts.clean", "z-ignored"];
const read = (name) => readFileSync(inProject(`test/fixtures/dependent/${name}.csv`), "utf8");
const [a, b] = [points(200, 1), points(200, 2, tilted)];
const area = (i) => (i % 7) / 2;
const { folder, akme, succeed, json } = workspace({
  ...Object.fromEntries(NAMES.map((name) => [`${name}.csv`, read(name)])),
  "unpaired.csv": read("paired").replace(/^s3,B.*\n/gm, ""),
  "a.csv": csv("x,y,area", a, area),
  "b.csv": csv("x,y,area", b, area),
  "bad.csv": "x,y,gap,minus,zero\n1,2,1,1,0\n3,4,,-2,0\n",
});

test.each([
  ["compare repeated-rows.csv --by shift", /same place.*--unit/, "incident"],
  ["analyze repeated-rows.csv --by shift", /same place.*--unit/, "incident"],
  ["compare track.csv --by period", /--unit timestamp:day/, "timestamp:day"],
])("%s is doubted, and its advice settles it", (args, advice, unit) => {
  const { pValue, warnings } = json(args);
  expect([pValue < 0.05, warnings]).toMatchObject([
    true,
    [{ code: "maybe-dependent", message: expect.stringMatching(advice) }],
  ]);
  expect(json(`${args} --unit ${unit}`).pValue).toBeGreaterThan(0.1);
});

test("analyze settles a track by its days, unasked", () => {
  const args = "analyze track.csv --by period";
  const { pValue } = json(`${args} --unit timestamp:day`);
  expect(pValue).toBeGreaterThan(0.1);
  expect(json(args)).toMatchObject({ pValue, unit: "timestamp:day", warnings: [] });
  expect(json(`${args} --independent`).pValue).toBeLessThan(0.05);
});

test("shared replicate labels are warned of; --paired gives SciPy's paired test, and counts what has no partner", () => {
  const args = "--by condition --replicate subject";
  expect(json(`compare paired.csv ${args}`).warnings).toMatchObject([
    { code: "shared-replicates", message: expect.stringContaining("--paired") },
  ]);
  const result = json(`compare paired.csv ${args} --paired`);
  expectClose(result.pValue, 7.9e-6, { relative: 0.005 });
  expect(codes(result)).toEqual([]);
  expect(succeed(`compare unpaired.csv ${args} --paired`).stdout).toMatch(
    /in 9 replicates.*in 9 replicates[^]*--paired left out 1 replicate without a partner/,
  );
});

test("a column of counts is warned of, and --count gives the result of the expanded file", () => {
  expect(json("compare counts.csv --by period").warnings).toMatchObject([
    { code: "unused-count", message: expect.stringContaining("--count count") },
  ]);
  for (const command of ["compare", "analyze"])
    expectClose(
      json(`${command} counts.csv --by period --count count`).logPValue,
      json(`${command} counts.clean.csv --by period`).logPValue,
      { relative: 1e-9 },
    );
});

test("an unused z gets a note; with --z both commands find the difference, and analyze names its test", () => {
  expect(succeed("compare z-ignored.csv --by type").stdout).toMatch(/no evidence[^]*--z z/);
  expect(json("compare z-ignored.csv --by type --z z").pValue).toBeLessThan(1e-10);
  expect(succeed("analyze z-ignored.csv --by type --z z").stdout).toMatch(
    /distributions differ[^]*the paper's test was used/,
  );
});

test("--weight and --dependence-range are the library's options, also for akme embed", () => {
  const weights = [0, 1].map(() => many(200, area));
  expectClose(
    json("compare a.csv b.csv --weight area --window 0,0,1,1").logPValue,
    compare(a, b, { weights, window: UNIT }).logPValue,
    { relative: 1e-9 },
  );
  expectClose(
    json("compare a.csv b.csv --dependence-range 0.1").logPValue,
    compare(a, b, { dependenceRange: 0.1 }).logPValue,
    { relative: 1e-9 },
  );
  expect(succeed("embed a.csv --weight area --window 0,0,1,1 --out a.akme").stderr).toContain(
    "Left out 29 rows",
  );
  expectSameEmbedding(
    deserializeEmbedding(readFileSync(join(folder, "a.akme"))),
    featureMap({ window: UNIT }).embed(a, { weights: weights[0] }),
  );
});

test.each([
  ["compare bad.csv bad.csv --weight gap", 1, /Line 3, column "gap": "" is missing/],
  ["compare bad.csv bad.csv --weight minus", 1, /Line 3, column "minus": -2 is negative/],
  ["compare bad.csv bad.csv --count zero", 1, /--count is 0 in every row/],
  ["compare a.csv b.csv --count area", 1, /0.5 is not a whole number.*--weight area/],
  ["compare a.csv b.csv --paired", 2, /--paired needs --replicate/],
  [
    "compare paired.csv --by condition --replicate subject --unit subject",
    2,
    /--unit cannot go with --replicate/,
  ],
  ["compare paired.csv --by condition --unit condition", 1, /lies in one unit.*--unit\)/],
])("%s exits with %i", (args, status, message) => {
  expect(akme(args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
