// What analyze makes of a file's dates, other columns and order of rows, and how it settles a batch.
import { readFileSync } from "node:fs";
import { benjaminiHochberg, compareAdaptive } from "akme";
import { analyze } from "akme/analysis";
import { describe, expect, test } from "vitest";
import { generator } from "../../calibration/designs/parts.js";
import { unnamedRequest } from "../../src/analysis/load/columns.ts";
import { expectClose, expectRejection, many } from "../helpers.js";

const study = (source, options) => analyze(source, { by: "g", ...options });
const fileAt = (path) => new File([readFileSync(new URL(path, import.meta.url))], "points.csv");
const sample = (name) => fileAt(`../fixtures/adaptive/${name}.csv`);
const asCsv = (rows, name = "points.csv") =>
  new File([[Object.keys(rows[0]), ...rows.map(Object.values)].join("\n")], name);
const row = ([x, y], g, more) => ({ x, y, g, ...more });
const day = (number) => new Date(Date.UTC(2020, 0, 1 + number)).toISOString().slice(0, 10);
const changed = (rows, change) => rows.map((each, i) => ({ ...each, ...change(each, i) }));
const doubtOf = ({ warnings }) => warnings.find(({ code }) => code === "maybe-dependent")?.message;
const verdictsOf = ({ comparisons }) =>
  Object.fromEntries(comparisons.map(({ groups, verdict }) => [groups[0], verdict]));

function shuffled(rows) {
  const r = generator(99);
  return rows
    .map((each) => [r.uniform(), each])
    .sort(([a], [b]) => a - b)
    .map(([, each]) => each);
}

/** Independent points, of which a `share` lie in a spot. */
function spotted(r, g, count, share, centre = [0.3, 0.6]) {
  return many(count, (i) => row(i < share * count ? r.near(centre, 0.04) : r.flat(), g));
}

/** Days of 20 points, half of them in a burst. The days take turns between the groups, which do not differ. */
function bursts(seed, count = 60) {
  const r = generator(seed);
  return many(count, (d) => {
    const centre = r.flat();
    return many(20, (i) => row(i < 10 ? r.near(centre, 0.02) : r.flat(), "ab"[d % 2], { date: day(d) }));
  }).flat();
}

/** Animals with a range each. The groups do not differ. */
function animals(seed) {
  const r = generator(seed);
  return many(24, (collar) => {
    const home = r.flat();
    return many(50, () => row(r.near(home, 0.1), "ab"[collar % 2], { collar }));
  }).flat();
}

describe("small files", () => {
  test.each([
    ["null-counts", { count: "n" }, "no-evidence"],
    ["colony", { by: "sex" }, "differ"],
    ["three-groups", {}, "differ"],
    ["plot-order", {}, "differ"],
    ["split-rows", { count: "n" }, "differ"],
    ["fractional-counts", { count: "n" }, "differ"],
  ])("%s has its verdict, and no doubt", async (name, options, verdict) => {
    const found = await study(sample(name), options);
    expect([found.verdict, doubtOf(found)]).toEqual([verdict, undefined]);
  });

  test("it does not matter how counts are split over rows", async () => {
    const split = await study(sample("split-rows"), { count: "n" });
    const whole = await study(sample("split-rows.clean"), { count: "n" });
    expectClose(split.logPValue, whole.logPValue, { relative: 1e-9 });
  });
});

