import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { deserializeEmbedding } from "akme";
import { describe, expect, test } from "vitest";
import { bytesOf, pathOf, workbook, zip } from "../io/format-files.js";
import { inProject, workspace } from "./run.js";

const { folder, akme, succeed } = workspace({});
const pValue = (files, input) =>
  JSON.parse(succeed(["compare", ...files, "--by", "kind", "--json"], input).stdout).pValue;

test("files, a bare Shapefile and standard input compare as the CSV does", () => {
  const expected = pValue([pathOf("trees.csv")]);
  for (const name of ["trees.shp", "trees-geo.parquet", "trees.gpkg"])
    expect(pValue([pathOf(name)]), name).toBe(expected);
  expect(pValue(["dbf", "prj", "shp", "shx"].map((end) => pathOf(`trees.${end}`)))).toBe(expected);
  expect(pValue(["-"], bytesOf("trees.xlsx"))).toBe(expected);
});

test("--sheet picks a sheet, and one that is missing is named", () => {
  const command = ["compare", pathOf("trees-1904.xlsx"), "--by", "kind", "--json", "--sheet"];
  expect(JSON.parse(succeed([...command, "2"]).stdout).pValue).toBe(pValue([pathOf("trees.csv")]));
  const { status, stderr } = spawnSync(process.execPath, [inProject("dist/cli.js"), ...command, "Bushes"], {
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining("Bushes")]);
});

test("they embed as the CSV does", () => {
  const [expected, ...others] = ["trees.csv", "trees.shp", "trees-zstd.parquet"].map((name) => {
    succeed(["embed", pathOf(name), "--out", `${name}.akme`]);
    return deserializeEmbedding(readFileSync(join(folder, `${name}.akme`)));
  });
  // Only the Shapefile names its coordinate system.
  expect(others.map(({ map }) => map.system)).toEqual(["EPSG:4326", undefined]);
  for (const saved of others)
    expect({ ...saved, map: { ...saved.map, system: undefined } }).toEqual(expected);
});

/** A gzip of `start` and then 400 MB of `filler`, in members so that it is quick to make. */
const bomb = (start, filler) =>
  Buffer.concat([gzipSync(start), ...Array(100).fill(gzipSync(filler.repeat(4e6 / filler.length)))]);
const entities = Array.from({ length: 12 }, (_, i) => `<!ENTITY e${i + 1} "${`&e${i};`.repeat(10)}">`).join(
  "",
);
const cells = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c></row>';

test.each([
  ["a window of deep JSON", () => "[".repeat(1e5) + "]".repeat(1e5), /limit of 64 levels/, "--window"],
  ["a gzipped window", () => bomb("x,y\n", "1,2\n"), /limit of 16777216 bytes/, "--window"],
  ["an endless feature", () => bomb('{"features":[{"properties":[', "[0],"), /limit of \d+ values/],
  ["a gzip that starts as Parquet", () => bomb("PAR1", "\0"), /limit of \d+ bytes/],
  ["endless XML text", () => bomb("<kml><name>", "a"), /limit of \d+ characters/],
  ["endless XML nesting", () => bomb("<gpx>", "<ab>"), /limit of 64 levels/],
  ["an endless placemark", () => bomb("<kml><Placemark>", "<Polygon/>"), /limit of \d+ points/],
  [
    "XML entities",
    () => `<!DOCTYPE kml [<!ENTITY e0 "a">${entities}]><kml><name>&e12;</name></kml>`,
    /no standard entity/,
  ],
  [
    "zips in zips",
    () => [1, 2, 3].reduce((inner) => zip({ "a.zip": inner }), zip({ "a.csv": "x,y\n1,2" })),
    /limit of 2 levels/,
  ],
  ["a sheet's last row", () => workbook('<row r="2000000000"/>'), /limit of 1048576 rows/],
  [
    "a long shared text",
    () => workbook(cells, `<si><t>${"a".repeat(9e5)}</t></si>`.repeat(3)),
    /limit of \d+ characters/,
  ],
])("%s is refused within a small heap", (_, make, message, flag) => {
  writeFileSync(join(folder, "input"), make());
  const files = flag ? [pathOf("trees.csv"), flag, "input"] : ["input"];
  const args = ["--max-old-space-size=200", inProject("dist/cli.js"), "compare", ...files, "--by", "kind"];
  const { stderr, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  expect(stderr).toMatch(message);
  expect([1, 2]).toContain(status);
});

test("embed takes all the files of a Shapefile, as a shell's pattern gives them", () => {
  const files = ["cpg", "dbf", "prj", "shp", "shx"].map((end) => pathOf(`trees.${end}`));
  expect(succeed(["embed", ...files, "--out", "all.akme"]).stdout).toContain("of 30 points");
});

describe("embed settles the order of day and month over all files", () => {
  const rows = (dates) => dates.map((date, i) => `${i % 10},${i % 7},${date}\n`).join("");
  const write = (name, dates) => writeFileSync(join(folder, name), `x,y,day\n${rows(dates)}`);
  const embed = (files) => `embed ${files} --where day:month=2024-02 --window 0,0,10,10 --out days.akme`;
  write("open.csv", ["01/02/2024", "03/02/2024", "02/04/2024"]);
  write("dmy.csv", ["13/02/2024", "13/03/2024"]);
  write("mdy.csv", ["03/13/2024"]);
  write("long.csv", [...Array(40000).fill("01/02/2024"), "02/13/2024"]);

  test.each([
    ["open.csv dmy.csv", "3 points"],
    ["open.csv mdy.csv", "1 point"],
    ["long.csv", "1 point"],
  ])("%s has %s in February", (files, count) =>
    expect(succeed(embed(files)).stdout).toContain(`of ${count} `),
  );

  test.each([
    ["open.csv", /open.csv: Line 2.*--date-order/],
    ["dmy.csv mdy.csv", /mdy.csv: Line 2.*month first.*"13\/02\/2024" has the day first/],
  ])("%s is refused", (files, message) => expect(akme(embed(files)).stderr).toMatch(message));
});
