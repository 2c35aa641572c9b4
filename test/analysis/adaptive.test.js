import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { benjaminiHochberg, compareAdaptive, featureMap } from "akme";
import { analyze, toCsv, toGeoJson } from "akme/analysis";
import { poissonProcess } from "akme/simulate";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { workspace } from "../cli/run.js";
import { UNIT, expectClose, expectRejection, pairs, points, sum } from "../helpers.js";

const spotted = (count, seed, x, y) =>
  poissonProcess({
    count,
    exact: true,
    intensity: (u, v) => 1 + 20 * Math.exp(-((u - x) ** 2 + (v - y) ** 2) / 0.004),
  })(seed);
const [cases, controls] = [spotted(700, 1, 0.7, 0.3), points(900, 2)];
const rowsOf = (groups, place, names = ["x", "y"]) =>
  Object.entries(groups).flatMap(([type, pattern]) =>
    pairs(pattern).map((point) => ({
      ...Object.fromEntries(place(...point).map((value, i) => [names[i], value])),
      type,
    })),
  );
const inDegrees = (groups, place) => rowsOf(groups, place, ["lon", "lat"]);
const city = (u, v) => [-87.9 + 0.4 * u, 41.7 + 0.3 * v];
const doubleArea = (ring) => sum(ring.slice(1).map(([x, y], i) => ring[i][0] * y - x * ring[i][1]));

test("planar data gets the library's result, in sentences that quote it", async () => {
  const analysis = await analyze(
    rowsOf({ 0: controls, 1: cases }, (u, v) => [1000 * u, 1000 * v]),
    { by: "type", lengthUnit: "m" },
  );
  const { regions, logPValue } = compareAdaptive(controls, cases);
  expectClose(analysis.logPValue, logPValue, { relative: 1e-7 });
  expect(analysis).toMatchObject({
    verdict: "differ",
    headline: expect.stringMatching(/^type = 0 against type = 1: the spatial distributions differ/),
  });
  const said =
    /^Within (\S+) m of \((\S+), (\S+)\) lie (\S+)% of type = 1 and (\S+)% of type = 0: (\S+) times the share/.exec(
      analysis.summary[0],
    );
  const [{ radius, centre, shares, ratio }] = regions;
  expectClose(
    said.slice(1).map(Number),
    [1000 * radius, 1000 * centre[0], 1000 * centre[1], 100 * shares[1], 100 * shares[0], 1 / ratio],
    { relative: 0.05 },
  );
});

test("no evidence says how much is ruled out, and names no place", async () => {
  const { verdict, summary, regions, effect } = await analyze([points(900, 1), controls]);
  expect([verdict, regions]).toEqual(["no-evidence", []]);
  expectClose(Number(/at most (\S+)% of source 1/.exec(summary[0])[1]), 100 * effect.interval[1], {
    relative: 0.05,
  });
});

test("regions of geographic data are in degrees, with latitude first in words", async () => {
  const analysis = await analyze(inDegrees({ case: cases, control: controls }, city), { by: "type" });
  const [{ centre, outline, radius }] = analysis.regions;
  expectClose(centre, city(0.7, 0.3), { absolute: 0.008 });
  // A degree of latitude is 111.2 km.
  expectClose(Math.max(...outline.map(([, latitude]) => latitude)) - centre[1], radius / 111.2, {
    relative: 0.005,
  });
  expect(analysis.summary[0]).toMatch(/ km of 41\.7\d+, −87\.6\d+ lie .* of case and/);
  const [feature] = toGeoJson(analysis).features;
  expect(feature).toMatchObject({
    geometry: { type: "Polygon", coordinates: [outline] },
    properties: { a: "case", region: 1, countA: analysis.regions[0].counts[0] },
  });
  expect(Papa.parse(toCsv(analysis).trim(), { header: true, dynamicTyping: true }).data[0]).toMatchObject({
    x: centre[0],
    y: centre[1],
    ratio: analysis.regions[0].ratio,
    verdict: "differ",
  });
});