describe("dates", () => {
  const rows = bursts(1);

  test("whose points lie together are the unit, as if it had been named", async () => {
    const [found, named] = [await study(shuffled(rows)), await study(rows, { unit: "date:day" })];
    expect(found).toMatchObject({ verdict: "no-evidence", unit: "date:day" });
    expectClose(found.pValue, named.pValue, { relative: 1e-6 });
    expect(found.summary.join(" ")).toMatch(/same day \(column "date"\).*days were taken as the independent/);
  });

  test("leave a true finding undoubted, and without a word of bunches", async () => {
    const r = generator(2);
    const spot = many(180, (i) => row(r.near([0.5, 0.5], 0.03), "a", { date: day(2 * (i % 30)) }));
    const found = await study([...rows, ...spot]);
    expect(found).toMatchObject({ verdict: "differ", unit: "date:day" });
    expect(found.comparisons[0].largestBunch).toBeUndefined();
  });

  test("are no unit where points are independent", async () => {
    const r = generator(3);
    const plain = [...spotted(r, "a", 400, 0.2), ...spotted(r, "b", 400, 0)];
    const found = await study(changed(shuffled(plain), (_, i) => ({ date: day(i % 20) })));
    expect([found.verdict, found.unit]).toEqual(["differ", undefined]);
  });

  test("are ignored with independent, and so are the doubts", async () => {
    const found = await study(rows, { independent: true });
    const sides = ["a", "b"].map((label) => rows.filter(({ g }) => g === label).map(({ x, y }) => [x, y]));
    expect([found.verdict, found.unit, doubtOf(found)]).toEqual(["differ", undefined, undefined]);
    expectClose(found.logPValue, compareAdaptive(...sides).logPValue, { relative: 1e-9 });
    await expectRejection(study(rows, { independent: true, unit: "date" }), "invalid-option", /independent/);
  });

  test("only raise a doubt in the paper's test", async () => {
    const [found, plain] = [
      await study(rows, { test: "paper" }),
      await study(rows, { test: "paper", independent: true }),
    ];
    expect([found.verdict, found.pValue, plain.verdict]).toEqual(["doubtful", plain.pValue, "differ"]);
    expect(doubtOf(found)).toMatch(/unit: "date:day"/);
  });

  test.each([
    ["months", (d) => `${2000 + Math.floor(d / 12)}-${String(1 + (d % 12)).padStart(2, "0")}`, "date:month"],
    ["days and months in an open order", (d) => `${1 + Math.floor(d / 12)}/${1 + (d % 12)}/2020`, "date:day"],
    ["times of day", (d, i) => `${day(d)}T10:${10 + (i % 20)}:00`, "date:day"],
  ])("may be %s", async (_, write, unit) => {
    const found = await study(changed(rows, (_, i) => ({ date: write(Math.floor(i / 20), i) })));
    expect(found.unit).toBe(unit);
    expectClose(found.pValue, (await study(rows, { unit: "date" })).pValue, { relative: 1e-6 });
  });

  test("serve across files", async () => {
    const files = ["a", "b"].map((label) =>
      asCsv(
        rows.filter(({ g }) => g === label),
        `${label}.csv`,
      ),
    );
    expect(await analyze(files)).toMatchObject({ verdict: "no-evidence", unit: "date:day" });
  });

  test.each([
    ["one group", ({ g }) => g === "a"],
    ["two rows in three", (_, i) => i % 3 > 0],
    ["one row a day", (_, i) => i % 20 === 15],
  ])("of only %s do not vouch for the other rows", async (_, isDated) => {
    const found = await study(changed(rows, (each, i) => ({ date: isDated(each, i) ? each.date : "" })));
    expect(found.verdict).not.toBe("differ");
  });

  test("that are missing make each such row a unit", async () => {
    const isDated = (i) => i % 50 > 0;
    const found = await study(changed(rows, ({ date }, i) => ({ date: isDated(i) ? date : "NA" })));
    const named = changed(rows, ({ date }, i) => ({ own: isDated(i) ? date : `row ${i}` }));
    expectClose(found.logPValue, (await study(named, { unit: "own" })).logPValue, { relative: 1e-6 });
  });

  test("give way to longer spans where dependence lasts", async () => {
    const r = generator(4);
    const centres = many(12, r.flat);
    const year = many(3660, (i) => {
      const date = day(Math.floor(i / 10));
      const month = Number(date.slice(5, 7)) - 1;
      return row(i % 10 < 3 ? r.near(centres[month], 0.03) : r.flat(), month < 6 ? "a" : "b", { date });
    });
    const found = await study(year);
    expect(found).toMatchObject({ verdict: "no-evidence", unit: "date:month" });
    expectClose(found.pValue, (await study(year, { unit: "date:month" })).pValue, { relative: 1e-6 });
    // Two months a side are too few.
    const middle = year.filter(({ date }) => date >= "2020-05" && date < "2020-09");
    expect((await study(middle)).unit).not.toBe("date:month");
  });

  test("do not hide tracks of one fix a day", async () => {
    const r = generator(5);
    const tracks = many(8, (animal) => {
      let place = r.flat();
      return many(100, (d) => row((place = r.near(place, 0.02)), "ab"[animal % 2], { date: day(d) }));
    });
    expect(doubtOf(await study(tracks.flat()))).toMatch(/as in a track/);
  });
});

