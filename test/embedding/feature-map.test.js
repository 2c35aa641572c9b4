import { compare, featureMap, mergeEmbeddings, randomFourierMap } from "akme";
import { describe, expect, test } from "vitest";
import { radialRule } from "../../src/embedding/quadrature.ts";
import {
  BACKENDS,
  UNIT,
  expectClose,
  expectError,
  expectSameEmbedding,
  fixture,
  many,
  pairs,
  part,
  points,
  sum,
  tilted,
} from "../helpers.js";

const gaussian = (a, b, sigma) =>
  Math.exp(-sum(a.map((value, axis) => (value - b[axis]) ** 2)) / (2 * sigma * sigma));

/** The largest gap between the features' inner products and the Gaussian kernel. */
function kernelError(map, list, kernel = (a, b) => gaussian(a, b, map.sigmas[0])) {
  const matrix = map.features(list);
  const rows = list.map((_, i) => matrix.subarray(i * map.featureCount, (i + 1) * map.featureCount));
  const gap = (i, j) =>
    Math.abs(sum(rows[i].map((value, k) => value * rows[j][k])) - kernel(list[i], list[j]));
  return Math.max(...list.flatMap((_, i) => list.map((_, j) => gap(i, j))));
}

function expectFalling(errors, last) {
  errors.slice(1).forEach((error, i) => expect(error).toBeLessThan(errors[i]));
  expect(errors.at(-1)).toBeLessThan(last);
}

describe("the radial rule", () => {
  test.each(fixture("special-functions").radialQuadrature)(
    "of order $order matches mpmath",
    ({ order, roots, weights }) => {
      expectClose(radialRule(order).roots, roots, { relative: 1e-12 });
      expectClose(radialRule(order).weights, weights, { relative: 1e-12 });
    },
  );

  test.each(many(32, (i) => i + 1))("of order %i has the Rayleigh law's moments", (order) => {
    const { roots, weights } = radialRule(order);
    const moments = [1, Math.sqrt(Math.PI / 2)];
    for (let k = 2; k < 2 * order; k++) moments.push(k * moments[k - 2]);
    expectClose(
      moments.map((_, k) => sum(roots.map((root, j) => weights[j] * root ** k))),
      moments,
      { relative: 1e-12 },
    );
  });
});

