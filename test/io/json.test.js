import { readPoints } from "akme/io";
import { expect, test } from "vitest";
import { expectRejection, pairs } from "../helpers.js";
import { labelsOf } from "./format-files.js";

const record = (i) => ({ at: { x: i, y: -1 - i }, kind: { name: `"]},\\${i % 2}` }, tags: [{ a: 1 }] });
const lines = (records) => records.map((item) => JSON.stringify(item)).join("\n");

test.each([3, 20000])("%i nested records are read, in any wrapping", async (count) => {
  const records = Array.from({ length: count }, (_, i) => record(i));
  const wrapped = { ok: true, result: { fields: [{ id: "x" }], records, links: [{ next: null }] } };
  for (const source of [records, JSON.stringify(records), lines(records), JSON.stringify(wrapped, null, 1)]) {
    const table = await readPoints(source, { columns: ["kind.name"] });
    expect(pairs(table)).toEqual(records.map(({ at }) => [at.x, at.y]));
    expect(labelsOf(table.columns["kind.name"])).toEqual(records.map(({ kind }) => kind.name));
  }
});

test("of several lists, the one read is told, and another can be named", async () => {
  const text = JSON.stringify({ a: [record(0)], b: [record(1), record(2)] });
  expect((await readPoints(text)).notes.join()).toContain('the list "b", and not "a"');
  expect((await readPoints(text, { sheet: "a" })).count).toBe(1);
});

test.each([
  "[[1,2],[3,4]]",
  '{"x":[1,3],"y":[2,4]}',
  '{"x":{"0":1,"1":3},"y":{"0":2,"1":4}}',
  '{"columns":["y","x"],"index":[0,1],"data":[[2,1],[4,3]]}',
  '{"features":[{"attributes":{},"geometry":{"x":1,"y":2}},{"attributes":{},"geometry":{"x":3,"y":4}}]}',
  '[{"x":1,"y":2},{"x":NaN,"y":0},{"y":"4","x":3,"z":-Infinity}]',
])("%s is two points", async (text) => {
  expect(pairs(await readPoints(text))).toEqual([
    [1, 2],
    [3, 4],
  ]);
});

test("long integers stay distinct, and text stays as it is", async () => {
  const ids = ["9007199254740992", "9007199254740993", '"NaN 9007199254740993"'];
  const feature = (id) =>
    `{"type":"Feature","properties":{"id":${id}},"geometry":{"type":"Point","coordinates":[1,2]}}`;
  for (const item of [(id) => `{"x":1,"y":2,"id":${id}}`, feature]) {
    const { columns } = await readPoints(`[${ids.map(item)}]`, { columns: ["id"] });
    expect(columns.id.values).toEqual(ids.map((id) => id.replaceAll('"', "")));
  }
});

test("a field that only late records have is found", async () => {
  const text = lines([...Array(20000).fill({ x: 1, y: 2 }), { x: 1, y: 2, late: "a" }]);
  expect((await readPoints(text, { columns: ["late"] })).columns.late.values).toEqual(["", "a"]);
  await expectRejection(readPoints(text, { columns: ["never"] }), "column-not-found", /"never"/);
});

test.each([
  ['[{"x":1,\n"y":2,}]', /line 2 has "}]" where a name in double quotes should be/],
  ['[{"x":1}\n\n{"x":2}]', /line 3 has .* where a comma or \] should be/],
  ['{"x":1,"y":2}\n{"x":None}', /line 2 has "None}" where a value should be/],
  ['[{"x":1,"y":2}]\nDone', /line 2 has "Done" after/],
  ['[{"x":1,"y":2},', /cut short/],
])("invalid JSON (%#) is explained", (text, message) =>
  expectRejection(readPoints(text), "unreadable-file", message),
);