describe("a column that nobody named", () => {
  const rows = shuffled(animals(1));
  const features = rows.map(({ x, y, ...properties }) => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: [x, y] },
    properties,
  }));

  test.each([
    ["a sorted file", asCsv(animals(1))],
    ["a shuffled file", asCsv(rows)],
    ["GeoJSON", { type: "FeatureCollection", features }],
    ["records with some NA", changed(rows, ({ collar }, i) => ({ collar: i % 20 ? collar : "NA" }))],
    ["radio frequencies", changed(rows, ({ collar }) => ({ collar: 150.125 + collar }))],
    [
      "records with odd values late",
      changed(rows, ({ collar }, i) => ({ other: i < 1100 ? collar : [{}, [1], 1n, new Date(NaN)][i % 4] })),
    ],
  ])("is asked about, in %s", async (_, source) => {
    const found = await study(source);
    expect(found.verdict).toBe("doubtful");
    expect(doubtOf(found)).toMatch(/"collar" lie close.*animals.*subtypes\?.*unit: "collar".*independent/);
    expect(found.summary.join(" ")).not.toMatch(/would stand/);
  });

  test("gives the p-value that naming it would", async () => {
    const [found, named] = [await study(rows), await study(rows, { unit: "collar" })];
    expect(doubtOf(found)).toContain(`gives p = ${Number(named.pValue.toPrecision(2))}.`);
  });

  test("need only lie within the groups that are compared", async () => {
    const all = shuffled([...rows, ...changed(rows, () => ({ g: "c" }))]);
    expect(doubtOf(await study(all, { groups: ["a", "b"] }))).toMatch(/"collar"/);
  });

  test("raises no doubt if the finding holds with it as the unit", async () => {
    const apart = changed(rows, ({ x, g }) => ({ x: g === "a" ? x + 2 : x }));
    expect((await study(apart)).verdict).toBe("differ");
  });

  test("raises no doubt if its points do not lie together", async () => {
    const r = generator(6);
    const plain = shuffled([...spotted(r, "a", 400, 0.15), ...spotted(r, "b", 400, 0)]);
    expect((await study(changed(plain, ({ g }, i) => ({ kind: g + (i % 2) })))).verdict).toBe("differ");
  });

  test("raises no doubt if its values lie in both groups, as districts do", async () => {
    const r = generator(14);
    const plain = shuffled([...spotted(r, "a", 400, 0.2), ...spotted(r, "b", 400, 0)]);
    const districts = changed(plain, ({ x, y }) => ({ set: "all", district: `${x < 0.5} ${y < 0.8}` }));
    expect((await study(districts, { each: "set" })).verdict).toBe("differ");
  });

  test("keeps a bounded number of values", () => {
    const { derive } = unnamedRequest("id");
    const kept = new Set(many(200_000, (i) => derive(String(i))));
    expect([kept.size < 100_000, derive("7"), derive("199999")]).toEqual([true, "7", ""]);
  });
});

test.each([false, true])("incidents with several victims raise a question (dates: %s)", async (dated) => {
  const r = generator(7);
  const rows = many(400, (i) =>
    row(r.flat(), "ab"[i % 2], {
      n: 1 + Math.floor(12 * r.uniform() ** 3),
      ...(dated && { date: day(i % 31) }),
    }),
  );
  expect(doubtOf(await study(rows, { count: "n" }))).toMatch(/Are the events of one row related\?/);
});

test("a finding stands with counts divided by its largest bunch, and not by much more", async () => {
  const r = generator(8);
  const rows = [...spotted(r, "a", 3000, 0.2), ...spotted(r, "b", 3000, 0)];
  const found = await study(rows, { independent: true });
  const size = found.comparisons[0].largestBunch;
  const sides = ["a", "b"].map((label) => rows.filter(({ g }) => g === label).map(({ x, y }) => [x, y]));
  const divided = (by) =>
    compareAdaptive(...sides, { multiplicity: sides.map((side) => side.map(() => 1 / by)) }).pValue;
  expect([divided(size) < 0.05, divided(1.6 * size) > 0.05]).toEqual([true, true]);
  expect(found.summary.at(-1)).toContain(`would stand even if they came in bunches of ${size}.`);
});