describe.each(BACKENDS)("a map on %s", (backend) => {
  const map = featureMap({ window: UNIT, backend });
  const growing = [2, 4, 8, 16].map((size) =>
    featureMap({ sigmas: [0.25], directions: size, roots: size, backend }),
  );

  test("approximates the Gaussian kernel, better as it grows", () => {
    expectFalling(
      growing.map((each) => kernelError(each, pairs(points(21, 1)))),
      1e-7,
    );
  });

  test("approximates the exact MMD², better as it grows", () => {
    const [a, b] = [pairs(points(60, 1)), pairs(points(50, 2, tilted))];
    const mean = (p, q) => sum(p.flatMap((u) => q.map((v) => gaussian(u, v, 0.25)))) / (p.length * q.length);
    const exact = mean(a, a) + mean(b, b) - 2 * mean(a, b);
    expectFalling(
      growing.map((each) => Math.abs(compare(a, b, { map: each }).mmdSquared[0] / exact - 1)),
      1e-8,
    );
  });

  test("orders features by bandwidth, cosine and sine, root, direction", () => {
    const sigmas = [0.2, 0.7, 0.1];
    const { roots, weights } = fixture("special-functions").radialQuadrature[1];
    const list = pairs(points(33001, 1, (u, v) => [3 + u, -2 + v]));
    const matrix = featureMap({ sigmas, directions: 3, roots: 2, backend }).features(list);
    expect(matrix).toHaveLength(33001 * 36);
    for (const i of [0, 1, 255, 256, 32768, 33000]) {
      const along = (d) =>
        list[i][0] * Math.cos((Math.PI * d) / 3) + list[i][1] * Math.sin((Math.PI * d) / 3);
      const expected = sigmas.flatMap((sigma) =>
        [Math.cos, Math.sin].flatMap((wave) =>
          roots.flatMap((root, j) =>
            many(3, (d) => Math.sqrt(weights[j] / 3) * wave((root * along(d)) / sigma)),
          ),
        ),
      );
      expectClose(matrix.subarray(36 * i, 36 * i + 36), expected, { absolute: 1e-13 });
    }
  });

  test("random Fourier features approximate the kernel, with each axis scaled", () => {
    const list = pairs(points(15, 1)).map(([x, y], i) => [x, y, 7 * i]);
    const inKilometres = ([x, y, days]) => [x, y, days / 100];
    const errors = [8, 64, 1024].map((directions) =>
      kernelError(
        randomFourierMap({ sigmas: [0.5], scales: [1, 1, 0.01], directions, backend }),
        list,
        (a, b) => gaussian(inKilometres(a), inKilometres(b), 0.5),
      ),
    );
    // Each inner product has a standard deviation of at most 1 / √(2 × 1024).
    expectFalling(errors, 4 / Math.sqrt(2048));
  });

  test("embedAll embeds each, and names the one it refuses", () => {
    const patterns = many(3, (i) => points(50 * i + 1, i));
    expect(map.embedAll(patterns)).toEqual(patterns.map(map.embed));
    expectError(
      () => map.embedAll([patterns[0], [[0, NaN]]]),
      "non-finite-coordinate",
      /^Pattern 1, point 0/,
    );
  });

  test("an accumulator, and a merge, give the embedding of the union", () => {
    const all = points(50000, 1, (u, v, i) => [u * 1.01, i / 50000]);
    const parts = [0, 1, 1, 3, 700, 40000].map((from, i, cuts) => part(all, from, cuts[i + 1]));
    const whole = map.embed(all);
    const streamed = parts
      .reduce((accumulator, each) => accumulator.add(each), map.accumulator())
      .embedding();
    const shards = map.embedAll(parts.filter(({ x }) => x.length > 0));
    for (const union of [streamed, mergeEmbeddings(shards), mergeEmbeddings(...structuredClone(shards))]) {
      expectSameEmbedding(union, whole);
      expect(union).toMatchObject({ bounds: whole.bounds, outside: all.x.filter((x) => x > 1).length });
    }
  });

  test("a refused add leaves its accumulator as it was", () => {
    const bad = points(70000, 2, (u, v, i) => [5 * u, i === 69999 ? NaN : v]);
    const accumulator = map.accumulator();
    expectError(() => accumulator.add(bad), "non-finite-coordinate", /point 69999/);
    expectError(() => accumulator.embedding(), "too-few-points", /accumulator has no points/);
    accumulator.add(points(100, 1));
    expectError(() => accumulator.add(bad), "non-finite-coordinate");
    expect(accumulator.count).toBe(100);
    expect(accumulator.embedding()).toEqual(map.embed(points(100, 1)));
  });
});

test.each([
  [{}, "invalid-window", /window or sigmas/],
  [{ sigmas: [] }, "invalid-bandwidth", /\[\]/],
  [{ sigmas: 0.1 }, "invalid-bandwidth", /list.*0\.1/],
  [{ sigmas: [0.1, 0] }, "invalid-bandwidth", /sigmas\[1\] is 0/],
  [{ sigmas: [NaN] }, "invalid-bandwidth", /NaN/],
  [{ sigma: [0.1] }, "unknown-option", /"sigma". Did you mean "sigmas"/],
  [{ window: UNIT, directions: 2.5 }, "invalid-option", /directions.*2\.5/],
  [{ window: UNIT, roots: 0 }, "invalid-option", /roots/],
  [{ window: UNIT, backend: "gpu" }, "invalid-option", /"gpu"/],
  [{ window: UNIT, roots: 33 }, "map-too-large", /33 roots; the limit is 32/],
  [{ window: UNIT, directions: 1e9 }, "map-too-large", /limit is 1024/],
  [{ window: UNIT, directions: 1000 }, "map-too-large", /24000 features.*16384/],
])("featureMap(%j) is refused", (options, code, message) =>
  expectError(() => featureMap(options), code, message),
);

test("a feature matrix past the limit is refused", () => {
  const column = new Float64Array(3e6);
  expectError(
    () => featureMap({ window: UNIT }).features({ x: column, y: column }),
    "limit-exceeded",
    /3000000 points/,
  );
});

test("embeddings of different maps do not merge", () => {
  const [a, b] = [4, 5].map((roots) => featureMap({ window: UNIT, roots }).embed(points(9, 1)));
  expectError(
    () => mergeEmbeddings([a, b]),
    "map-mismatch",
    /roots: Embedding 1 has 5, but Embedding 0 has 4/,
  );
  expectError(() => mergeEmbeddings([a, null]), "invalid-embedding", /Embedding 1/);
  expectError(() => mergeEmbeddings([]), "invalid-argument");
});
