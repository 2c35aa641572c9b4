// The flags that go with what a file's other columns say, and with pairs of groups.
import { expect, test } from "vitest";
import { generator } from "../../calibration/designs/parts.js";
import { many } from "../helpers.js";
import { inProject, workspace } from "./run.js";

const r = generator(1);
const rows = many(40, (d) => {
  const [centre, date] = [r.flat(), new Date(Date.UTC(2020, 0, 1 + d)).toISOString().slice(0, 10)];
  return many(20, () => [...r.near(centre, 0.05), "ab"[d % 2], date]);
}).flat();
const { akme, succeed, json } = workspace({ "days.csv": ["x,y,g,date", ...rows].join("\n") });

test("analyze takes days as units and says so, unless the rows are called independent", () => {
  expect(succeed("analyze days.csv --by g").stdout).toMatch(/no evidence[^]*days\s+were\s+taken/);
  expect(json("analyze days.csv --by g --independent").verdict).toBe("differ");
});

test("compare keeps its numbers, and only warns", () => {
  const [warned, plain] = ["", " --independent"].map((flag) => akme(`compare days.csv --by g --json${flag}`));
  expect(JSON.parse(warned.stdout).pValue).toBeLessThan(0.001);
  expect(JSON.parse(warned.stdout).pValue).toBe(JSON.parse(plain.stdout).pValue);
  expect(
    [warned, plain].map(({ stdout, stderr }) => /maybe-dependent|dependence alone/.test(stdout + stderr)),
  ).toEqual([true, false]);
});

test("--pairwise tests every pair", () => {
  const file = inProject("test/fixtures/adaptive/three-groups.csv");
  const { comparisons } = JSON.parse(succeed(["analyze", file, "--by", "g", "--pairwise", "--json"]).stdout);
  expect(comparisons.map(({ groups }) => groups.join(""))).toEqual(["ab", "ac", "bc"]);
});
