import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { anova, benjaminiHochberg, compare, compareReplicated } from "akme";
import { localProjection } from "akme/io";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { UNIT, codes, expectClose, fixture, many, pairs, part, points, tilted } from "../helpers.js";
import { csv, inProject, workspace } from "./run.js";

const [a, b, c] = [points(300, 1), points(250, 2, tilted), points(200, 3)];
const fiji = (shape) => (u, v) => [((359.5 + shape(u, v)[0]) % 360) - 180, -17 + v];
const [cases, controls] = [
  points(200, 1, fiji(tilted)),
  points(
    200,
    2,
    fiji((u) => [u]),
  ),
];
const HOSTILE = ["=1+1", "<script>alert(1)</script>\x1b[2J"];

// Six weeks from Monday 1 January 2024. Thefts move on Saturdays, and the first Tuesday is nearly empty.
const day = (type, index) =>
  points(index === 1 ? 3 : 60, 100 * type + index, type === 0 && index % 7 === 5 ? tilted : undefined);
const crimes = ["THEFT", "ARSON"].flatMap((name, type) =>
  many(42, (index) => {
    const [year, month, date] = new Date(Date.UTC(2024, 0, 1 + index)).toISOString().split(/[-T]/);
    return pairs(day(type, index)).map((point) => `${month}/${date}/${year} 11:30:00 PM,${name},${point}`);
  }).flat(),
);

const { folder, akme, succeed, json } = workspace({
  "a.csv": csv("x,y", a),
  "b.csv": csv("x,y", b),
  "c.csv": csv("x,y", c),
  "cases.csv": csv("longitude,latitude", cases),
  "controls.geojson": JSON.stringify({ type: "MultiPoint", coordinates: pairs(controls) }),
  "strays.csv": `${csv("longitude,latitude", cases)}\n0,0\n150,-30\nNA,NA`,
  "crimes.csv.gz": gzipSync(
    ["Date,Type,x,y", ...crimes.toReversed(), "01/02/2024,GAMBLING,0.5,0.5", "01/02/2024,THEFT,7,7"].join(
      "\n",
    ),
  ),
  "hostile.csv": csv("x,y,<i>", a, (i) => HOSTILE[i % 2]),
  "gaps.csv": csv("x,y,g", a, (i) => ["1", "1.0", "2", "NA", ""][i % 5]),
  "broken.csv": "x,y\n1,2\n3,oops\n",
  "chorley.csv": readFileSync(inProject("data/chorley.csv")),
  "window.json": readFileSync(inProject("data/chorley-window.json")),
});

test("the Chorley study gives the paper's numbers, in words", () => {
  const { stdout, stderr } = succeed("compare chorley.csv --by cancer --window window.json --bayes-factor");
  for (const text of [
    "no evidence",
    "larynx (58 points), lung (978 points)",
    "MMD²",
    "--variance pooled",
    'columns "x" and "y"',
  ])
    expect(stdout).toContain(text);
  expect(stdout).not.toMatch(/wave/i);
  for (const field of ["pHarmonic", "pCauchy", "bayesFactor"])
    expect(stdout).toContain(fixture("chorley")[field].toFixed(7));
  expect(stderr).toBe("");
});

test("--json is the library's result, with its options as flags, from files or standard input", () => {
  expect(json("compare a.csv b.csv")).toEqual({ groups: ["a.csv", "b.csv"], ...compare(a, b) });
  expect(
    json(
      "compare a.csv - --window 0,0,1,1 --variance pooled --combine cauchy --roots 3 --directions 5 --backend js --effective-size 100,90",
      csv("x,y", b),
    ),
  ).toMatchObject(
    compare(a, b, {
      window: UNIT,
      variance: "pooled",
      combine: "cauchy",
      roots: 3,
      directions: 5,
      backend: "js",
      effectiveSize: [100, 90],
    }),
  );
  expect(
    json("compare a.csv c.csv --sigmas 0.1,0.3 --resample tiles --resamples 99 --seed 4 --tiles 3"),
  ).toMatchObject(
    compare(a, c, { sigmas: [0.1, 0.3], resample: { method: "tiles", count: 99, seed: 4, tiles: 3 } }),
  );
});

test("three groups get ANOVA, or each the reference", () => {
  expect(json("compare a.csv b.csv c.csv")).toMatchObject(anova([a, b, c]));
  expect(json("compare a.csv b.csv c.csv --reference c")).toMatchObject([
    { groups: ["c.csv", "a.csv"], rejected: false },
    { groups: ["c.csv", "b.csv"], rejected: true },
  ]);
});

test("CSV and GeoJSON in degrees share one projection, across the antimeridian", () => {
  const { project, crs } = localProjection([cases, controls]);
  expect(json("compare cases.csv controls.geojson")).toMatchObject(
    compare(project(cases), project(controls), { crs }),
  );
  expect(json("compare cases.csv controls.geojson --window 179.5,-17,-179.5,-16").warnings).toEqual([]);
});

test("placeholders are reported, and the suggested flags exclude them", () => {
  const { stdout } = succeed("compare strays.csv controls.geojson");
  expect(stdout).toMatch(/2 points far from all others.*line 202 of strays.csv/);
  expect(stdout).toContain("Skipped 1 row");
  const remedy = `compare strays.csv controls.geojson ${/add (--bbox=.*)/.exec(stdout)[1]}`;
  expect(json(remedy).pValue).toBe(json("compare cases.csv controls.geojson").pValue);
  expect(succeed(remedy).stdout).toContain("--bbox dropped 1 of 402 points");
});

