// Every engine's embeddings agree with `embed`, on patterns of any shape.
import {
  compare,
  compareBatch,
  deserializeEmbedding,
  mergeEmbeddings,
  randomFourierMap,
  serializeEmbedding,
} from "akme";
import { localProjection } from "akme/io";
import { expect, test } from "vitest";
import { cluster, expectSame, labelled, mapOf, refusal, scatter, unit } from "./tables.js";

export function agreementTests({ load, embedTable, expectAgreement }) {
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
}
