// What every engine must do. `embed` on the plain-JS backend is the reference.
import {
  compare,
  compareBatch,
  deserializeEmbedding,
  featureMap,
  mergeEmbeddings,
  randomFourierMap,
  serializeEmbedding,
} from "akme";
import { localProjection } from "akme/io";
import { poissonProcess } from "akme/simulate";
import { embeddingQuery, embeddingsFromRows } from "akme/sql";
import { expect, test } from "vitest";

export const COLUMNS = [
  ["g", "text"],
  ["x", "number"],
  ["y", "number"],
];
const mapOf = (options) => featureMap({ ...options, backend: "js" });
const unit = mapOf({ window: [0, 0, 1, 1] });

export function scatter(count, seed, place = (u, v) => [u, v]) {
  const { x, y } = poissonProcess({ count, exact: true })(seed);
  return Array.from(x, (u, i) => place(u, y[i]));
}
const cluster = (count, seed, x, y, width) => scatter(count, seed, (u, v) => [x + width * u, y + width * v]);
export const labelled = (groups) =>
  Object.entries(groups).flatMap(([g, points]) => points.map((point) => [g, ...point]));

/** `floor` is for variances so near 0 that the reference itself has only rounding left. */
function expectSame(found, expected, { floor = 1e-30, slack = 0 } = {}) {
  expect([found.count, found.outside]).toEqual([expected.count, expected.outside]);
  const worst = (field, scale) =>
    Math.max(...Array.from(expected[field], (value, k) => Math.abs(found[field][k] - value) / scale(value)));
  expect(worst("bounds", (value) => Math.abs(value) * 1e-15 + slack + 1e-300)).toBeLessThan(1);
  expect(worst("mean", () => 1)).toBeLessThan(1e-9);
  expect(worst("variance", (value) => value + floor / 1e-9)).toBeLessThan(1e-9);
}

const refusal = (code, message) => expect.objectContaining({ code, message: expect.stringMatching(message) });

