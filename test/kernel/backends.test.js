import { execFileSync } from "node:child_process";
import { featureMap, randomFourierMap } from "akme";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BACKENDS, UNIT, expectClose, expectSameEmbedding, fixture, many, part, points } from "../helpers.js";
import { plainSums } from "./plain-sums.js";

const SHAPES = {
  uniform: (u, v) => [u, v],
  skewed: (u, v) => [u ** 4, Math.sqrt(v)],
  sorted: (u, v, i) => [u, i / 70000],
  "a patch": (u, v) => [0.4 + 0.05 * u, 0.2 + 0.05 * v],
  "a tiny cluster": (u, v) => [0.3 + 1e-5 * u, 0.7 + 1e-5 * v],
  "two tiny clusters": (u, v, i) => [0.2 + 0.53 * (i % 2) + 1e-5 * u, 0.1 + 0.31 * (i % 2) + 1e-5 * v],
  "a tiny cluster and a stray": (u, v, i) => (i === 0 ? [0.93, 0.11] : [0.3 + 1e-5 * u, 0.7 + 1e-5 * v]),
  "a horizontal line": (u) => [u, 0.37],
  "a vertical line": (u) => [0.37, u],
  "nine sites": (u, v) => [0.113 + 0.371 * Math.floor(3 * u), 0.071 + 0.293 * Math.floor(3 * v)],
  "one site": () => [0.3, 0.6],
  "a far outlier": (u, v, i) => (i === 1 ? [-40, 70] : [u, v]),
};

function agree(make, options, pattern, amounts) {
  const maps = BACKENDS.map((backend) => make({ ...options, backend }));
  const expected = plainSums(maps[0], pattern, amounts);
  for (const map of maps) expectSameEmbedding(map.embed(pattern, amounts), expected);
}

describe("both backends agree with the plain sums", () => {
  // These sizes reach the direct kernel, both grids, the edges of a block and a second chunk.
  test.each(Object.keys(SHAPES))("on %s", (shape) => {
    for (const count of [3, 41, 255, 257, 1001, 9002, 32771]) {
      agree(featureMap, { window: UNIT }, points(count, count, SHAPES[shape]));
    }
  });

  // These widths reach each length of the cluster series, and the rates where the grid takes over from it.
  test.each([1e-9, 2e-4, 3e-3, 0.015, 0.04, 0.12])(
    "on a cluster %d across, with and without weights",
    (width) => {
      const pattern = points(701, 5, (u, v) => [0.31 + width * u ** 3, width * (v - 0.5)]);
      agree(featureMap, { window: UNIT }, pattern);
      agree(featureMap, { window: UNIT }, pattern, { weights: points(701, 6).x.map((u) => u ** 4) });
    },
  );

  test("over seeded sizes, windows, maps and shapes", () => {
    const cases = fc.record({
      count: fc.oneof(fc.integer({ min: 5, max: 600 }), fc.integer({ min: 600, max: 8000 })),
      shape: fc.constantFrom(...Object.keys(SHAPES)),
      side: fc.constantFrom(1e-4, 1, 37, 25000),
      offset: fc.constantFrom(0, -0.5, 3, 5000),
      directions: fc.integer({ min: 1, max: 7 }),
      roots: fc.integer({ min: 1, max: 8 }),
      bandwidths: fc.constantFrom(
        [1 / 16, 1 / 8, 1 / 4],
        [0.3],
        [0.21, 0.05, 0.42],
        [0.002, 2],
        many(6, (i) => 2 ** -i),
      ),
      seed: fc.nat(),
    });
    fc.assert(
      fc.property(cases, ({ count, shape, side, offset, directions, roots, bandwidths, seed }) => {
        const pattern = points(count, seed, (...draw) =>
          SHAPES[shape](...draw).map((value) => side * (value + offset)),
        );
        agree(featureMap, { sigmas: bandwidths.map((sigma) => sigma * side), directions, roots }, pattern);
      }),
      { seed: 3, numRuns: 250 },
    );
  });

  test.each([2, 3, 5, 32])("with random Fourier features in %i dimensions", (dimensions) => {
    for (const count of [7, 300, 5001]) {
      const columns = many(dimensions, (axis) => points(count, axis).x);
      agree(randomFourierMap, { dimensions, sigmas: [0.25, 0.5, 0.7], directions: 9 }, { columns });
    }
  });

  test("on the largest maps", () => {
    agree(featureMap, { sigmas: [0.1, 0.2], directions: 1024, roots: 4 }, points(300, 1));
    agree(featureMap, { sigmas: many(32, (i) => 0.1 + i / 50), directions: 8, roots: 32 }, points(700, 1));
  });
});

describe.each(BACKENDS)("the %s backend", (backend) => {
  test.each(fixture("independent").embeddings)(
    "matches mpmath on $name",
    ({ name, window, points: list, mean, variance }) => {
      const map = featureMap({ window, backend });
      const whole = map.embed(list);
      const streamed = list
        .reduce((accumulator, point) => accumulator.add([point]), map.accumulator())
        .embedding();
      // A million wavelengths out, one rounding of a frequency turns every pattern's phase by the same 1e-10.
      const far = name.includes("UTM");
      for (const embedding of [whole, streamed]) {
        expectClose(embedding.mean, mean, { absolute: far ? 2e-11 : 1e-14 });
        expectClose(embedding.variance, variance, { relative: far ? 2e-8 : 1e-11 });
      }
    },
  );

  test("is reported", () => expect(featureMap({ window: UNIT, backend }).backend).toBe(backend));

  test("keeps maps apart when calls alternate", () => {
    const pattern = points(3000, 1);
    const maps = [0.1, 0.33].map((sigma) => featureMap({ sigmas: [sigma], backend }));
    const accumulators = maps.map((map) => map.accumulator());
    for (let from = 0; from < 3000; from += 500)
      for (const each of accumulators) each.add(part(pattern, from, from + 500));
    maps.forEach((map, i) => expectSameEmbedding(accumulators[i].embedding(), map.embed(pattern)));
  });
});

describe("where WASM cannot compile", () => {
  const script = `
    const { featureMap } = await import("akme");
    const window = [0, 0, 1, 1];
    let refusal;
    try { featureMap({ window, backend: "wasm" }); } catch (error) { refusal = error.code; }
    console.log(featureMap({ window }).backend, featureMap({ window }).embed([[0, 0], [1, 1]]).count, refusal);`;
  const run = (prelude) =>
    execFileSync(process.execPath, ["--input-type=module", "-e", prelude + script], {
      encoding: "utf8",
    }).trim();

  test.each([
    ["there is no WebAssembly", "delete globalThis.WebAssembly;"],
    [
      "the module is refused",
      "WebAssembly.Module = function () { throw new WebAssembly.CompileError('no SIMD'); };",
    ],
  ])("JS takes over if %s", (_, prelude) => expect(run(prelude)).toBe("js 2 wasm-unavailable"));

  test("otherwise WASM is the default", () => expect(run("")).toBe("wasm 2 undefined"));
});
