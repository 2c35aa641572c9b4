// The kernels' shortcuts must cost no more than rounding.
import { featureMap, randomFourierMap } from "akme";
import { describe, test } from "vitest";
import { BACKENDS, expectClose, many, pairs, points, sum } from "../helpers.js";

describe.each(BACKENDS)("the %s backend", (backend) => {
  // Halving a bandwidth doubles every angle, so a kernel may go on by the double-angle formulas, which magnify errors.
  // They do so most for points a third of a wavelength apart, whose angle never comes back to 0.
  const third = (2 * Math.PI) / Math.sqrt(Math.PI / 2) / 3;
  const thirds = (u, v) => [u, v].map((value) => third * Math.floor(2 * value));
  test.each([
    [12, 40, "anywhere", undefined],
    [28, 3000, "anywhere", undefined],
    [12, 9, "a third apart", thirds],
    [20, 40, "a third apart", thirds],
    [28, 300, "a third apart", thirds],
  ])("keeps to the definition over %i octaves of bandwidth, on %i points %s", (octaves, count, _, place) => {
    const sigmas = many(octaves, (i) => 2 ** -i);
    const pattern = points(count, octaves, place);
    const { mean, variance } = featureMap({ sigmas, directions: 2, roots: 1, backend }).embed(pattern);
    sigmas.forEach((sigma, band) => {
      // The only root is √(π/2), and the directions are the axes.
      const frequency = Math.sqrt(Math.PI / 2) / sigma;
      const features = [Math.cos, Math.sin].flatMap((wave) =>
        [pattern.x, pattern.y].map((axis) => axis.map((value) => Math.SQRT1_2 * wave(frequency * value))),
      );
      const means = features.map((values) => sum(values) / count);
      const variances = features.map(
        (values, k) => sum(values.map((value) => (value - means[k]) ** 2)) / (count - 1),
      );
      // An angle is itself only known to a few roundings.
      const absolute = 3e-14 + 4 * Number.EPSILON * frequency;
      expectClose(mean.subarray(4 * band, 4 * band + 4), means, { absolute });
      expectClose(variance.subarray(4 * band, 4 * band + 4), variances, { absolute });
    });
  });

  // Whatever a frequency was rounded to, the angle at p + q is the angle at p plus the angle at q. Far from the origin
  // that holds only if angles are carried in more than one double.
  describe.each([
    ["a radial map", 2, () => featureMap({ sigmas: [0.3], directions: 7, roots: 3, backend })],
    ["a Fourier map", 3, () => randomFourierMap({ sigmas: [0.3], directions: 21, backend })],
  ])("with %s", (_, axes, makeMap) => {
    test.each([1e3, 1e6, 1e9, 1e12])("moving a pattern by about %d only turns its embedding", (distance) => {
      const map = makeMap();
      const half = map.featureCount / 2;
      // Multiples of 1/1024 up to 2^43 add without rounding.
      const draw = (count, seed, size) =>
        pairs(points(count, seed)).map(([u, v]) =>
          [u, -v, (7 * u + 3 * v) % 1].slice(0, axes).map((value) => Math.round(1024 * size * value) / 1024),
        );
      for (const count of [1, 50, 5000]) {
        const pattern = draw(count, count, 1);
        const near = map.embed(pattern).mean;
        for (const shift of draw(3, 2, distance)) {
          const turn = map.features([shift]);
          const turned = many(half, (k) => {
            const [cos, sin] = [turn[k], turn[half + k]].map(
              (value) => value / Math.hypot(turn[k], turn[half + k]),
            );
            return [near[k] * cos - near[half + k] * sin, near[half + k] * cos + near[k] * sin];
          });
          const far = map.embed(pattern.map((point) => point.map((value, axis) => value + shift[axis]))).mean;
          expectClose(
            far,
            [0, 1].flatMap((part) => turned.map((pair) => pair[part])),
            { absolute: 2e-14 },
          );
        }
      }
    });
  });
});
