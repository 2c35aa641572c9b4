import { createReadStream } from "node:fs";
import { anova, compare, featureMap, serializeEmbedding } from "akme";
import { analyze, inspect, spell, toCsv, toHtml } from "akme/analysis";
import { localProjection } from "akme/io";
import { describe, expect, test } from "vitest";
import { csv, inProject } from "../cli/run.js";
import {
  UNIT,
  codes,
  expectClose,
  expectError,
  expectRejection,
  fixture,
  many,
  pairs,
  points,
  tilted,
} from "../helpers.js";

const paper = (source, options) => analyze(source, { ...options, test: "paper" });
const resultOf = async (source, options) => (await paper(source, options)).comparisons[0].result;
const advised = ({ parts = [] }) => parts.filter((part) => typeof part !== "string");

const city = (u, v) => [-87.9 + 0.4 * u, 41.7 + 0.3 * v];
const [cases, controls] = [points(200, 1, (u, v) => city(...tilted(u, v))), points(300, 2, city)];
const records = (pattern, type) => pairs(pattern).map(([lng, lat]) => ({ lat, lng, type }));
const features = (pattern, type) =>
  pairs(pattern).map((coordinates) => ({
    type: "Feature",
    properties: { type },
    geometry: { type: "Point", coordinates },
  }));
const collection = (list) => ({ type: "FeatureCollection", features: list });
const both = (make) => [...make(cases, "case"), ...make(controls, "control")];
const text = `lon,lat,type\n${both(records)
  .map(({ lng, lat, type }) => [lng, lat, type])
  .join("\n")}`;

describe("every form of source gives the library's result for the projected points", () => {
  const { project, crs } = localProjection([cases, controls]);
  const expected = compare(project(cases), project(controls), { crs });
  const column = (name) => both(records).map((record) => record[name]);
  test.each([
    ["text", text],
    ["bytes", Buffer.from(text)],
    ["a Blob", new Blob([text])],
    ["a FeatureCollection", collection(both(features))],
    ["an array of Features", both(features)],
    ["records", both(records)],
    ["columns", { lon: Float64Array.from(column("lng")), lat: column("lat"), type: column("type") }],
    [
      "a collection and records together",
      [collection(features(cases, "case")), records(controls, "control")],
    ],
  ])("%s", async (_, source) => {
    const analysis = await paper(source, { by: "type" });
    expect(analysis).toMatchObject({
      verdict: "differ",
      groups: ["case", "control"],
      geographic: true,
      lengthUnit: "km",
    });
    expect(analysis.comparisons[0].result).toEqual(expected);
    expect([analysis.pValue, analysis.logPValue]).toEqual([expected.pValue, expected.logPValue]);
  });
});

test("a file stream gives the Chorley study, as plain data", async () => {
  const { window, pHarmonic } = fixture("chorley");
  const analysis = await paper(createReadStream(inProject("data/chorley.csv")), {
    by: "cancer",
    window,
    figures: true,
  });
  expectClose(analysis.pValue, pHarmonic, { relative: 1e-8 });
  expect(analysis.verdict).toBe("no-evidence");
  expect(analysis.notes[0].message).toMatch(/chorley.csv: Coordinates/);
  expect(JSON.parse(JSON.stringify(analysis))).toEqual(structuredClone(analysis));
  expect(toHtml(analysis)).toContain("larynx against lung");
  expect(toCsv(analysis)).toMatch(/^a,b,.*\nlarynx,lung,1,1,58,978,0.96543/);
});

test("several sources are the groups, under their names", async () => {
  const patterns = many(3, (i) => points(80, i));
  const sources = [patterns[0], pairs(patterns[1]), new File([csv("x,y", patterns[2])], "third.csv")];
  expect(await resultOf(sources)).toEqual(anova(patterns));
  expect((await paper(sources)).groups).toEqual(["source 1", "source 2", "third.csv"]);
  expect((await paper(sources, { names: ["a", "b", "c"], groups: ["c", "a"] })).groups).toEqual(["c", "a"]);
});

test("embeddings, saved or not, may stand beside points", async () => {
  const [a, b] = [points(80, 1), points(90, 2)];
  const map = featureMap({ window: UNIT });
  for (const saved of [map.embed(a), serializeEmbedding(map.embed(a))])
    expect((await paper([saved, b])).pValue).toBe(compare(a, b, { map }).pValue);
});

test("a window may be a GeoJSON polygon, bare or wrapped", async () => {
  const ring = [city(0, 0), city(1, 0), city(1, 1), city(0, 0)];
  const polygon = { type: "Polygon", coordinates: [ring] };
  const expected = await resultOf(text, { by: "type", window: ring });
  expect(codes(expected)).toEqual(["points-outside-window", "points-outside-window"]);
  expect(expected.warnings[0].message).toMatch(/^case: \d+ of 200/);
  const feature = { type: "Feature", geometry: polygon };
  for (const window of [polygon, feature, collection([feature])])
    expect(await resultOf(text, { by: "type", window })).toEqual(expected);
});

