// What every engine makes of bad values, other types, awkward names and damaged results.
import { localProjection } from "akme/io";
import { embeddingsFromRows } from "akme/sql";
import { expect, test } from "vitest";
import { COLUMNS, expectSame, labelled, mapOf, refusal, scatter, unit } from "./tables.js";

export function oddInputTests({ load, fetchRows, embedTable }, engine) {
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
