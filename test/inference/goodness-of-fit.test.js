import { compare, featureMap, goodnessOfFit, randomFourierMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { expect, test } from "vitest";
import { UNIT, codes, expectClose, expectError, fixture, many, points, tilted } from "../helpers.js";

const { roots, weights } = fixture("special-functions").radialQuadrature[2];
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];

/** E exp(iωx) for a density proportional to exp(−decay × x) on [from, to], in closed form. */
function transform(omega, from, to, decay) {
  const primitive = (x, w) => {
    const norm = decay * decay + w * w;
    if (norm < 1e-20) return [x, 0];
    return times([Math.cos(w * x), Math.sin(w * x)], [-decay / norm, -w / norm]).map(
      (part) => part * Math.exp(-decay * x),
    );
  };
  const mass = primitive(to, 0)[0] - primitive(from, 0)[0];
  return primitive(to, omega).map((part, i) => (part - primitive(from, omega)[i]) / mass);
}

/** The default map's mean features, at `multiple` times their frequency, for equal parts on each of some boxes. */
function modelMeans(boxes, decay, multiple = 1) {
  return [16, 8, 4].flatMap((inverseSigma) =>
    [0, 1].flatMap((part) =>
      many(16, (i) => {
        const [u, v] = [Math.cos, Math.sin].map(
          (wave) => multiple * inverseSigma * roots[i >> 2] * wave((Math.PI * (i % 4)) / 4),
        );
        const each = boxes.map(
          (box) => times(transform(u, box[0], box[2], decay), transform(v, box[1], box[3], 0))[part],
        );
        return each.reduce((total, value) => total + value / boxes.length, 0);
      }),
    ),
  );
}

const amplitude = (k) => Math.sqrt(weights[(k % 16) >> 2] / 4);
const ELL = [
  [0, 0],
  [1, 0],
  [1, 0.5],
  [0.5, 0.5],
  [0.5, 1],
  [0, 1],
];
const map = featureMap({ window: UNIT });

test.each([
  ["uniformity on a rectangle", { window: UNIT }, [UNIT], 0],
  ["an intensity", { window: UNIT, intensity: (x) => 7 * Math.exp(-2 * x) }, [UNIT], 2],
  [
    "uniformity on a polygon",
    { window: ELL },
    [
      [0, 0, 0.5, 0.5],
      [0.5, 0, 1, 0.5],
      [0, 0.5, 0.5, 1],
    ],
    0,
  ],
])("%s gives the closed-form one-sample t", (_, model, boxes, decay) => {
  const embedding = map.embed(points(300, 1, (u, v) => [u, v / 2]));
  const means = modelMeans(boxes, decay);
  const t = (variance) =>
    means.map((mean, k) => (embedding.mean[k] - amplitude(k) * mean) / Math.sqrt(variance(k) / 300));
  const welch = goodnessOfFit(embedding, model);
  expectClose(
    welch.dimensions.t,
    t((k) => embedding.variance[k]),
    { absolute: 1e-6 },
  );
  expectClose(welch.dimensions.df, Array(96).fill(299), { relative: 1e-9 });
  expect(welch.counts).toEqual([300]);

  const doubled = modelMeans(boxes, decay, 2);
  const variance = (k) =>
    amplitude(k) ** 2 * ((k % 32 < 16 ? 1 + doubled[k] : 1 - doubled[k - 16]) / 2 - means[k] ** 2);
  expectClose(goodnessOfFit(embedding, { ...model, variance: "pooled" }).dimensions.t, t(variance), {
    relative: 1e-4,
    absolute: 1e-6,
  });
});

test("a million points fit their own model on a ragged polygon, and no other", () => {
  const { window } = fixture("chorley");
  const intensity = (x) => Math.exp((350 - x) / 200);
  const pattern = poissonProcess({ count: 1e6, window, intensity })(1);
  const own = goodnessOfFit(pattern, { window, intensity });
  expect(own.pValue).toBeGreaterThan(0.01);
  expect(own.warnings).toEqual([]);
  expect(goodnessOfFit(pattern, { window }).pValue).toBeLessThan(1e-20);
});

test("a sample of the model is a two-sample test", () => {
  const [pattern, sample] = [points(300, 1), points(50000, 2, tilted)];
  expect(goodnessOfFit(pattern, { sample }).pValue).toBe(compare(pattern, sample).pValue);
});

test("it works in three dimensions", () => {
  const options = { map: randomFourierMap({ window: [0, 0, 0, 1, 1, 1] }) };
  const [x, y, z] = many(3, (axis) => points(1000, axis).x);
  const rising = { x, y, z: z.map(Math.sqrt) };
  expect(goodnessOfFit({ x, y, z }, options).pValue).toBeGreaterThan(0.05);
  expect(goodnessOfFit(rising, options).pValue).toBeLessThan(1e-10);
  expect(goodnessOfFit(rising, { ...options, intensity: (_x, _y, height) => height }).pValue).toBeGreaterThan(
    0.001,
  );
});

test("doubts about the model are warnings", () => {
  expect(codes(goodnessOfFit(points(500, 1)))).toEqual(["window-assumed"]);
  expect(codes(goodnessOfFit(map.embed(points(500, 1)), { window: [0, 0, 0.5, 0.5] }))).toEqual([
    "points-outside-window",
  ]);
  const speckled = { window: UNIT, intensity: (x, y) => (Math.sin(1e4 * x * y) > 0.99 ? 1 : 0) };
  expect(codes(goodnessOfFit(points(1e5, 1), speckled))).toEqual(["rough-model"]);
});

test("a bad model is refused", () => {
  const fit = (model) => () => goodnessOfFit(points(50, 1), { window: UNIT, ...model });
  expectError(fit({ intensity: (x) => x - 0.5 }), "invalid-option", /intensity\(.*\) is -0\.4/);
  expectError(fit({ intensity: () => 0 }), "invalid-option", /0 all over/);
  expectError(fit({ intensity: 3 }), "invalid-option", /a function/);
  expectError(fit({ intensity: () => 1, sample: points(9, 1) }), "invalid-option", /not both/);
  expectError(
    () =>
      goodnessOfFit([
        [0, 1],
        [2, 1],
      ]),
    "invalid-window",
    /no area/,
  );
});
