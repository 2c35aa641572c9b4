// Counts by place, and far trips from a colony, as a user's files have them.
import { readFileSync } from "node:fs";
import { compareAdaptive } from "akme";
import { analyze } from "akme/analysis";
import { describe, expect, test } from "vitest";
import { expectClose, many, points } from "../helpers.js";

function rowsOf(name) {
  const text = readFileSync(new URL(`../fixtures/adaptive/${name}.csv`, import.meta.url), "utf8");
  const [header, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((line) => Object.fromEntries(header.map((column, i) => [column, line[i]])));
}

test("cases in proportion to the people of 25 places are no evidence", async () => {
  const { verdict, pValue, regions } = await analyze(rowsOf("null-counts"), { by: "g", count: "n" });
  // Pearson's χ² gives 0.29.
  expect([verdict, pValue > 0.1, regions]).toEqual(["no-evidence", true, []]);
});

test("cases that are shared out between tracts differ from the people", async () => {
  const { verdict, pValue } = await analyze(rowsOf("fractional-counts"), { by: "g", count: "n" });
  expect([verdict, pValue < 1e-6]).toEqual(["differ", true]);
});

test("rows that each have a quarter of an event add up to whole ones", () => {
  const whole = [points(200, 1, (u, v) => [u * u, v]), points(300, 2)];
  const quarters = whole.map(({ x, y }) => many(4 * x.length, (i) => [x[i >> 2], y[i >> 2]]));
  const result = compareAdaptive(...quarters, { multiplicity: quarters.map((own) => own.map(() => 0.25)) });
  const expected = compareAdaptive(...whole);
  expectClose(result.logPValue, expected.logPValue, { relative: 1e-9 });
  expect([result.pointCounts, result.regions[0].counts]).toEqual([[200, 300], expected.regions[0].counts]);
});

describe("a colony whose females go east and males west", () => {
  const study = () => analyze(rowsOf("colony"), { by: "sex" });

  test("has the trips as regions, and no advice to delete them", async () => {
    const { pValue, regions, warnings } = await study();
    expect(pValue).toBeLessThan(1e-10);
    const trips = regions.slice(0, 2).toSorted((p, q) => p.centre[0] - q.centre[0]);
    // The nest is at 20° east, and each sex has 50 fixes away from it.
    expect(trips.map(({ centre }) => Math.round(centre[0]))).toEqual([19, 21]);
    expect(trips.map(({ groups, counts }) => groups.filter((_, g) => counts[g] > 0))).toEqual([["m"], ["f"]]);
    for (const { counts } of trips) expect(Math.max(...counts)).toBeGreaterThan(25);
    expect(warnings.map(({ message }) => message).join()).not.toMatch(/leave out|remove|delete|drop/i);
  });

  test("differs by sex", async () => {
    expect((await study()).verdict).toBe("differ");
  });
});