describe("batches", () => {
  const r = generator(9);
  const four = shuffled(["b", "c", "d", "hot"].flatMap((g) => spotted(r, g, 600, g === "hot" ? 0.4 : 0)));

  test("a group that differs only through another is no finding, and has its test without that one", async () => {
    const found = await study(four);
    expect(verdictsOf(found)).toEqual({
      b: "no-evidence",
      c: "no-evidence",
      d: "no-evidence",
      hot: "differ",
    });
    expect(found.comparisons.map(({ explainedBy }) => explainedBy)).toEqual([
      ["hot"],
      ["hot"],
      ["hot"],
      undefined,
    ]);
    const without = await study(four, { groups: ["b", "c", "d"] });
    const second = [...without.comparisons, found.comparisons[3]].map(({ result }) => result.pValue);
    expectClose(
      found.comparisons.map(({ adjustedP }) => adjustedP),
      benjaminiHochberg(second),
      { relative: 1e-6 },
    );
    expect(found.comparisons.map(({ result }) => result.regions.length > 0)).toEqual([
      false,
      false,
      false,
      true,
    ]);
    expect(found.summary.join(" ")).toMatch(/b, c, d differ from the rest only while the rest includes hot/);
    expect(structuredClone(found)).toEqual(found);
    expect(JSON.parse(JSON.stringify(found)).comparisons).toMatchObject(
      found.comparisons.map(({ explainedBy, largestBunch }) =>
        explainedBy ? { explainedBy } : { largestBunch },
      ),
    );
  });

  test("a group with a weaker spot of its own stays a finding", async () => {
    const more = spotted(generator(10), "b", 80, 1, [0.8, 0.2]);
    expect(verdictsOf(await study(shuffled([...four, ...more])))).toMatchObject({
      b: "differ",
      hot: "differ",
    });
  });

  test("so does one whose strongest place is another's spot", async () => {
    const own = generator(15);
    const rows = [
      ...spotted(own, "b", 600, 0.08, [0.8, 0.2]),
      ...spotted(own, "c", 600, 0),
      ...spotted(own, "hot", 3000, 0.8),
    ];
    const [{ verdict, explainedBy, result }] = (await study(shuffled(rows))).comparisons;
    expect([verdict, explainedBy, result.regions[0].ratio > 1]).toEqual(["differ", undefined, true]);
  });

  test("a finding among many comparisons stands only smaller bunches than it does alone", async () => {
    const own = generator(16);
    const sets = many(20, (set) => {
      const count = set === 0 ? 3000 : 30;
      const rows = [...spotted(own, "a", count, set === 0 ? 0.3 : 0), ...spotted(own, "b", count, 0)];
      return changed(rows, () => ({ set }));
    });
    const bunchOf = async (rows) =>
      (await study(rows, { each: "set", independent: true })).comparisons[0].largestBunch;
    expect(await bunchOf(sets.flat())).toBeLessThan(await bunchOf(sets[0]));
  });

  test("pairwise tests each pair once, as it would be alone", async () => {
    const { comparisons } = await study(four, { pairwise: true });
    expect(comparisons.map(({ groups, rejected }) => `${groups}${rejected ? "*" : ""}`)).toEqual([
      "b,c",
      "b,d",
      "b,hot*",
      "c,d",
      "c,hot*",
      "d,hot*",
    ]);
    const alone = await study(four, { groups: ["c", "hot"] });
    expectClose(comparisons[4].result.logPValue, alone.logPValue, { relative: 1e-9 });
    await expectRejection(study(four, { pairwise: true, reference: "b" }), "invalid-option", /pairwise/);
  });

  test.each(["adaptive", "paper"])(
    "one of twenty sets of 5 against 5 replicates can be found (%s)",
    async (test) => {
      const own = generator(11);
      const rows = many(20 * 10 * 50, (i) => {
        const [set, slide] = [Math.floor(i / 500), i % 10];
        const x = own.uniform() ** (set === 0 && slide < 5 ? 4 : 1);
        return row([x, own.uniform()], slide < 5 ? "a" : "b", { set, slide });
      });
      const { comparisons } = await study(rows, { each: "set", replicate: "slide", test });
      expect([comparisons.length, comparisons[0].each, comparisons[0].verdict]).toEqual([20, "0", "differ"]);
    },
  );

  test("one sound finding makes the verdict, whatever is doubted beside it", async () => {
    const own = generator(12);
    const sound = shuffled([...spotted(own, "a", 400, 0.2), ...spotted(own, "b", 400, 0)]);
    const found = await study(
      [
        ...changed(animals(1), () => ({ set: "herds" })),
        ...changed(sound, () => ({ collar: "", set: "spot" })),
      ],
      { each: "set" },
    );
    expect([found.verdict, ...found.comparisons.map(({ verdict }) => verdict)]).toEqual([
      "differ",
      "doubtful",
      "differ",
    ]);
  });
});

describe("regions", () => {
  const r = generator(13);
  const rows = shuffled([...spotted(r, "common", 3000, 0.4), ...spotted(r, "rare", 800, 0.08, [0.8, 0.2])]);
  const firstPlace = ({ regions }) => regions[0].centre.map((value) => Math.round(10 * value));

  test("lead with the rarer group's excess, or with that of the first that was named", async () => {
    const found = await study(rows);
    expect(firstPlace(found)).toEqual([8, 2]);
    expect(found.regions[1].logPValue).toBeLessThan(found.regions[0].logPValue);
    expect(firstPlace(await study(rows, { groups: ["common", "rare"] }))).toEqual([3, 6]);
  });

  test("of the second group have their ratio and its interval turned over in words", async () => {
    const { regions, summary } = await study(rows);
    const [{ ratio, ratioInterval }] = regions;
    const said = /: ([\d.]+) times the share \(([\d.]+) to ([\d.]+)\)/.exec(summary[0]).slice(1).map(Number);
    expect(ratio).toBeLessThan(1);
    expectClose(said, [1 / ratio, 1 / ratioInterval[1], 1 / ratioInterval[0]], { relative: 0.05 });
    expect(summary.join(" ")).not.toMatch(/overstates/);
  });
});
