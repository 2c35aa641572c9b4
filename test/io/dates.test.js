import { cutDates, readPoints } from "akme/io";
import { expect, test } from "vitest";
import { expectError } from "../helpers.js";

async function column(...dates) {
  const text = `x,y,when\n${dates.map((date) => `1,2,"${date}"`).join("\n")}`;
  return (await readPoints(text, { columns: ["when"] })).columns.when;
}
const labels = ({ codes, values }) => Array.from(codes, (code) => values[code]);

test.each([
  "2018-01-31",
  "2018-01-31T23:59:59.590-06:00",
  "2018-01-31T00:00:00Z",
  "2018-01-31 00:10:00 UTC",
  "2018/1/31 23:00:00+00",
  "20180131",
  "20180131T235959Z",
  "01/31/2018 11:59:00 PM",
  "1/31/18 0:05",
  "31/01/2018",
  "31.01.2018, 08:15",
  "31-Jan-18",
  "31JAN2018",
  "January 31st, 2018 at 5:30 pm",
  "Wed, 31 Jan 2018 23:00:00 GMT",
  "Wed Jan 31 23:00:00 CST 2018",
  "2018 Jan 31",
  "43131.99",
  "20180131.0",
  "20180131103000",
  "31JAN2018:10:00:00",
  "2018-01-31Z",
  "2018-01-31+01:00",
  "2018-01-31 10 PM",
  "2018-01-31 10:00:00 America/Chicago",
  "1517443199000",
])("%s is Wednesday 31 January 2018", async (date) => {
  const dates = await column(date);
  expect(["day", "weekday", "month", "year"].flatMap((unit) => labels(cutDates(dates, unit)))).toEqual([
    "2018-01-31",
    "Wed",
    "2018-01",
    "2018",
  ]);
});

test("the order of day and month comes from the whole column, or must be given", async () => {
  expect(labels(cutDates(await column("01/02/2024", "13/02/2024", ""), "day"))).toEqual([
    "2024-02-01",
    "2024-02-13",
    "",
  ]);
  expect(labels(cutDates(await column("01/02/2024", "01/13/2024"), "day"))).toEqual([
    "2024-01-02",
    "2024-01-13",
  ]);
  const open = await column("01/01/2024", "01/02/2024");
  expectError(
    () => cutDates(open, "day"),
    "ambiguous-input",
    /^Line 3, column "when": "01\/02\/2024".*dateOrder/,
  );
  expect(labels(cutDates(open, "month", "dmy"))).toEqual(["2024-01", "2024-02"]);
  expect(labels(cutDates(open, "year"))).toEqual(["2024", "2024"]);
});

test("two-digit years that may come first are asked about", async () => {
  const dates = await column("19-01-21", "19-02-14", "NaT");
  expectError(() => cutDates(dates, "year"), "ambiguous-input", /dateOrder: "ymd"/);
  expect(labels(cutDates(dates, "month", "ymd"))).toEqual(["2019-01", "2019-02", ""]);
  expect(labels(cutDates(await column("21/01/19", "14/02/19"), "month"))).toEqual(["2019-01", "2019-02"]);
  expect(labels(cutDates(await column("Jan-18", "2018.0"), "year"))).toEqual(["2018", "2018"]);
});

test.each([
  [["2024-01-01", "2023-02-29"], /^Line 3.*"2023-02-29" is not a date/],
  [["2018.5"], /is not a date/],
  [["soon"], /"soon" is not a date/],
  [["13/01/2024", "01/13/2024"], /month first, but "13\/01\/2024" has the day first/],
  [["2020-01"], /does not tell the weekday/],
])("%j is refused", async (dates, message) => {
  const bad = await column(...dates);
  expectError(() => cutDates(bad, "weekday"), "unreadable-value", message);
});
