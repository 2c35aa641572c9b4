import { compare, featureMap } from "akme";
import { describe, expect, test } from "vitest";
import { BACKENDS, UNIT, codes, expectClose, expectError, fixture, many, pairs, points } from "../helpers.js";

const good = points(200, 1);

describe.each(BACKENDS)("points on %s", (backend) => {
  const map = featureMap({ window: UNIT, backend });

  test("every form gives the same embedding", () => {
    const { x, y } = points(40000, 2, (u, v) => [Math.fround(u), Math.fround(v)]);
    const list = pairs({ x, y });
    const expected = map.embed({ x, y });
    const forms = [
      { x: [...x], y: [...y] },
      { x: Float32Array.from(x), y },
      { columns: [x, y] },
      list,
      list.map(([x, y]) => ({ x, y, name: "extra", length: 2 })),
    ];
    for (const form of forms) expect(map.embed(form)).toEqual(expected);
  });

  test.each([
    [NaN, "non-finite-coordinate", "NaN"],
    [-Infinity, "non-finite-coordinate", "-Infinity"],
    [null, "non-finite-coordinate", "null"],
    [undefined, "non-finite-coordinate", "undefined"],
    ["0.5", "non-numeric-coordinate", '"0.5"'],
    [1e200, "coordinate-too-large", "1e\\+200"],
  ])("a coordinate of %s is refused with its place", (value, code, shown) => {
    for (const [count, index] of [
      [3, 0],
      [18, 17],
      [21, 9],
      [40000, 39990],
    ]) {
      const list = pairs(points(count, 3));
      list[index][1] = value;
      const columns = { x: list.map(([x]) => x), y: list.map(([, y]) => y) };
      for (const bad of [list, columns]) {
        for (const window of [UNIT, undefined]) {
          expectError(
            () => compare(good, bad, { window, backend }),
            code,
            `^Pattern b, point ${index}: y is ${shown}`,
          );
        }
      }
    }
  });

  test("malformed patterns are refused", () => {
    expectError(
      () => map.embed({ x: [1, 2, 3], y: [1, 2] }),
      "length-mismatch",
      /x has 3 values but y has 2/,
    );
    expectError(
      () => map.embed({ x: [1], y: [2], z: [3] }),
      "invalid-points",
      /3 coordinates.*randomFourierMap/,
    );
    expectError(() => map.embed(null), "invalid-points", /not null/);
    expectError(() => map.embed({ lon: [1], lat: [2] }), "invalid-points", /keys lon, lat/);
    expectError(() => map.embed([0.1, 0.2]), "invalid-points", /point 0 is 0.1/);
    expectError(
      () =>
        map.embed([
          [0, 0],
          [1, 2, 3],
        ]),
      "invalid-points",
      /point 1 has 3 coordinates.*randomFourierMap/,
    );
    expectError(() => map.embed({ x: new BigInt64Array(2), y: [1, 2] }), "non-numeric-coordinate", /x is 0n/);
    expectError(
      () =>
        map.embed([
          [0, 0],
          [3.4e38, 0],
        ]),
      "pattern-too-wide",
      /3\.4e\+38/,
    );
    expectError(() => map.embed([]), "too-few-points", /no points/);
  });
});

describe("windows", () => {
  test.each([
    [[0, 0, 1]],
    [[0, 1, 0, 1]],
    [[1, 0, 0, 1]],
    [[0, 0, NaN, 1]],
    [[0, 0, "1", 1]],
    ["unit"],
    [null],
    [[]],
    [
      [
        [0, 0],
        [1, 1],
      ],
    ],
    [
      [
        [0, 0],
        [1, 1],
        [2, 2],
      ],
    ],
    [
      [
        [0, 0],
        [1, NaN],
        [0, 1],
      ],
    ],
  ])("%j is refused", (window) =>
    expectError(() => compare(good, good, { window }), "invalid-window", /window/),
  );

  test("a polygon's diameter is its longest chord", () => {
    const { window, sigmas } = fixture("chorley");
    expectClose(featureMap({ window }).sigmas, sigmas, { relative: 1e-13 });
    const lattice = (u, v) => [Math.floor(5 * u), Math.floor(4 * v)];
    for (let seed = 0; seed < 200; seed++) {
      const vertices = pairs(points(8 + (seed % 20), seed, seed % 2 ? lattice : undefined));
      const longest = Math.max(
        ...vertices.flatMap((a) => vertices.map((b) => Math.hypot(a[0] - b[0], a[1] - b[1]))),
      );
      expectClose(featureMap({ window: vertices }).sigmas[2], longest / Math.SQRT2 / 4, { relative: 1e-15 });
    }
  });

  test("the default is the bounding box of all points", () => {
    const result = compare(
      [
        [1, 2],
        [3, 3],
      ],
      [
        [2, 6],
        [4, 4],
      ],
    );
    expectClose(
      result.sigmas,
      [16, 8, 4].map((share) => 5 / Math.SQRT2 / share),
      { relative: 1e-15 },
    );
  });

  test("points outside are kept and counted; edges are inside", () => {
    const ell = [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
    ];
    const lattice = many(169, (i) => [(i % 13) / 4 - 0.5, Math.floor(i / 13) / 4 - 0.5]);
    // Of the 13 × 13 lattice, 9 × 9 points are in the square, and 4 × 4 of those in its notch.
    expect(featureMap({ window: [0, 0, 2, 2] }).embed(lattice)).toMatchObject({ count: 169, outside: 88 });
    expect(featureMap({ window: ell }).embed(lattice)).toMatchObject({ count: 169, outside: 104 });
    expect(compare(good, lattice, { window: ell }).warnings).toEqual([
      { code: "points-outside-window", message: expect.stringMatching(/^Pattern b: 104 of 169 points/) },
    ]);
  });

  test("a placeholder that stretches the default window raises a warning", () => {
    const town = (count, seed) => pairs(points(count, seed, (u, v) => [350 + 20 * u, 410 + 20 * v]));
    for (const count of [6, 200, 50000]) {
      const result = compare(town(count, 1), [...town(count, 2), [0, 0]]);
      expect(result.warnings[0]).toMatchObject({
        code: "far-outliers",
        message: expect.stringContaining(`Pattern b, point ${count} is at (0, 0)`),
      });
      expect(codes(compare(town(count, 1), town(count, 2)))).not.toContain("far-outliers");
    }
  });

  test("two distant towns, or a bell's tails, are no outliers", () => {
    const towns = (u, v, i) => [u + (i % 3 === 0 ? 100 : 0), v];
    const bell = (u, v) =>
      [Math.cos, Math.sin].map((wave) => Math.sqrt(-2 * Math.log(u)) * wave(2 * Math.PI * v));
    for (const shape of [towns, bell])
      expect(codes(compare(points(50000, 1, shape), points(50000, 2, shape)))).toEqual([]);
  });
});
