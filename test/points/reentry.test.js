// A getter on the caller's data may call akme. The outer call must not notice.
import { compare, compareBatch, differenceMap, featureMap } from "akme";
import { describe, expect, test } from "vitest";
import { BACKENDS, UNIT, expectError, pairs, points, tilted } from "../helpers.js";

describe.each(BACKENDS)("on the %s backend", (backend) => {
  const options = { window: UNIT, backend };
  const map = featureMap(options);
  const meddle = () => compare(points(50, 8), points(60, 9, tilted), { ...options, bayesFactor: true });

  /** The points as objects, of which every `period`th calls akme whenever its y is read. */
  const meddling = (pattern, period) =>
    pairs(pattern).map(([x, y], i) => ({
      x,
      get y() {
        if (i % period === period - 1) meddle();
        return y;
      },
    }));

  const [a, b] = [points(300, 1), points(200, 2, tilted)];

  test.each([
    ["embed", (first) => map.embed(first)],
    ["features", (first) => map.features(first)],
    ["an accumulator", (first) => map.accumulator().add(b).add(first).embedding()],
    ["compare", (first) => compare(first, b, { backend, bayesFactor: true })],
    ["resampling", (first) => compare(first, b, { ...options, resample: { count: 19 } })],
    ["compareBatch", (first) => compareBatch([b, first, b], options)],
    ["differenceMap", (first) => differenceMap(first, b, { ...options, resolution: 32 })],
  ])("%s is undisturbed", (_, run) => expect(run(meddling(a, 100))).toEqual(run(a)));

  test("so is a pattern of several chunks", () => {
    const long = points(40000, 3);
    expect(map.embed(meddling(long, 13000))).toEqual(map.embed(long));
  });

  test("so is a test of an embedding whose means are getters", () => {
    const plain = map.embed(a);
    const mean = new Proxy(Array.from(plain.mean), {
      get(target, key) {
        if (key === "50") meddle();
        return target[key];
      },
    });
    expect(compare({ ...plain, mean }, b, options)).toEqual(compare(plain, b, options));
  });

  test("adding to an accumulator from within its own add is refused, and loses nothing", () => {
    const accumulator = map.accumulator().add(a);
    const point = {
      x: 0.5,
      get y() {
        return accumulator.add(b).count;
      },
    };
    expectError(() => accumulator.add([point]), "invalid-argument", /called add again/);
    expect(accumulator.embedding()).toEqual(map.embed(a));
  });
});