test("missing labels and coordinates of records are left out and counted, and Dates can be cut", async () => {
  const rows = pairs(points(120, 1)).map(([x, y], i) => ({
    x: i === 0 ? null : i === 1 ? NaN : x,
    y,
    arm: [0, 1, "NA", undefined][i % 4],
    when: new Date(Date.UTC(2024, i % 2, 15)),
  }));
  const { comparisons, notes } = await paper(rows, { by: "arm", groups: [1, 0] });
  expect(comparisons[0]).toMatchObject({ groups: ["1", "0"], result: { counts: [29, 29] } });
  expect(notes.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      "Skipped 2 records with missing coordinates.",
      'Left out 60 points whose arm is "NA" or "".',
    ]),
  );
  expect((await paper(rows, { by: "when:month" })).groups).toEqual(["2024-01", "2024-02"]);
});

test("advice is data that can be followed", async () => {
  const strays = `${text}\n0,0,case\n150,-30,case`;
  const [warning] = (await paper(strays, { by: "type" })).warnings;
  const remedy = Object.fromEntries(advised(warning).map(({ option, value }) => [option, value]));
  expect(Object.keys(remedy)).toEqual(["bbox", "dropZero"]);
  expect(await resultOf(strays, { by: "type", ...remedy })).toEqual(await resultOf(text, { by: "type" }));
  expect(spell(warning, ({ option }) => `<${option}>`)).toMatch(/add <bbox> <dropZero>$/);

  const error = await paper("x,y,d\n1,2,01/02/2024\n3,4,02/01/2024", { by: "d:day" }).catch(
    (caught) => caught,
  );
  expect(advised(error)).toEqual(["dmy", "mdy"].map((value) => ({ option: "dateOrder", value })));
  expect(error.message).not.toContain("--");
});

test("a batch's p-value is its smallest adjusted one", async () => {
  const { pValue, logPValue, comparisons, batch } = await paper(
    many(4, (i) => points(90, i)),
    { reference: "source 1" },
  );
  const sorted = comparisons.map(({ result }) => result.pValue).sort((a, b) => a - b);
  const simes = Math.min(...sorted.map((p, i) => (3 * p) / (i + 1)));
  expect(batch).toBe(true);
  expectClose([pValue, Math.exp(logPValue)], [simes, simes], { relative: 1e-12 });
});

test("inspect finds the dates and the likely groups", async () => {
  const file = csv("x,y,id,when,kind", points(60, 1), (i) => `${i},2024-01-${10 + (i % 2)},${"ab"[i % 2]}`);
  expect(await inspect(file)).toMatchObject({
    by: "kind",
    columns: [
      { name: "id", dates: false },
      { name: "when", dates: true },
      { name: "kind", dates: false },
    ],
  });
  await expectRejection(inspect(new Blob([file]).stream()), "invalid-argument", /not a stream/);
});

test.each([
  [text, {}, "invalid-option", /only one group.*`by`/],
  [text, { bye: "type" }, "unknown-option", /"bye"/],
  [text, { by: "kind" }, "column-not-found", /"kind"/],
  [text, { by: "type", bbox: [1, 2, 3] }, "invalid-option", /bbox.*\[1, 2, 3\]/],
  [text, { by: "type", alpha: 5 }, "invalid-option", /alpha/],
  [text, { by: "type", names: ["a", "b"] }, "invalid-option", /names/],
  [text, { by: "type", window: { type: "Point", coordinates: [0, 0] } }, "invalid-window", /one polygon/],
  [
    [
      { x: 1, y: 2 },
      { x: "one", y: 2 },
      { x: 3, y: 2 },
    ],
    {},
    "unreadable-value",
    /Record 2.*"one"/,
  ],
  [[{ x: 1, y: 2 }, 7], {}, "unreadable-value", /Record 2 is 7/],
  [{ x: [1, 2], y: [1] }, {}, "length-mismatch", /"y" has 1/],
  [[], {}, "unreadable-file", /empty/],
  [42, {}, "invalid-argument", /not 42/],
])("bad call %# is refused", (source, options, code, message) =>
  expectRejection(analyze(source, options), code, message),
);

test("other libraries' points, given to compare, get advice that works", () => {
  const vector = { length: 2, toArray: () => Float64Array.of(0, 1) };
  for (const [pattern, advice] of [
    [features(cases), /point 0 is a GeoJSON Feature.*analyze/],
    [collection(features(cases)), /is GeoJSON.*analyze/],
    [records(cases), /point 0 has lat in degrees.*analyze/],
    [{ x: vector, y: vector }, /Arrow.*toArray/],
  ])
    expect(() => compare(pattern, controls)).toThrow(advice);
  expectError(() => toCsv(analyze(text, { by: "type" })), "invalid-argument", /awaited/);
});
