import { analyze } from "akme/analysis";
import { describe, expect, test } from "vitest";
import { expectRejection, many, pairs, points } from "../helpers.js";

// Every 7 hours and 13 minutes, from Monday 24 December 2018.
const ROWS = pairs(points(300, 1)).map(([x, y], i) => ({
  x,
  y,
  side: "ab"[i % 2],
  type: ["Theft", "fire", "", "fraud"][i % 7 > 3 ? 0 : i % 7],
  depth: i % 11 === 0 ? null : (i * 7) % 120,
  time: new Date(Date.UTC(2018, 11, 24) + i * 433 * 60000),
}));
const american = (time) => time.toLocaleString("en-US", { timeZone: "UTC" });
const csvOf = (rows, date = (time) => time.toISOString()) =>
  `x,y,side,type,depth,time\n${rows.map(({ x, y, side, type, depth, time }) => `${[x, y, side, type, depth]},"${date(time)}"\n`).join("")}`;
const SOURCES = [ROWS, csvOf(ROWS), csvOf(ROWS, american), csvOf(ROWS, (time) => time / 1000)];
const at = (text) => new Date(`${text}Z`);

test.each([
  ["type=theft", ({ type }) => type === "Theft"],
  ["TYPE != fire", ({ type }) => type !== "fire"],
  ["type=", ({ type }) => type === ""],
  ["depth<70", ({ depth }) => depth !== null && depth < 70],
  ["depth>=9.1e1", ({ depth }) => depth >= 91],
  ["depth!=7.0", ({ depth }) => depth !== 7],
  ["x>0.5", ({ x }) => x > 0.5],
  ["time>2019-01-31", ({ time }) => time >= at("2019-02-01T00:00")],
  ["time>2019-01", ({ time }) => time >= at("2019-02-01T00:00")],
  ["time<=20 Jan 2019", ({ time }) => time < at("2019-01-21T00:00")],
  ["time<2019-01-20 12:30", ({ time }) => time < at("2019-01-20T12:30")],
  ["time:year=2018", ({ time }) => time.getUTCFullYear() === 2018],
  ["time:month!=2019-02", ({ time }) => time.getUTCMonth() !== 1],
  ["time:week=2019-W01", ({ time }) => time >= at("2018-12-31T00:00") && time < at("2019-01-07T00:00")],
  ["time:weekday>Friday", ({ time }) => [0, 6].includes(time.getUTCDay())],
  ["time:hour<9", ({ time }) => time.getUTCHours() < 9],
  ["time>18:30", ({ time }) => time.getUTCHours() + time.getUTCMinutes() / 60 > 18.5],
  [["depth>20", "type!=theft"], ({ depth, type }) => depth > 20 && type !== "Theft"],
])("where: %j is the same as dropping the other rows first", async (where, keeps) => {
  const kept = ROWS.filter(keeps);
  const expected = await analyze(kept, { by: "side" });
  for (const source of SOURCES) {
    const { logPValue, notes } = await analyze(source, { by: "side", where });
    expect(logPValue).toBe(expected.logPValue);
    const dropped = notes.map(({ message }) => Number(/dropped (\d+) of/.exec(message)?.[1] ?? 0));
    expect(dropped.reduce((sum, count) => sum + count)).toBe(ROWS.length - kept.length);
  }
});

test.each([
  ["depth", "invalid-option", /a column, then =/],
  ["depth=>3", "invalid-option", /a column, then =/],
  ["type>fire", "invalid-option", /"fire" is no number, date or time/],
  ["time:month=6", "invalid-option", /"6" is no month.*2018-01/],
  ["time>01/02/2019", "invalid-option", /2019-02-01 or 2019-01-02/],
  [{ type: "fire" }, "invalid-option", /a condition such as/],
  ["colour=red", "column-not-found", /"colour"/],
  ["type>3", "unreadable-value", /Line 2, column "type": "Theft" is not a number/],
  ["type>2019-01-01", "unreadable-value", /Line 2, column "type": "Theft" is not a date/],
  ["type:hour=3", "unreadable-value", /Line 2.*does not tell the hour/],
  ["type=arson", "too-few-points", /none meets/],
])("where: %j is refused", (where, code, message) =>
  expectRejection(analyze(SOURCES[1], { by: "side", where }), code, message),
);

test("a dropped row needs no count", async () => {
  await expectRejection(
    analyze(ROWS, { by: "side", count: "depth", where: "x>0" }),
    "unreadable-value",
    /Record 1.*missing/,
  );
  const { comparisons } = await analyze(ROWS, { by: "side", count: "depth", where: "depth>0" });
  const [a, b] = comparisons[0].result.counts;
  expect(a + b).toBe(ROWS.reduce((sum, { depth }) => sum + depth, 0));
});

test.each([
  ["2011-12", "2012-13"],
  ["9007199254740993", "9007199254740992"],
])("%s is told from %s", async (...labels) => {
  const rows = ROWS.map((row, i) => ({ ...row, id: labels[i < 100 ? 0 : 1] }));
  const { comparisons } = await analyze(rows, { by: "side", where: `id=${labels[0]}` });
  expect(comparisons[0].result.counts).toEqual([50, 50]);
});

test("hours are groups, in their order", async () => {
  const { allGroups, groups } = await analyze(SOURCES[2], { by: "time:hour", groups: [8, 17] });
  expect([allGroups, groups]).toEqual([many(24, (hour) => String(hour).padStart(2, "0")), ["08", "17"]]);
});

describe("the file's name", () => {
  const parts = many(6, (k) => ROWS.slice(50 * k, 50 * k + 50));
  const names = many(6, (k) => `data/plot${k}.csv`);
  const joined = parts.flatMap((rows, k) => rows.map((row) => ({ ...row, file: `plot${k}.csv` })));

  test.each([
    { by: "file" },
    { by: "side", replicate: "file" },
    { by: "side", unit: "file" },
    { by: "side", each: "file" },
    { by: "side", where: "file!=plot2.csv" },
  ])("serves in %j as a column would", async (options) => {
    const found = await analyze(
      parts.map((rows) => csvOf(rows)),
      { ...options, names },
    );
    const expected = await analyze(joined, options);
    expect([found.groups, found.logPValue]).toEqual([expected.groups, expected.logPValue]);
  });
});
