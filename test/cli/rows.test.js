// Choosing rows, and coordinate systems, through the command.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compare, deserializeEmbedding, mergeEmbeddings } from "akme";
import { expect, test } from "vitest";
import { expectError, pairs, points } from "../helpers.js";
import { csv, workspace } from "./run.js";

const ewkt = (srid, seed) =>
  `geom\n${pairs(points(30, seed))
    .map(([x, y]) => `SRID=${srid};POINT(${x} ${y})\n`)
    .join("")}`;
const { folder, akme, succeed } = workspace({
  "32.csv": ewkt(25832, 1),
  "33.csv": ewkt(25833, 2),
  "plain.csv": csv("x,y", points(30, 3)),
  "events.csv": `${csv("x,y,n,date", points(40, 4), (i) => `${i},0${1 + (i % 2)}/03/2024`)}\n-1,0,1,\n-2,0,1,\n`,
});
const saved = (name) => deserializeEmbedding(readFileSync(join(folder, name)));

test("embed takes repeated --where and --missing", () => {
  const { stderr } = succeed(
    "embed events.csv --where n<30 --where date:day=2024-03-02 --date-order dmy --missing=-1 --missing=-2 --out some.akme",
  );
  expect(saved("some.akme").count).toBe(15);
  expect(stderr).toMatch(/Skipped 2 rows[^]*'n<30' dropped 10 of 40 rows[^]*dropped 15 of 30 rows/);
});

test("saved embeddings keep their systems apart, and one without goes with any", () => {
  for (const name of ["32", "33", "plain"]) succeed(`embed ${name}.csv --window 0,0,1,1 --out ${name}.akme`);
  succeed("compare plain.akme 32.akme 32.csv");
  succeed("merge plain.akme 32.akme --out both.akme");
  for (const line of [
    "embed 32.csv 33.csv --out bad.akme",
    "embed 33.csv --like 32.akme --out bad.akme",
    "compare both.akme 33.csv",
    "compare plain.akme 32.akme 33.akme",
    "merge plain.akme 32.akme 33.akme --out bad.akme",
  ]) {
    const { status, stderr } = akme(line);
    expect([status, stderr], line).toEqual([1, expect.stringMatching(/25832.*25833|25833.*25832/)]);
  }
  const [plain, west, east] = ["plain.akme", "32.akme", "33.akme"].map(saved);
  expect(compare(plain, west).counts).toEqual([30, 30]);
  expectError(() => compare(west, east), "map-mismatch", /25833.*25832/);
  expectError(() => mergeEmbeddings(plain, west, east), "map-mismatch", /25833.*25832/);
});
