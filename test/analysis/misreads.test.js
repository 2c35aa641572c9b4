// Files that are easy to misread. Each made-up file in fixtures/inputs has a plain twin with the right answer.
import { readFileSync } from "node:fs";
import { analyze } from "akme/analysis";
import { describe, expect, test } from "vitest";
import { expectClose, expectRejection, many, pairs, points } from "../helpers.js";

const input = (name) => readFileSync(new URL(`../fixtures/inputs/${name}`, import.meta.url));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const told = ({ notes }) => notes.map(({ message }) => message).join("\n");
const table = (header, count, rest, seed = 1) =>
  `${header}\n${pairs(points(count, seed))
    .map((point, i) => `${point},${rest(i)}\n`)
    .join("")}`;

async function expectTwin(name, options, twin, twinOptions = { by: options.by }) {
  const found = await analyze(input(name), options);
  expect(found.logPValue).toBe((await analyze(input(twin), twinOptions)).logPValue);
  return found;
}

test.each([
  ["latlng-list.csv", "group", "latlng-list.clean.csv"],
  ["empty-quoted.txt", "group", "empty-quoted.clean.csv"],
  ["lone-quote.tsv", "group", "empty-quoted.clean.csv"],
  ["requoted-header.csv", "frame", "requoted-header.clean.csv"],
])("%s gives its twin's result", (name, by, twin) => expectTwin(name, { by }, twin));

test("the words of a comment are no columns", async () => {
  const options = { x: "1", y: "2", by: "3" };
  const found = await expectTwin("comment-header.txt", options, "comment-header.clean.txt", options);
  expect(told(found)).toMatch(/1 title row[^]*no header/);
  await expectRejection(
    analyze(input("comment-header.txt"), { by: "3" }),
    "column-not-found",
    /among 4 without/,
  );
});

test("coordinates within a field of view get a warning that names the whole ones", async () => {
  const { warnings } = await analyze(input("local-xy.csv"), { by: "gene" });
  const { parts } = warnings.find(({ code }) => code === "rival-coordinates");
  const advised = Object.fromEntries(
    parts.filter((part) => part.option).map((part) => [part.option, part.value]),
  );
  expect(advised).toEqual({ x: "global_x", y: "global_y" });
  const found = await expectTwin("local-xy.csv", { by: "gene", ...advised }, "local-xy.clean.csv");
  expect(codes(found)).not.toContain("rival-coordinates");
});

test("degrees that are only a guess get a warning", async () => {
  expect(codes(await analyze(input("pitch-as-degrees.csv"), { by: "team" }))).toContain("guessed-degrees");
  const options = { by: "team", coordinates: "planar" };
  const found = await expectTwin("pitch-as-degrees.csv", options, "pitch-as-degrees.clean.csv");
  expect(codes(found)).not.toContain("guessed-degrees");
});

test("a difference in z alone is found with the z option, and pointed to without it", async () => {
  const flat = await analyze(input("z-ignored.csv"), { by: "type" });
  expect([flat.verdict, told(flat)]).toEqual(["no-evidence", expect.stringContaining('z: "z"')]);
  // A plane parts the groups, so no other of the 1e23 ways to deal the labels comes near: p is 1 / (resamples + 1).
  const heights = (type) =>
    String(input("z-ignored.csv"))
      .match(new RegExp(`^${type},.*`, "gm"))
      .map((row) => Number(row.split(",")[3]));
  expect(Math.max(...heights("upper"))).toBeLessThan(Math.min(...heights("lower")));
  for (const [resample, expected] of [
    [undefined, 1 / 1000],
    [{ method: "permutation", count: 19999 }, 1 / 20000],
  ]) {
    const { pValue } = await analyze(input("z-ignored.csv"), { by: "type", z: "z", resample });
    expectClose(pValue, expected, { relative: 1e-12 });
  }
});

describe("coordinate systems are not mixed", () => {
  const ewkt = (srid, seed) =>
    `geom\n${pairs(points(20, seed))
      .map(([x, y]) => `SRID=${srid};POINT(${10 + x} ${50 + y})\n`)
      .join("")}`;

  test("within a file", async () => {
    await expectRejection(
      analyze(input("mixed-srid.csv"), { by: "group" }),
      "unreadable-value",
      /Line 3.*25833.*25832/,
    );
    const column = table("x,y,kind,epsg", 40, (i) => `${i % 2},${i < 30 ? 25832 : 25833}`);
    await expectRejection(
      analyze(column, { by: "kind" }),
      "ambiguous-input",
      /line 2 .*25832.*line 32 .*25833/,
    );
    await analyze(column, { by: "kind", where: "epsg=25832" });
  });

  test("across files", async () => {
    await expectRejection(analyze([ewkt(25832, 1), ewkt(25833, 2)]), "ambiguous-input", /25832.*25833/);
    // The Tokyo datum is some 450 m from WGS 84, and ETRS89 under 1 m.
    await expectRejection(analyze([ewkt(4326, 1), ewkt(4301, 2)]), "ambiguous-input", /4326.*4301/);
    expect((await analyze([ewkt(4326, 1), ewkt(4258, 2)])).geographic).toBe(true);
    expect((await analyze([ewkt(27700, 1), ewkt(7405, 2)])).geographic).toBe(false);
  });
});

describe("labels", () => {
  test.each(["\\N", "Null", "(null)", "[NULL]", "n/a", "#N/A", "#VALUE!", "(blank)", "NaT", "None", "-"])(
    "%s is left out and counted",
    async (spelling) => {
      const text = table("x,y,kind", 30, (i) => ["a", "b", spelling][i % 3]);
      const found = await analyze(text, { by: "kind" });
      expect([found.groups, told(found)]).toEqual([
        ["a", "b"],
        expect.stringContaining("Left out 10 points"),
      ]);
      expect((await analyze(text, { by: "kind", groups: ["a", spelling] })).groups).toEqual(["a", spelling]);
    },
  );

  test.each([
    ["None", "Treated"],
    ["-", "+"],
    ["K", "Na"],
    ["9007199254740992", "9007199254740993"],
  ])("%s and %s are two groups", async (...labels) => {
    expect(
      (
        await analyze(
          table("x,y,kind", 30, (i) => labels[i % 2]),
          { by: "kind" },
        )
      ).groups,
    ).toEqual(labels);
  });
});

test("the order of day and month is settled over all files", async () => {
  const [open, monthFirst, dayFirst] = ["01/02/2024", "03/13/2024", "13/03/2024"].map((date, i) =>
    table("x,y,d", 9, () => date, i),
  );
  expect((await analyze([open, monthFirst], { by: "d:month" })).groups).toEqual(["2024-01", "2024-03"]);
  expect((await analyze([open, dayFirst], { by: "d:month" })).groups).toEqual(["2024-02", "2024-03"]);
  await expectRejection(
    analyze([dayFirst, monthFirst], { by: "d:month" }),
    "unreadable-value",
    /^source 2: Line 2.*month first/,
  );
});

test("the notes on many files are summed up", async () => {
  const files = many(40, (i) => table("x,y,kind", 6, (row) => row % 2, i) + ",,1\n".repeat(1 + (i % 2)));
  const found = await analyze(files, { by: "kind" });
  expect(found.notes).toHaveLength(2);
  expect(told(found)).toContain(
    "40 files (source 1, source 2, and 38 more): Skipped 60 rows in all with missing",
  );
});