test("a replicated batch keeps the first days with enough points, and controls the FDR", () => {
  const command =
    "compare crimes.csv.gz --each type --by Date:weekday --groups tue,Thursday,Sat --reference Tue --replicate Date:day --min-points 15 --max-replicates 4 --bbox=0,0,1,1 --window 0,0,1,1 --fdr 0.1";
  const days = (type, weekday) => many(4, (week) => day(type, weekday + 7 * (week + (weekday === 1))));
  const expected = [1, 0].flatMap((type) =>
    [3, 5].map((weekday) => compareReplicated(days(type, 1), days(type, weekday), { window: UNIT }).pValue),
  );
  const rows = json(command);
  expect(
    rows.map(({ each, groups, counts, rejected }) => [each, groups.join(), counts.join(), rejected]),
  ).toEqual([
    ["ARSON", "Tue,Thu", "4,4", false],
    ["ARSON", "Tue,Sat", "4,4", false],
    ["THEFT", "Tue,Thu", "4,4", false],
    ["THEFT", "Tue,Sat", "4,4", benjaminiHochberg(expected)[3] <= 0.1],
  ]);
  expectClose(
    rows.map(({ pValue }) => pValue),
    expected,
    { relative: 1e-8 },
  );

  const { stdout, stderr } = succeed(`${command} --csv`);
  const table = Papa.parse(stdout.trim(), { header: true, dynamicTyping: true }).data;
  expectClose(
    table.map(({ adjustedP }) => adjustedP),
    benjaminiHochberg(expected),
    { relative: 1e-8 },
  );
  for (const note of [
    "--bbox dropped 1 of",
    "Not tested",
    "GAMBLING",
    "--min-points left out 3",
    "--max-replicates left out 10",
  ])
    expect(stderr).toContain(note);
  expect(succeed(command).stdout).toMatch(/Strongest wave\n +THEFT +Tue, Sat +4, 4 +240, 240/);
});

test("labels stay text on the terminal, in CSV and in the report", () => {
  expect(succeed("compare hostile.csv --by <i> --report out.html").stdout).not.toContain("\x1b");
  expect(succeed("compare hostile.csv --by <i> --csv").stdout).toContain(`"'=1+1"`);
  const page = readFileSync(join(folder, "out.html"), "utf8");
  expect(page.match(/<svg/g)).toHaveLength(3);
  expect(page).toContain("&#60;script&#62;alert(1)");
  expect(page).not.toMatch(/<script|<i>|src=|href=/);
});

test("NA is no group unless it is named, and 1.0 is 1", () => {
  expect(json("compare gaps.csv --by g")).toMatchObject({ groups: ["1", "2"], counts: [120, 60] });
  expect(succeed("compare gaps.csv --by g").stdout).toContain('Left out 120 points whose g is "NA" or ""');
  expect(json("compare gaps.csv --by g --groups NA,2").counts).toEqual([60, 60]);
});

test("points outside --window are named by their group", () => {
  const result = json("compare - b.csv --window 0,0,0.5,1", csv("x,y", part(a, 0, 200)));
  expect(codes(result)).toEqual(["points-outside-window", "points-outside-window"]);
  expect(result.warnings[1].message).toMatch(/^b.csv: /);
});

test.each([
  ["compare a.csv b.csv --windwo 1", 2, /unknown option.*\n.*--window/],
  ["compare a.csv b.csv --variance equal", 2, /welch, pooled/],
  ["compare a.csv b.csv --bbox 1,2,3", 2, /xmin,ymin/],
  ["compare a.csv b.csv --sigmas 0", 2, /sigmas\[0\] is 0/],
  ["compare a.csv b.csv --json --csv", 2, /--csv/],
  ["compare a.csv b.csv --seed 1", 2, /needs --resample/],
  ["compare a.csv b.csv c.csv --bayes-factor", 2, /two groups at a time/],
  ["compare a.csv b.csv --report a.csv", 2, /overwritten/],
  ["compare a.csv", 2, /--by/],
  ["contrast", 2, /unknown command/],
  ["compare a.csv absent.csv", 1, /absent.csv: there is no such file/],
  ["compare a.csv broken.csv", 1, /broken.csv: Line 3, column 2/],
  ["compare a.csv cases.csv", 1, /planar.*longitude.*--coordinates/],
  ["compare chorley.csv --by kind", 1, /no column "kind"/],
  ["compare chorley.csv --by cancer --groups lung,liver", 1, /"liver".*larynx, lung/],
  ["compare chorley.csv --by cancer --min-points 100", 1, /100 points.*larynx/],
  ["compare a.csv b.csv --bbox 5,5,6,6", 1, /no points are left/],
])("%s exits with %i and a plain message", (args, status, message) => {
  const run = akme(args);
  expect([run.status, run.stdout]).toEqual([status, ""]);
  expect(run.stderr).toMatch(message);
  expect(run.stderr).not.toMatch(/\n\s+at /);
});

test("--help has examples, and --version the package's", () => {
  for (const args of ["--help", "compare --help", "embed --help"])
    expect(succeed(args).stdout).toMatch(/Examples:\n +akme/);
  expect(succeed("--version").stdout.trim()).toBe(
    JSON.parse(readFileSync(inProject("package.json"))).version,
  );
});