test.each([
  ["across the antimeridian is cut in two", (u, v) => [((359.3 + u) % 360) - 180, -17 + v], 2],
  [
    "round the north pole is closed over it",
    (u, v) => [(Math.atan2(v - 0.3, u - 0.7) * 180) / Math.PI, 90 - Math.hypot(u - 0.7, v - 0.3)],
    1,
  ],
  [
    "round the south pole is closed over it",
    (u, v) => [(Math.atan2(v - 0.3, u - 0.7) * 180) / Math.PI, Math.hypot(u - 0.7, v - 0.3) - 90],
    1,
  ],
])("a region %s, in closed anticlockwise rings", async (_, place, pieces) => {
  const { geometry } = toGeoJson(
    await analyze(inDegrees({ case: cases, control: controls }, place), { by: "type" }),
  ).features[0];
  const rings = geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat();
  expect(rings).toHaveLength(pieces);
  for (const ring of rings) {
    expect(ring.at(-1)).toEqual(ring[0]);
    expect(doubleArea(ring)).toBeGreaterThan(0);
    expect(ring.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 90)).toBe(true);
    expect(ring.some(([x]) => Math.abs(x) === 180)).toBe(true);
  }
});

test("of more than two groups, each is tested against the rest", async () => {
  const [third, fourth] = [points(2500, 3), points(2500, 4)];
  const { comparisons, regions, batch } = await analyze(
    rowsOf({ a: third, b: spotted(200, 1, 0.7, 0.3), c: fourth }, (u, v) => [u, v]),
    { by: "type" },
  );
  expect([batch, comparisons.map(({ groups }) => groups)]).toEqual([
    true,
    ["a", "b", "c"].map((label) => [label, "the rest"]),
  ]);
  expectClose(
    comparisons[1].result.logPValue,
    compareAdaptive(spotted(200, 1, 0.7, 0.3), [...pairs(third), ...pairs(fourth)]).logPValue,
    { relative: 1e-9 },
  );
  expectClose(
    comparisons.map(({ adjustedP }) => adjustedP),
    benjaminiHochberg(comparisons.map(({ result }) => result.pValue)),
    { relative: 1e-12 },
  );
  expect(regions[0].groups[0]).toBe("b");
  expectClose(regions[0].centre, [0.7, 0.3], { absolute: 0.03 });
});

test("saved embeddings get the pooled test, and the paper's options are refused otherwise", async () => {
  const {
    test: kind,
    comparisons,
    notes,
  } = await analyze(featureMap({ window: UNIT }).embedAll([cases, controls]));
  expect([kind, comparisons[0].result.variance, notes.at(-1).message]).toEqual([
    "paper",
    "pooled",
    expect.stringContaining("saved embedding"),
  ]);
  await expectRejection(
    analyze([cases, controls], { variance: "pooled" }),
    "invalid-option",
    /no `variance`.*test: "paper"/,
  );
});

const { folder, akme, succeed, json } = workspace({
  "city.csv": Papa.unparse(inDegrees({ case: cases, control: controls }, city)),
});

test("akme analyze prints the same, writes its regions, and spares other GeoJSON", async () => {
  const analysis = await analyze(readFileSync(join(folder, "city.csv")), { by: "type" });
  const { pValue, logPValue, verdict, regions, warnings } = analysis;
  expect(json("analyze city.csv --by type --geojson out.json")).toMatchObject(
    JSON.parse(JSON.stringify({ pValue, logPValue, verdict, regions, warnings })),
  );
  expect(JSON.parse(readFileSync(join(folder, "out.json")))).toEqual(toGeoJson(analysis));
  expect(succeed("analyze city.csv --by type --geojson out.json").stdout).toContain(analysis.summary[0]);
  writeFileSync(join(folder, "mine.json"), '{"type":"FeatureCollection","features":[]}');
  expect(akme("analyze city.csv --by type --geojson mine.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--force"),
  });
});
