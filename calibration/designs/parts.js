// What the designs are made of.

export function generator(seed) {
  let state = seed >>> 0;
  const uniform = () => {
    let z = (state = (state + 0x9e3779b9) >>> 0);
    z = Math.imul(z ^ (z >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (((z ^ (z >>> 16)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const between = (low, high) => low * (high / low) ** uniform(); // even in the logarithm
  const near = ([x, y], sd) => [x + sd * normal(), y + sd * normal()];
  const flat = () => [uniform(), uniform()];
  return { uniform, normal, between, near, flat, whole: (low, high) => Math.round(between(low, high)) };
}

export const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));

/** Up to five towns in open country. */
export function landscape(r) {
  const towns = times(r.whole(1, 5), () => [r.flat(), r.between(0.03, 0.2)]);
  const rural = r.between(0.1, 1);
  return () => (r.uniform() < rural ? r.flat() : r.near(...towns[Math.floor(r.uniform() * towns.length)]));
}

/** Moves a share of the points to one spot. The share falls with `size`, so that the spot stays hard to find. */
export function planter(r, planted, place, size) {
  const [centre, sd] = [place(), r.between(0.02, 0.08)];
  const share = planted ? Math.min(0.6, 1.3 / Math.sqrt(size)) : 0;
  return (point) => (r.uniform() < share ? r.near(centre, sd) : point);
}

export const harmonic = (m, n) => (m * n) / (m + n);

/** Thins a density by a slope in x and y whose mean is zero. */
export function tilted(r, strength) {
  const [sx, sy] = [0, 0].map(() => (r.uniform() - 0.5) * strength);
  return () => {
    for (;;) {
      const [x, y] = r.flat();
      if (2 * r.uniform() < 1 + sx * (2 * x - 1) + sy * (2 * y - 1)) return [x, y];
    }
  };
}

/** Two lists of units, each a list of points, as two patterns with labels. */
export function asUnits(sides, shared) {
  const [a, b] = sides.map((units) => units.flat());
  const units = sides.map((own, g) => own.flatMap((points, u) => points.map(() => (shared ? u : 2 * u + g))));
  return { a, b, options: { units } };
}

export const sum = (list) => list.reduce((total, value) => total + value, 0);

export const pick = (r, list) => list[Math.floor(r.uniform() * list.length)];

/** A lognormal number with median 1. */
export const lognormal = (r, sd) => Math.exp(sd * r.normal());

/** Draws `count` points of `place`, each kept with the chance 1 / `weight`, which is at most 1. */
export function sampled(r, count, place, weight) {
  const points = [];
  while (points.length < count) {
    const point = place();
    if (r.uniform() * weight(point) < 1) points.push(point);
  }
  return points;
}
