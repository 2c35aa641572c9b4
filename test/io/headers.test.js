// What a header says, and rows that are no points.
import { cutDates, readPoints } from "akme/io";
import { expect, test } from "vitest";
import { expectError, expectRejection, many, pairs } from "../helpers.js";

test.each([
  ['latlng\n"[41.5, -87.5]"', [-87.5, 41.5]],
  ['Lat_Long\n"c(41.5, -87.5)"', [-87.5, 41.5]],
  ['lonlat\n"(-87.5, 41.5)"', [-87.5, 41.5]],
  ["lat_lon\nPOINT (-87.5 41.5)", [-87.5, 41.5]],
  ['yx\n"[700, 300]"', [300, 700]],
  ["Longitude (°W),Latitude (°N)\n87.5,41.5", [-87.5, 41.5]],
  ["lon_W,lat_S\n200,41.5", [160, -41.5]],
  ["Long E,Lat South\n87.5,41.5", [87.5, -41.5]],
  ["Longitude (°W),Latitude\n87.5W,41.5", [-87.5, 41.5]],
  ["Longitude (°W),Latitude\n-87.5,41.5", [-87.5, 41.5]],
  ["Longitude (E/W),Latitude (N/S)\n87.5,41.5", [87.5, 41.5]],
  ["Longitude (west negative),Latitude\n87.5,41.5", [87.5, 41.5]],
  ["lon_s,lat_s\n87.5,41.5", [87.5, 41.5]],
  [
    "barcode,in_tissue,array_row,array_col,pxl_row_in_fullres,pxl_col_in_fullres\nAC-1,1,2,3,400,500",
    [500, 400],
  ],
  ["fov,CenterX_local_px,CenterY_local_px,CenterX_global_px,CenterY_global_px\n1,2,3,400,500", [400, 500]],
  ["CenterX_global_px,CenterY_global_px,x_slide_mm,y_slide_mm\n400,500,1,2", [400, 500]],
  ["# x y\n1.5 2.5", [1.5, 2.5]],
  ["# x and y of 2 trees, 1999\n1.5 2.5", [1.5, 2.5]],
])("%j is the point %j", async (text, point) => {
  const [header, row] = text.split("\n");
  const read = await readPoints(`${header}\n${`${row}\n`.repeat(1200)}`);
  expect(new Set(pairs(read).map(String))).toEqual(new Set([String(point)]));
});

// As listed at epsg.org.
test.each([
  ["EPSG:3824", true],
  ["urn:ogc:def:crs:EPSG::6365", true],
  ["urn:ogc:def:crs:EPSG:6.6:4301", true],
  ["http://www.opengis.net/def/crs/EPSG/0/4258", true],
  ["urn:ogc:def:crs:OGC:1.3:CRS84", true],
  ["EPSG:4326+5773", true],
  ["urn:ogc:def:crs,crs:EPSG::4269,crs:EPSG::5703", true],
  ["EPSG:5498", true],
  ["+proj=longlat +datum=WGS84", true],
  ["EPSG:27700+5701", false],
  ["EPSG:7405", false],
  ["EPSG:4647", false],
  ["EPSG:4328", false],
])("%s is in degrees: %j", async (name, geographic) => {
  const crs = { type: "name", properties: { name } };
  expect((await readPoints({ type: "Point", coordinates: [1, 2], crs })).geographic).toBe(geographic);
});

test.each(["Total,4,6", "TOTAL:,,", "Grand Total,NA,", "Total (2),two,"])(
  "%j is called a total row",
  async (row) => {
    const read = await readPoints(`name,x,y\nTotal,1,2\nb,3,4\n${row}\n`);
    expect([read.count, read.skipped, read.notes.at(-1)]).toEqual([
      2,
      0,
      expect.stringMatching(/line 4.*total row/),
    ]);
  },
);

test("a total is found below many rows too", async () => {
  const rows = many(3000, (i) => `a,${i},2\n`).join("");
  expect((await readPoints(`name,x,y\n${rows}Total,${(2999 * 3000) / 2},6000\n`)).count).toBe(3000);
});