export function engineSuite(dialect, engine) {
  let tables = 0;
  async function load(rows, columns = COLUMNS) {
    const table = `points${tables++}`;
    await engine.load(table, columns, rows);
    return table;
  }
  const fetchRows = (map, table, options) =>
    engine.query(embeddingQuery(map, { dialect, table, x: "x", y: "y", by: ["g"], ...options }));
  const embedTable = async (map, table, options) =>
    embeddingsFromRows(map, await fetchRows(map, table, options));
  async function expectAgreement(map, groups, { project = (points) => points, exact, ...limits } = {}) {
    const rows = await fetchRows(map, await load(labelled(groups)), { exact });
    expect(rows).toHaveLength(Object.keys(groups).length);
    const found = embeddingsFromRows(map, rows);
    expect(found.map(({ labels }) => labels.g)).toEqual(Object.keys(groups).sort());
    for (const { labels, embedding } of found)
      expectSame(embedding, map.embed(project(groups[labels.g])), limits);
    return found;
  }

  test.each([false, true])("planar points agree with embed (exact: %s)", async (exact) => {
    const groups = { a: scatter(1500, 1), b: scatter(200, 2, (u, v) => [1.2 * u * u - 0.1, v]), c: [[0, 1]] };
    await expectAgreement(unit, groups, { exact });
  });

  test("embeddings go into tests, merging and saving", async () => {
    const groups = { a: scatter(300, 1), b: scatter(300, 2, (u, v) => [u ** 1.3, v]) };
    const [a, b] = (await expectAgreement(unit, groups)).map(({ embedding }) => embedding);
    const { logPValue } = compare(groups.a, groups.b, { map: unit });
    expect(compare(a, unit.embed(groups.b)).logPValue).toBeCloseTo(logPValue, 8);
    expect(compareBatch([a, b]).logPValue[0]).toBeCloseTo(logPValue, 8);
    const merged = deserializeEmbedding(serializeEmbedding(mergeEmbeddings(a, b)));
    expectSame(merged, unit.embed([...groups.a, ...groups.b]));
  });

  test.each([{ window: [500_000, 6_600_000, 502_000, 6_602_000] }, { sigmas: [100, 330] }])(
    "UTM-sized coordinates agree, with %j",
    (options) => expectAgreement(mapOf(options), { a: cluster(400, 3, 500_000, 6_600_000, 2000) }),
  );

  test.each([
    ["a city", (u, v) => [10.6 + 0.3 * u, 59.85 + 0.1 * v]],
    ["the date line", (u, v) => [((359 + 2 * u) % 360) - 180, -17 + v]],
    ["the globe", (u, v) => [360 * u, 180 * v - 90]],
  ])("longitudes and latitudes agree over %s", async (_, place) => {
    const groups = { a: scatter(300, 4, place) };
    const { project, crs } = localProjection([groups.a]);
    const reach = Math.ceil(Math.max(...project(groups.a).x));
    await expectAgreement(mapOf({ window: [-reach / 2, -reach, reach, reach], crs }), groups, {
      project,
      slack: 1e-7,
    });
  });

  test.each([
    ["one direction", mapOf({ sigmas: [0.1], directions: 1, roots: 2 })],
    ["uneven sizes", mapOf({ sigmas: [0.3, 0.02], directions: 3, roots: 5 })],
    [
      "random frequencies",
      randomFourierMap({ window: [0, 0, 1, 1], directions: 6, scales: [1, 3], backend: "js" }),
    ],
  ])("a map of %s agrees", (_, map) => expectAgreement(map, { a: scatter(200, 5) }));

  test("a polygon window counts the points outside its bounding box", async () => {
    const map = mapOf({
      window: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
    });
    const [{ embedding }] = await embedTable(
      map,
      await load(
        labelled({
          a: [
            [0.1, 0.1],
            [0.9, 0.8],
            [2, 0],
          ],
        }),
      ),
    );
    expect(embedding.outside).toBe(1);
  });

  test("far outliers, clusters and repeats agree, in a row for each group", async () => {
    await expectAgreement(unit, {
      cluster: cluster(300, 6, 0.3, 0.7, 1e-3),
      crest: cluster(300, 7, -5e-4, -5e-4, 1e-3),
      line: scatter(100, 8, (u) => [0.37, u]),
      outliers: [[1e5, -3e4], ...scatter(300, 9), [-999, -999]],
      place: Array(50).fill([0.123, 0.456]),
      tails: scatter(300, 10, (u, v) => [Math.tan(Math.PI * u), Math.tan(Math.PI * v)]),
    });
  });

  test("many small groups agree", async () => {
    const groups = Array.from({ length: 300 }, (_, i) => [`g${i}`, scatter(1 + (i % 4), i)]);
    await expectAgreement(unit, Object.fromEntries(groups), { floor: 1e-19 });
  });

  test("a cluster of any width is right, or refused with a remedy that works", async () => {
    const cases = [1e-4, 1e-5, 1e-6, 1e-9].map((width) => [unit, cluster(100, 11, 0.3, 0.7, width)]);
    cases.push([unit, scatter(100, 12, (u, v) => [0.3 + 1e-8 * u, v])]);
    cases.push([mapOf({ sigmas: [0.5] }), cluster(100, 13, 500_000, 6_600_000, 0.01)]);
    cases.push([mapOf({ sigmas: [1e-3] }), cluster(100, 13, 4e9, 0, 0.01)]);
    let refused = 0;
    for (const [map, a] of cases) {
      await expectAgreement(map, { a }).catch((error) => {
        expect(error).toEqual(refusal("limit-exceeded", /Group "a" is too tight.*exact: true/));
        refused++;
        return expectAgreement(map, { a }, { exact: true });
      });
    }
    expect(refused).toBeGreaterThan(2);
    expect(refused).toBeLessThan(cases.length);
  });

  test("placeholder coordinates are refused as embed refuses them", async () => {
    for (const [far, code] of [
      [1e15, "pattern-too-wide"],
      [-1e300, "coordinate-too-large"],
    ]) {
      const table = await load(
        labelled({
          a: [
            [0, 0],
            [0.5, far],
          ],
        }),
      );
      await expect(embedTable(unit, table)).rejects.toEqual(refusal(code, /Group "a"/));
    }
    const map = mapOf({ sigmas: [1], crs: localProjection([[[10, 60]]]).crs });
    const table = await load(
      labelled({
        a: [
          [10, 60],
          [10, 95],
        ],
      }),
    );
    await expect(embedTable(map, table)).rejects.toEqual(refusal("invalid-points", /1 row .*one is 95/));
  });

  test.each([false, true])(
    "null and non-finite coordinates are skipped and counted (exact: %s)",
    async (exact) => {
      const good = scatter(20, 14);
      const bad = [
        [null, 0.5],
        [0.5, NaN],
        [Infinity, 0.5],
        [0.5, -Infinity],
      ];
      const rows = [...labelled({ a: [...good, ...bad], b: bad.slice(0, 2) }), [null, 0.5, 0.5]];
      const groups = await embedTable(unit, await load(rows), { exact });
      expect(groups.map(({ labels, skipped }) => [labels.g, skipped])).toEqual([
        ["a", 4],
        [null, 0],
      ]);
      expectSame(groups[0].embedding, unit.embed(good));
      expect([groups.skipped, groups.empty]).toEqual([6, [{ labels: { g: "b" }, skipped: 2 }]]);
    },
  );

  test("a table without points is refused", async () => {
    for (const rows of [[], [["a", null, 1]]])
      await expect(embedTable(unit, await load(rows), { by: [] })).rejects.toEqual(
        refusal("too-few-points", /no row/i),
      );
  });

  test.each([false, true])("counts are multiplicities (exact: %s)", async (exact) => {
    const points = [[9, 9], ...scatter(200, 15, (u, v) => [1.1 * u, v])];
    const multiplicity = points.map((_, i) => (i === 7 ? 5e9 : i % 5));
    const table = await load(
      points.map((point, i) => ["a", ...point, multiplicity[i]]),
      [...COLUMNS, ["n", "integer"]],
    );
    const [{ embedding }] = await embedTable(unit, table, { count: "n", exact });
    expectSame(embedding, unit.embed(points, { multiplicity }));
  });

  test.each([
    [null, "null"],
    [-2, "-2"],
    [1.5, "1.5"],
    [Infinity, "null, not finite"],
  ])("a count of %s is refused", async (count, shown) => {
    const table = await load(
      [
        ["a", 0, 0, 1],
        ["a", 1, 1, count],
      ],
      [...COLUMNS, ["n", "number"]],
    );
    await expect(embedTable(unit, table, { count: "n" })).rejects.toEqual(
      refusal("invalid-amount", `1 row whose .count. is not a whole number.*one is ${shown}`),
    );
  });

  test("integers and decimals serve as coordinates, and several columns as labels", async () => {
    const rows = scatter(60, 16).map(([u, v], i) => [
      i % 2 ? "a" : "b",
      Math.round(1e3 * u),
      Math.round(8e3 * v) / 8,
      i % 3,
    ]);
    const table = await load(rows, [
      ["g", "text"],
      ["x", "integer"],
      ["y", "decimal"],
      ["day", "integer"],
    ]);
    const map = mapOf({ window: [0, 0, 1000, 1000] });
    const groups = await embedTable(map, table, { by: ["g", "day"] });
    expect(groups.map(({ labels }) => `${labels.g}${labels.day}`)).toEqual([
      "a0",
      "a1",
      "a2",
      "b0",
      "b1",
      "b2",
    ]);
    const points = rows.filter(([g, , , day]) => g === "b" && day === 1).map(([, x, y]) => [x, y]);
    expectSame(groups[4].embedding, map.embed(points));
  });

  test("a subquery stands in for a table", async () => {
    const points = scatter(50, 17);
    const subquery = `SELECT x AS u, y FROM ${await load(labelled({ a: points, b: [[0, 0]] }))} WHERE g = 'a' -- @{0}`;
    const [{ labels, embedding }] = await embedTable(unit, undefined, { subquery, x: "u", by: undefined });
    expect(labels).toEqual({});
    expectSame(embedding, unit.embed(points));
  });

  test("any name stays a name", async () => {
    const [schema, table] = ["my.schema", `a "b"; 'c' -- \`d\` \\`];
    const [x, y, ...by] = ["k_x", "y); \\' $& {0} @y", 'größe "`.\\', "akme_row", "select"];
    const points = scatter(20, 18);
    await engine.schema(schema);
    const columns = [[x, "number"], [y, "number"], ...by.map((name) => [name, "text"])];
    await engine.load(
      [schema, table],
      columns,
      points.map((point) => [...point, "p", "q", "r"]),
    );
    const [{ labels, embedding }] = await embedTable(unit, table, { schema, x, y, by });
    expect(labels).toEqual({ [by[0]]: "p", akme_row: "q", select: "r" });
    expectSame(embedding, unit.embed(points));
  });

  test("only the whole result of the same map is accepted, in any order", async () => {
    const data = labelled({ a: scatter(5, 1), b: scatter(5, 2), c: scatter(5, 3) });
    const rows = await fetchRows(unit, await load(data));
    const others = await fetchRows(unit, await load(data));
    const asText = rows.map((row) =>
      Object.fromEntries(Object.entries(row).map(([key, value]) => [key, String(value)])),
    );
    expect(embeddingsFromRows(unit, asText.reverse())).toEqual(embeddingsFromRows(unit, rows));
    for (const [map, given, code, message] of [
      [unit, rows.slice(0, 2), "damaged-data", /cut short: it has 2 of its 3 rows/],
      [unit, rows.slice(1), "damaged-data", /cut short/],
      [unit, [rows[0], rows[1], rows[1]], "damaged-data", /row 2 is out of place/],
      [unit, [...rows, ...rows], "damaged-data", /out of place/],
      [unit, [rows[0], rows[1], others[2]], "damaged-data", /more than one result/],
      [
        unit,
        rows.map((row) => ({ ...row, akme_sums: row.akme_sums.slice(0, 255) })),
        "damaged-data",
        /damaged sums/,
      ],
      [
        unit,
        rows.map((row) => ({ ...row, akme_sums: row.akme_sums.slice(0, -2) })),
        "damaged-data",
        /damaged sums/,
      ],
      [unit, rows.map(Object.values), "invalid-argument", /as objects/],
      [mapOf({ window: [0, 0, 2, 2] }), rows, "map-mismatch", /sigmas/],
      [mapOf({ window: [1, 1, 2, 2] }), rows, "map-mismatch", /window/],
    ])
      expect(() => embeddingsFromRows(map, given)).toThrow(refusal(code, message));
  });
}
