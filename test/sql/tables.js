// Points for the engines, and their reference: `embed` on the plain-JS backend.
import { featureMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { embeddingQuery, embeddingsFromRows } from "akme/sql";
import { expect } from "vitest";

export const COLUMNS = [
  ["g", "text"],
  ["x", "number"],
  ["y", "number"],
];
export const mapOf = (options) => featureMap({ ...options, backend: "js" });
export const unit = mapOf({ window: [0, 0, 1, 1] });

export function scatter(count, seed, place = (u, v) => [u, v]) {
  const { x, y } = poissonProcess({ count, exact: true })(seed);
  return Array.from(x, (u, i) => place(u, y[i]));
}
export const cluster = (count, seed, x, y, width) =>
  scatter(count, seed, (u, v) => [x + width * u, y + width * v]);
export const labelled = (groups) =>
  Object.entries(groups).flatMap(([g, points]) => points.map((point) => [g, ...point]));

/** `floor` is for variances so near 0 that the reference itself has only rounding left. */
export function expectSame(found, expected, { floor = 1e-30, slack = 0 } = {}) {
  expect([found.count, found.outside]).toEqual([expected.count, expected.outside]);
  const worst = (field, scale) =>
    Math.max(...Array.from(expected[field], (value, k) => Math.abs(found[field][k] - value) / scale(value)));
  expect(worst("bounds", (value) => Math.abs(value) * 1e-15 + slack + 1e-300)).toBeLessThan(1);
  expect(worst("mean", () => 1)).toBeLessThan(1e-9);
  expect(worst("variance", (value) => value + floor / 1e-9)).toBeLessThan(1e-9);
}

export const refusal = (code, message) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

/** Ways to put points into an engine, and to embed them there. */
export function tablesOn(dialect, engine) {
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

  return { load, fetchRows, embedTable, expectAgreement };
}