test("between tabs, a stray quote is text wherever it comes", async () => {
  const rows = (count) => "1\t2\toak\n".repeat(count);
  for (const after of [rows(5), rows(150000), `${rows(5)}1\t2\t"Big" elm\n`]) {
    const read = await readPoints(`x\ty\tnote\n${rows(20000)}3\t4\t"about 5 m\n${after}`);
    expect(read.lines.at(-1)).toBe(read.count + 1);
    expect(read.count).toBe(20000 + after.split("\n").length);
    expect(read.notes.at(-1)).toMatch(/quote on line 20002/);
  }
  const joined = 'x\ty\ta\tb\n1\t2\t"p\tq\n3\t4\tp\tq\n5\t6\tp\t7"\n';
  await expectRejection(readPoints(joined), "ambiguous-input", /Line 2.*line 4/);
});

test("blank lines by the million are passed, and counted as lines", async () => {
  const { lines } = await readPoints(`x,y\n1,2\n${"\n".repeat(2e6)}3,4\n`);
  expect([...lines]).toEqual([2, 2000003]);
});

test("a wrong encoding is called that", async () => {
  const text = "x,y,k\n1,2,Café\n";
  await expectRejection(
    readPoints(text, { encoding: "utf-16" }),
    "unreadable-file",
    /not in the encoding utf-16/,
  );
  await expectRejection(
    readPoints(Buffer.from(text, "latin1"), { encoding: "utf-8" }),
    "ambiguous-input",
    /another encoding/,
  );
  expect((await readPoints(text, { encoding: "latin1" })).warnings).toMatchObject([
    { code: "doubtful-encoding" },
  ]);
});

test("a file whose every line is in quotes is told so", () =>
  expectRejection(readPoints('"id,x,y"\n"1,2,3"\n"2,4,5"\n'), "unreadable-file", /Each line is in quotes/));

test("a list that is cut says how much is left", () =>
  expectRejection(
    readPoints(`x,y,${many(40, (i) => `c${i}`)}\n1,2${",a".repeat(40)}\n`, { columns: ["k"] }),
    "column-not-found",
    /"c27", and 12 more/,
  ));

async function cut(date, unit) {
  const { columns } = await readPoints(`x,y,when\n1,2,"${date}"`, { columns: ["when"] });
  return cutDates(columns.when, unit).values[0];
}

// Weekdays and weeks are those of Python's datetime.
test.each([
  ["0869-07-13", "day", "0869-07-13"],
  ["869-07-13", "weekday", "Sat"],
  ["24 Aug 0079", "weekday", "Thu"],
  ["13/07/869", "year", "0869"],
  ["2018-01-31", "week", "2018-W05"],
  ["2018-12-31", "week", "2019-W01"],
  ["2021-01-03", "week", "2020-W53"],
  ["2018-01-31T23:59:59.590-06:00", "hour", "23"],
  ["01/31/2018 12:05:00 AM", "hour", "00"],
  ["1/31/18 12:05 pm", "hour", "12"],
  ["January 31st, 2018 at 5 p.m.", "hour", "17"],
  ["Wed Jan 31 08:00:00 CST 2018", "hour", "08"],
  ["31JAN2018:10:00:00", "hour", "10"],
  ["20180131T0930Z", "hour", "09"],
  ["20180131103000", "hour", "10"],
  ["43131.75", "hour", "18"],
  ["1517443199000", "hour", "23"],
  ["7:45", "hour", "07"],
])("%s has the %s %s", async (date, unit, label) => expect(await cut(date, unit)).toBe(label));

test("a date without a time has no hour", async () => {
  const { columns } = await readPoints("x,y,when\n1,2,2018-01-31+01:00", { columns: ["when"] });
  expectError(() => cutDates(columns.when, "hour"), "unreadable-value", /Line 2.*does not tell the hour/);
});

test("a name in one word gives the order of a list", async () => {
  const { x, y } = await readPoints('k,gpslatlng\na,"[41.5, 12.5]"\n');
  expect([x[0], y[0]]).toEqual([12.5, 41.5]);
});

// GDAL wrote these.
test.each([
  ["PostGIS", "0101000020E86400000000000082841E410000000060E35641", "EPSG:25832"],
  [
    "PostGIS with a height",
    "01010000A0E86400000000000082841E410000000060E356410000000000001C40",
    "EPSG:25832",
  ],
  ["ISO, big-endian, with a height", "00000003e9411e8482000000004156e36000000000401c000000000000", undefined],
])("a point in hexadecimal is read: %s", async (_, hex, crs) => {
  const table = await readPoints(`k,geom\na,${hex}\nb,\n`);
  expect([[...table.x], [...table.y], table.crs, table.skipped]).toEqual([[500000.5], [6000000], crs, 1]);
});
