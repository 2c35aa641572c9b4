// Parquet's types. DuckDB writes each file, and the expected text is what was typed into its statement.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { analyze } from "akme/analysis";
import { readPoints } from "akme/io";
import { afterAll, expect, test } from "vitest";
import { pairs } from "../helpers.js";
import { labelsOf } from "./format-files.js";

const folder = mkdtempSync(join(tmpdir(), "akme-"));
const database = await (await DuckDBInstance.create()).connect();
afterAll(() => rmSync(folder, { recursive: true }));

async function parquet(query) {
  const path = join(folder, "table.parquet");
  await database.run(`COPY (${query}) TO '${path}'`);
  return readFileSync(path);
}

const column = (type, texts) =>
  parquet(`SELECT 1 AS x, 2 AS y, unnest([${texts.map((text) => `'${text}'`)}, NULL])::${type} AS k`);

test.each([
  ["FLOAT", ["4.1", "-0.7", "0", "123456.7", "1e-7", "30000000000", "1.0000001"]],
  ["BIGINT", ["9007199254740993", "9007199254740992", "-9223372036854775807"]],
  ["UBIGINT", ["18446744073709551615", "18446744073709551614"]],
  ["DECIMAL(18, 0)", ["9007199254740993", "9007199254740990", "-70"]],
  ["DECIMAL(38, 9)", ["9007199254740993", "-9007199254740990.5", "4.1", "0"]],
  ["DECIMAL(38, 30)", ["0.25", "-12.000000000000000000001"]],
  ["TIME", ["01:00:00", "22:30:05.250"]],
  ["BLOB", ["CD4", "Föhre".replace("ö", "\\xC3\\xB6")], ["CD4", "Föhre"]],
  ["BLOB", ["\\xC8\\xFF", "\\xC9\\xFF"], ["c8ff", "c9ff"]],
])("values of type %s are read as they were written", async (type, texts, expected) => {
  const { columns } = await readPoints(await column(type, texts), { columns: ["k"] });
  expect(labelsOf(columns.k)).toEqual([...(expected ?? texts), ""]);
});

test("32-bit floats meet conditions and `missing` as their decimals do", async () => {
  const file = await parquet(`SELECT i % 2 AS kind, (i // 2 * 0.1)::FLOAT AS x, (i * i % 17)::FLOAT AS y,
    (CASE WHEN i < 20 THEN 4.1 ELSE 4.0 END)::FLOAT AS magnitude FROM range(60) r(i)`);
  const { comparisons } = await analyze(file, { by: "kind", where: "magnitude>=4.1", test: "paper" });
  expect([...comparisons[0].result.counts]).toEqual([10, 10]);
  expect((await readPoints(file, { missing: ["0.1"] })).skipped).toBe(2);
});

test("long decimals are coordinates", async () => {
  const file = await parquet("SELECT 10.125::DECIMAL(38, 18) AS lon, -50.5::DECIMAL(38, 9) AS lat");
  expect(pairs(await readPoints(file))).toEqual([[10.125, -50.5]]);
});

test("a time with a zone is said to be in UTC, if it is used", async () => {
  const file = await column("TIMESTAMPTZ", ["2021-03-01 22:30:00-06"]);
  const { columns, notes } = await readPoints(file, { columns: ["k"] });
  expect([columns.k.values[0], notes.at(-1)]).toEqual([
    "2021-03-02T04:30:00.000Z",
    expect.stringMatching(/"k" is stored in UTC/),
  ]);
  const local = await readPoints(await column("TIMESTAMP", ["2021-03-01 22:30:00"]), { columns: ["k"] });
  expect([...(await readPoints(file)).notes, ...local.notes].join()).not.toContain("UTC");
});

test("well-known binary is a point without GeoParquet's metadata too", async () => {
  const file = await parquet("SELECT ST_AsWKB('POINT (500000.5 6000000)'::GEOMETRY)::BLOB AS shape");
  expect(pairs(await readPoints(file))).toEqual([[500000.5, 6000000]]);
});
