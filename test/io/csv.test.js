import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { groupPoints, readPoints, scanPoints } from "akme/io";
import { describe, expect, test } from "vitest";
import { expectRejection, many, pairs } from "../helpers.js";

const POINTS = [
  [13.4125, 52.52],
  [13.3777, 52.5163],
  [-0.1276, 51.5072],
];
const KINDS = ["Café €", "Zoo", "Café €"];
const table = (header, row) =>
  [header, ...POINTS.map(([x, y], i) => row(x, y, KINDS[i], i))].join("\n") + "\n";
const CLEAN = table("lon,lat,kind", (x, y, kind) => `${x},${y},${kind}`);
const comma = (value) => String(value).replace(".", ",");
const windows1252 = (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1");

async function* trickle(content, size = 1) {
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

describe("the same points and labels come from", () => {
  test.each(
    Object.entries({
      "a clean file": CLEAN,
      tabs: CLEAN.replaceAll(",", "\t"),
      pipes: CLEAN.replaceAll(",", "|"),
      "aligned columns": table("lon   lat   kind", (x, y, kind) => `  ${x}   ${y} "${kind}"`),
      "semicolons and decimal commas": table(
        "lon;lat;kind",
        (x, y, kind) => `${comma(x)};${comma(y)};${kind}`,
      ),
      "quoted decimal commas": table("lon,lat,kind", (x, y, kind) => `"${comma(x)}","${comma(y)}",${kind}`),
      "a sep= line": `sep=;\n${CLEAN.replaceAll(",", ";")}`,
      "a byte-order mark": `\ufeff${CLEAN}`,
      "UTF-16": Buffer.from(`\ufeff${CLEAN}`, "utf16le"),
      "big-endian UTF-16 without a mark": Buffer.from(CLEAN, "utf16le").swap16(),
      "Windows-1252": windows1252(CLEAN),
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      "CR, and none at the end": CLEAN.trim().replaceAll("\n", "\r"),
      gzip: gzipSync(CLEAN),
      "title rows": `Sightings by latitude and longitude,,\nExported 2024, 3 rows\n\n${CLEAN}`,
      "empty rows": CLEAN.replaceAll("\n", "\n\n,,\n"),
      "a repeated header": `${CLEAN}lon,lat,kind\n`,
      "R's row names": table('"lon","lat","kind"', (x, y, kind, i) => `"${i + 1}",${x},${y},"${kind}"`),
      "an index column": table(",lon,lat,kind", (x, y, kind, i) => `${i},${x},${y},${kind}`),
      "case and padding": table(
        " LAT , Lon , KIND ",
        (x, y, kind, i) => ` ${y} , ${x} , ${i === 2 ? kind.toUpperCase() : kind} `,
      ),
      "quoted line breaks": table("note,lon,lat,kind", (x, y, kind) => `"a ""b"",\nc; d",${x},${y},${kind}`),
      hemispheres: table(
        "lon,lat,kind",
        (x, y, kind) => `${Math.abs(x)}° ${x < 0 ? "W" : "E"},${y}N,${kind}`,
      ),
      WKT: table("kind,geometry", (x, y, kind) => `${kind},POINT (${x} ${y})`),
      "WKT with an SRID and a height": table(
        "geom;kind",
        (x, y, kind) => `"SRID=4326;Point Z(${x} ${y} 3)";${kind}`,
      ),
      "a (lat, lon) column": table("kind,Location", (x, y, kind) => `${kind},"1 Main St\n(${y}, ${x})"`),
    }),
  )("%s", async (_, content) => {
    for (const source of [content, trickle(content)]) {
      const read = await readPoints(source, { columns: ["kind"] });
      expect(pairs(read)).toEqual(POINTS);
      expect(read).toMatchObject({ geographic: true, count: 3, skipped: 0 });
      expect(groupPoints(read, read.columns.kind).map(({ label, x }) => [label, x.length])).toEqual([
        ["Café €", 2],
        ["Zoo", 1],
      ]);
    }
  });

  test("every kind of source", async () => {
    const bytes = new TextEncoder().encode(CLEAN);
    for (const source of [
      bytes.buffer,
      new Blob([bytes]),
      new Blob([bytes]).stream(),
      Readable.from([bytes]),
    ]) {
      expect(pairs(await readPoints(source))).toEqual(POINTS);
    }
  });
});

test.each([
  ["X Coordinate,Y Coordinate,Latitude,Longitude", ["Longitude", "Latitude"], true],
  ["LINREFX,LINREFY,XGCSWGS84,YGCSWGS84", ["XGCSWGS84", "YGCSWGS84"], true],
  ["id,decimalLatitude,decimalLongitude,depth", ["decimalLongitude", "decimalLatitude"], true],
  ["id,location-long,location-lat,z", ["location-long", "location-lat"], true],
  ["id,Lat (deg),Long (deg),z", ["Long (deg)", "Lat (deg)"], true],
  ["id,LAT_WGS84,LONG_WGS84,z", ["LONG_WGS84", "LAT_WGS84"], true],
  ["id,Northing,Easting,z", ["Easting", "Northing"], false],
  ["Area,X,Y,XM", ["X", "Y"], false],
  ["id,Centroid X µm,Centroid Y µm,z", ["Centroid X µm", "Centroid Y µm"], false],
  ["id,Location_Center_X,Location_Center_Y,z", ["Location_Center_X", "Location_Center_Y"], false],
  ["label,centroid-0,centroid-1,area", ["centroid-1", "centroid-0"], false],
  ["id,x [nm],y [nm],sigma [nm]", ["x [nm]", "y [nm]"], false],
  ["tag,gx,gy,dbh", ["gx", "gy"], false],
])("coordinates are found in %s", async (header, coordinateColumns, geographic) => {
  const read = await readPoints(`${header}\n1.5,2.5,3.5,4.5\n2,3,4,5\n`);
  expect(read).toMatchObject({ coordinateColumns, geographic });
  expect(read.notes[0]).toContain(`"${coordinateColumns.join('" and "')}"`);
});

test("without a header, two columns of numbers are planar coordinates", async () => {
  for (const text of [
    "0.1,0.2\n0.3,0.4\n",
    "0,1;0,2\n0,3;0,4\n",
    "0.1 0.2\n0.3 0.4\n",
    "1,0.1,0.2,a\n2,0.3,0.4,b\n",
    "Trees\n0.1\t0.2\n0.3\t0.4",
  ]) {
    const read = await readPoints(text);
    expect([pairs(read), read.geographic]).toEqual([
      [
        [0.1, 0.2],
        [0.3, 0.4],
      ],
      false,
    ]);
  }
  expect(pairs(await readPoints("7,5,6\n3,8,9\n", { x: "3", y: "2" }))).toEqual([
    [6, 5],
    [9, 8],
  ]);
});

test.each([
  ["", []],
  ["V1,V2\n", []],
  ['"V1","V2"\n', []],
  ["0,1\n", []],
  ["Plot 7\n", [/title row/]],
  ["x,y\nµm,µm\n", [/row of units/]],
  ["x,y\n# checked, twice, by hand\nSource: the city\n", [/2 rows from line 2 on, as a remark/]],
])("two plain columns below %j stay planar", async (top, notes) => {
  const read = await readPoints(`${top}20.5,30.7\n21.5,31.7\n192,42.5\nNA,NA\n`);
  expect([pairs(read), read.geographic]).toEqual([
    [
      [20.5, 30.7],
      [21.5, 31.7],
      [192, 42.5],
    ],
    false,
  ]);
  for (const note of notes) expect(read.notes.join("\n")).toMatch(note);
});

test.each([
  ["units in degrees", "time,latitude,longitude\nUTC,degrees_north,degrees_east\nnoon,2,1\n", true],
  ["years as names", "lon,lat,2018,2019\n1,2,7,8\n", true],
  ["length and width in German", "X;Y;Länge;Breite\n1;2;7;8\n", false],
  ["ImageJ's summary", " ,Label,X,Y\n1,Max,1,2\n2,Mean,1,2\n3,SD,0,0\n4,Min,1,2\n5,Max,1,2\n", false],
  ["braces that are no JSON", "{AB-12},1,2\n", false],
  ["sf's geometry", 'id,dbh,geometry\n7,30,"c(1, 2)"\n', true],
])("a file with %s has one point", async (_, text, geographic) => {
  const read = await readPoints(text);
  expect([pairs(read), read.geographic]).toEqual([[[1, 2]], geographic]);
});

test("a word for missing makes nothing else missing", async () => {
  const options = { missing: ["unknown", ""] };
  expect(pairs(await readPoints('x,y\n"1,234.5",0\nunknown,1\n', options))).toEqual([[1234.5, 0]]);
  const sentinel = await readPoints("wkt\nPOINT (-87.1 41.2)\nPOINT (-9999 -9999)\n", { missing: ["-9999"] });
  expect(sentinel).toMatchObject({ geographic: true, count: 1, skipped: 1 });
  await expectRejection(readPoints("x,y\n1,2\n1,oops\n", options), "unreadable-value", /oops/);
});

test("ditto marks do not swallow the rows between them", async () => {
  const text = 'x\ty\tnote\n1\t2\t"\n3\t4\toak\n5\t6\t"\n7\t8\telm\n';
  await expectRejection(readPoints(text), "ambiguous-input", /Line 2.*line 4.*quotes: "none"/);
  expect((await readPoints(text, { quotes: "none" })).count).toBe(4);
  expect((await readPoints(text, { quotes: "double" })).count).toBe(2);
});

test("an option overrides what names suggest, and x and y in degrees get a hint", async () => {
  const text = "X,Y\n-87.62851,41.88312\n-87.63107,41.87894\n";
  expect((await readPoints(text)).notes.at(-1)).toContain('coordinates: "lonlat"');
  expect((await readPoints(text, { coordinates: "lonlat" })).geographic).toBe(true);
  expect((await readPoints(CLEAN, { coordinates: "planar" })).geographic).toBe(false);
  expect(pairs(await readPoints(CLEAN, { x: "lat", y: "lon" }))).toEqual(POINTS);
});

test("thousands separators, minus signs and sexagesimal degrees are read", async () => {
  expect(pairs(await readPoints('x,y\n"1,234.5",−2e3\n"12,000",+3\n'))).toEqual([
    [1234.5, -2000],
    [12000, 3],
  ]);
  expect(pairs(await readPoints("x;y\n1.234,5;7\n12.000;0,25\n"))).toEqual([
    [1234.5, 7],
    [12000, 0.25],
  ]);
  expect(pairs(await readPoints("lon;lat\n87°37′30″W;41°45'N\n1;2\n"))).toEqual([
    [-87.625, 41.75],
    [1, 2],
  ]);
});

test("rows with missing coordinates are skipped and counted", async () => {
  const read = await readPoints("x,y,k\n,,a\n1,2,a\nNA,3,a\n4,NULL,a\n-9999.0,1,a\n5\n0,0,b\n", {
    missing: ["-9999"],
  });
  expect(read).toMatchObject({ count: 2, skipped: 5, lines: Float64Array.of(3, 8) });
  expect(read.notes).toContain("Skipped 5 rows with missing coordinates.");
});

test.each([
  [
    'x,y,n\n1,2,"a\nb"\n\n3,four,c\n',
    "unreadable-value",
    /^Line 5, column 2 \("y"\): "four" is not a number/,
  ],
  ["x,y\n1.5,2\n0x10,2\n", "unreadable-value", /Line 3, column 1/],
  ["x,y\n1.5,2\n1e999,2\n", "unreadable-value", /too large/],
  ["x;y\n1,5;2,5\n3.5;4,5\n", "unreadable-value", /Line 3.*decimal/],
  ['x,y\n"1,234",2\n5,6\n', "unreadable-value", /decimal comma or a thousands separator.*decimal/],
  ["n,x,y\na,1,2\nb,c,1,2\n", "unreadable-value", /Line 3: there are 4 fields where 3/],
  ['x,y,n\n1,2,"open\n3,4,b\n', "unreadable-value", /Line 2: a quoted field is never closed/],
  ['x,y,n\n1,2,a\n1,2,"12" pipe\n3,4,"b"\n', "unreadable-value", /Line 3: .*after its closing quote/],
  ["lon,lat\n41.8,-187.6\n", "unreadable-value", /Line 2, column 2 .*no latitude/],
  [
    "pickup_lon,pickup_lat,drop_lon,drop_lat\n1,2,3,4\n",
    "ambiguous-input",
    /"pickup_lon" and "pickup_lat", or .*`x`/,
  ],
  ["wkt\nPOINT (0.1 0.2)\nPOINT (0.8 0.9)\n", "ambiguous-input", /coordinates: "planar"/],
  [Buffer.concat([Buffer.from(CLEAN), windows1252("1,2,é\n")]), "ambiguous-input", /encoding/],
  ["a,b,c\n4,2,3\n1,5,6\n", "column-not-found", /"a", "b", "c".*`x`/],
  ["x,y\n100,300,0\n107,303,1\n", "unreadable-value", /Line 2: there are 3 fields where 2/],
  ['colony_centroid\n"(0.5, 0.25)"\n"(0.1, 0.75)"\n', "ambiguous-input", /coordinates/],
  ['age,dbh,wkt\n4,2,"MULTIPOINT ((1 2), (3 4))"\n', "column-not-found", /not single points/],
  ["x,y,a,b\n1,2,p,q\nx,y,b,a\n3,4,q,p\n", "unreadable-value", /Line 3/],
  ["", "unreadable-file", /empty/],
  ["PK\x03\x04rest", "unreadable-file", /spreadsheet/],
  [gzipSync(CLEAN).subarray(0, -12), "unreadable-file", /gzip/],
])("a bad or ambiguous file (%#) names the cause", (content, code, message) =>
  expectRejection(readPoints(content), code, message),
);

test("a missing column lists those there are", () =>
  expectRejection(
    readPoints(CLEAN, { columns: ["type"] }),
    "column-not-found",
    /"type".*"lon", "lat", "kind"/,
  ));

describe("a long file", () => {
  const rows = many(100000, (i) => `${i},${i / 4},${i % 1000 ? "a" : '"b\r\nc"'}\r\n`).join("");

  test("streams in chunks, gzipped too, and keeps count of its lines", async () => {
    let [chunks, total] = [0, 0];
    const summary = await scanPoints(trickle(gzipSync(`x,y,k\r\n${rows}`), 4099), ({ x, y }) => {
      chunks++;
      total += x.reduce((sum, value, i) => sum + value + y[i], 0);
    });
    expect([summary.count, chunks > 1, total]).toEqual([100000, true, (1.25 * 99999 * 100000) / 2]);
    await expectRejection(readPoints(`x,y,k\r\n${rows}1,?!,a\r\n`), "unreadable-value", /^Line 100102,/);
  });

  test("may show its encoding only at the end", async () => {
    const { columns } = await readPoints(windows1252(`x,y,k\n${rows}1,2,Café`), { columns: ["k"] });
    expect(columns.k.values).toEqual(["b c", "a", "Café"]);
  });

  test.each([
    ["an endless first line", "", "x"],
    ["an endless later line", `x,y\n${"1,2\n".repeat(50000)}`, "1"],
    ["an endless quoted field", 'x,y,k\n1,2,a\n1,2,"', "a\n"],
    ["an endless JSON string", '{"name": "', "a"],
    ["endless nesting", '{"features": ', "["],
  ])("with %s is refused after little of it", async (_, start, filler) => {
    let sent = 0;
    async function* endless() {
      yield start;
      for (; sent < 1e8; sent += 60000) yield filler.repeat(60000 / filler.length);
    }
    await expectRejection(readPoints(endless()), "limit-exceeded", /limit of/);
    expect(sent).toBeLessThan(3e6);
  });
});
