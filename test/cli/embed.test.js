import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deserializeEmbedding, featureMap } from "akme";
import { expect, test } from "vitest";
import { UNIT, expectClose, expectSameEmbedding, part, points, tilted } from "../helpers.js";
import { csv, workspace } from "./run.js";

const big = points(70000, 1);
const city = (u, v) => [-87.9 + 0.4 * u, 41.7 + 0.3 * v];
const { folder, akme, succeed, json } = workspace({
  "first.csv": csv("x,y", part(big, 0, 40000)),
  "second.csv": csv("x,y", part(big, 40000)),
  "day.csv": csv("lon,lat", points(500, 2, city)),
  "night.csv": csv(
    "lon,lat",
    points(500, 3, (u, v) => city(...tilted(u, v))),
  ),
  "bad.akme": "AKME",
});
const saved = (name) => deserializeEmbedding(readFileSync(join(folder, name)));

test("shards from a file and from standard input merge into the whole", () => {
  expect(succeed("embed first.csv --window 0,0,1,1 --out first.akme").stdout).toContain("40000 points");
  succeed("embed --like first.akme --out second.akme", csv("x,y", part(big, 40000)));
  succeed("merge first.akme second.akme --out all.akme");
  expectSameEmbedding(saved("all.akme"), featureMap({ window: UNIT }).embed(big));
});

test("with one --window in degrees, saved embeddings give what their points give", () => {
  const window = "--window=-87.9,41.7,-87.5,42";
  for (const name of ["day", "night"]) succeed(`embed ${name}.csv ${window} --out ${name}.akme`);
  expect(saved("day.akme").map.crs).toContain("+lon_0=-87.7 +lat_0=41.85");
  const { logPValue } = json(`compare day.csv night.csv ${window}`);
  for (const files of ["day.akme night.akme", "day.akme night.csv"])
    expectClose(json(`compare ${files}`).logPValue, logPValue, { relative: 1e-9 });
  expect(succeed("compare day.akme night.akme --report out.html").stdout).toContain(" km");
});

test("without a window the map is fitted to the points, and others must copy it", () => {
  expect(succeed("embed day.csv --out own.akme").stderr).toContain("--like own.akme");
  expectClose(saved("own.akme").map.sigmas, json("compare day.csv day.csv").sigmas, { relative: 1e-12 });
  succeed("embed night.csv --out other.akme");
  for (const args of ["compare own.akme other.akme", "merge own.akme other.akme --out never.akme"]) {
    expect(akme(args)).toMatchObject({ status: 1, stderr: expect.stringContaining("The maps differ") });
  }
  succeed("embed night.csv --like own.akme --out other.akme");
  expect(json("compare own.akme other.akme").pValue).toBeLessThan(1e-4);
  expect(akme("compare own.akme first.csv")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("planar"),
  });
});

test("--bbox clips, and points outside the window are reported", () => {
  const { stderr } = succeed(
    "embed first.csv second.csv --bbox 0,0,0.5,1 --window 0,0,1,0.5 --out half.akme",
  );
  const kept = big.x.filter((x) => x <= 0.5).length;
  expect(saved("half.akme").count).toBe(kept);
  expect(stderr).toContain(`--bbox dropped ${70000 - kept} of 70000 points`);
  expect(stderr).toContain("outside the window");
});

test.each([
  ["embed first.csv", 2, /--out/],
  ["embed --out x.akme", 2, /read only once/],
  ["embed first.csv --out first.csv", 2, /overwritten/],
  ["embed day.csv --window 0,0,500,500 --out x.akme", 2, /degrees/],
  ["merge bad.akme --out x.akme", 1, /bad.akme: .*only 4 bytes/],
  ["embed first.csv --window 0,0,1,1 --out absent/x.akme", 1, /no such file or folder/],
])("%s exits with %i", (args, status, message) => {
  expect(akme(args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
