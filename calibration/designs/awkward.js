// Designs that try to break the test, by their shapes, sizes, skews and combinations.
import {
  asUnits,
  harmonic,
  landscape,
  lognormal,
  pick,
  planter,
  sampled,
  sum,
  tilted,
  times,
} from "./parts.js";

/** A town whose outskirts have no end, with its points moved to the nearest street corner. */
function sprawl(r) {
  const [tail, block] = [r.between(1, 4), r.between(0.001, 0.03)];
  return () => {
    const reach = 0.1 * r.uniform() ** (-1 / tail);
    return r.near([0.5, 0.5], reach).map((value) => block * Math.round(value / block));
  };
}

/** A few straight roads. */
function roads(r) {
  const ends = times(r.whole(1, 4), () => [r.flat(), r.flat()]);
  return () => {
    const [[x0, y0], [x1, y1]] = pick(r, ends);
    const along = r.uniform();
    return r.near([x0 + along * (x1 - x0), y0 + along * (y1 - y0)], 0.002);
  };
}

/** Weights of 1 or more that rise to one side, or in one patch, or at random. */
function weighting(r) {
  const [centre, radius, factor] = [r.flat(), r.between(0.1, 0.4), r.between(3, 30)];
  const slope = ([x]) => factor ** Math.min(1, Math.max(0, x));
  const patch = ([x, y]) => (Math.hypot(x - centre[0], y - centre[1]) < radius ? factor : 1);
  return pick(r, [slope, patch, (point) => factor + 1 - patch(point), () => 1]);
}

/**
 * A sample that reaches the places where the weights are high. One that misses them all holds no trace of those weights, and
 * is the same data as a true difference.
 */
function surveyed(r, count, place, weight) {
  const high = times(200, () => weight(place())).sort((a, b) => b - a)[4];
  for (;;) {
    const points = sampled(r, count, place, weight);
    if (points.some((point) => 2 * weight(point) >= high)) return points;
  }
}

export const AWKWARD = {
  /** A handful of points a side. */
  tiny(r, planted) {
    const [place, m, n] = [landscape(r), r.whole(4, 30), r.whole(4, 30)];
    const plant = planter(r, planted, r.flat, harmonic(m, n) / 2);
    return { a: times(m, () => plant(place())), b: times(n, place), options: {} };
  },
  /** A rare kind against a common one, with far points and ties, or along roads. */
  rare(r, planted) {
    const [place, m, n] = [pick(r, [sprawl, roads])(r), r.whole(5, 100), r.whole(300, 5000)];
    const plant = planter(r, planted, place, harmonic(m, n));
    return { a: times(m, () => plant(place())), b: times(n, place), options: {} };
  },
  /** Cities of unlike sizes, far apart. */
  cities(r, planted) {
    const distance = r.between(3, 3000);
    const cities = times(r.whole(2, 6), () => [r.flat(), r.between(0.2, 1), landscape(r)]);
    const place = () => {
      const [centre, width, within] = cities[Math.floor(cities.length * r.uniform() ** 2)];
      return within().map((value, axis) => distance * centre[axis] + width * value);
    };
    const [m, n] = [r.whole(100, 2000), r.whole(100, 2000)];
    const plant = planter(r, planted, place, harmonic(m, n));
    return { a: times(m, () => plant(place())), b: times(n, place), options: {} };
  },
  /** Each case is shared between the two tracts that its address may lie in, and set against expected cases. */
  "shared cases"(r, planted) {
    const places = times(r.whole(10, 200), landscape(r));
    const people = places.map(() => 1000 * lognormal(r, 1.5));
    const counts = places.map(() => 0);
    const shares = places.map(() => 0.5 + r.uniform() / 2);
    const add = (to, i, amount) => {
      to[i] += amount * shares[i];
      to[(i + 1) % places.length] += amount * (1 - shares[i]);
    };
    const [cases, total] = [r.whole(20, 1000), sum(people)];
    for (let k = 0; k < cases; k++) {
      let [i, u] = [0, r.uniform() * total];
      while (i < places.length - 1 && (u -= people[i]) > 0) i++;
      add(counts, planted && r.uniform() * Math.sqrt(cases) < 0.8 ? 0 : i, 1);
    }
    const expected = places.map(() => 0);
    people.forEach((count, i) => add(expected, i, count));
    return { a: places, b: places, options: { multiplicity: [counts, expected] } };
  },
  /** Both sides are sampled unevenly, each in its own way, and their weights are noisy too. */
  "two surveys"(r, planted) {
    const [place, sizes] = [landscape(r), [r.whole(100, 2000), r.whole(100, 2000)]];
    const plant = planter(r, planted, place, harmonic(...sizes) / 4);
    const sides = sizes.map((size, g) => {
      const [weight, noise] = [weighting(r), r.uniform()];
      const points = surveyed(r, size, g === 0 ? () => plant(place()) : place, weight);
      return [points, points.map((point) => weight(point) * lognormal(r, noise))];
    });
    return { a: sides[0][0], b: sides[1][0], options: { weights: sides.map(([, weights]) => weights) } };
  },
  /** Villages are sampled unevenly, and then their households: weights with units. */
  villages(r, planted) {
    const [place, range, counts] = [
      landscape(r),
      r.between(0.005, 0.1),
      [r.whole(20, 200), r.whole(20, 200)],
    ];
    const plant = planter(r, planted, place, 8 * harmonic(...counts));
    const sides = counts.map((count, g) => {
      const [weight, size] = [weighting(r), r.whole(3, 30)];
      return surveyed(r, count, place, weight).map((centre) => ({
        weight: weight(centre),
        homes: times(r.whole(size / 2, size * 2), () => r.near(centre, range)).map(
          g === 0 ? plant : (home) => home,
        ),
      }));
    });
    const { a, b, options } = asUnits(
      sides.map((own) => own.map(({ homes }) => homes)),
      false,
    );
    const weights = sides.map((own) => own.flatMap(({ weight, homes }) => homes.map(() => weight)));
    return { a, b, options: { ...options, weights } };
  },
  /** Three to six large slides a side, which vary much more than their points explain. */
  "few slides"(r, planted) {
    const groups = [0, 1].map(() => ({ count: r.whole(3, 6), size: r.whole(100, 1000) }));
    const [strength, varied] = [r.uniform(), r.uniform() < 0.5];
    const plant = planter(r, planted, r.flat, harmonic(...groups.map(({ count, size }) => count * size)) / 2);
    const slide = (size) => {
      const [usual, own] = [tilted(r, strength), landscape(r)];
      return times(size, () => (varied && r.uniform() < 0.3 ? own() : usual()));
    };
    const [a, b] = groups.map(({ count, size }) => times(count, () => slide(size)));
    return { a: a.map((points) => points.map(plant)), b, options: {} };
  },
  /** Animals that keep to a few colonies, with very unequal numbers of fixes, and one group much the smaller. */
  colonies(r, planted) {
    const [place, range, counts] = [landscape(r), r.between(0.005, 0.1), [r.whole(5, 20), r.whole(10, 100)]];
    if (r.uniform() < 0.5) counts.reverse();
    const plant = planter(r, planted, r.flat, 4 * harmonic(...counts));
    const [a, b] = counts.map((count) => {
      const fixes = r.whole(5, 60);
      return times(count, () => {
        const home = place();
        return times(Math.ceil(fixes * lognormal(r, 1)), () => r.near(home, range));
      });
    });
    return asUnits([a.map((animal) => animal.map(plant)), b], false);
  },
  /** Days with swarms of very unequal size at a few faults, dealt evenly or as much as 1 to 10. */
  swarms(r, planted) {
    const [place, days, usual] = [landscape(r), r.whole(30, 300), r.between(1, 20)];
    const [faults, chance, size] = [times(r.whole(2, 30), place), r.between(0.05, 0.8), r.between(2, 15)];
    const day = () => {
      const fault = pick(r, faults);
      const swarm = r.uniform() < chance ? Math.round(size * lognormal(r, 1.2)) : 0;
      return [...times(r.whole(usual, 2 * usual), place), ...times(swarm, () => r.near(fault, 0.005))];
    };
    const first = Math.max(4, Math.round(days * r.between(0.09, 0.5)));
    const plant = planter(r, planted, place, usual * harmonic(first, days - first));
    return asUnits([times(first, () => day().map(plant)), times(days - first, day)], false);
  },
  /** Hundreds or thousands of small households, each at one address. In some, both groups live. */
  households(r, planted) {
    const [place, count, share, alike] = [
      landscape(r),
      r.whole(200, 3000),
      r.between(0.05, 0.5),
      r.uniform(),
    ];
    const plant = planter(r, planted, place, count * share * (1 - share));
    const sides = [[], []];
    for (let k = 0; k < count; k++) {
      const [home, usual] = [place(), Number(r.uniform() > share)];
      const members = times(r.whole(1, 8), () => (r.uniform() < alike ? usual : Number(r.uniform() > share)));
      sides.forEach((own, g) => own.push(members.filter((side) => side === g).map(() => home)));
    }
    return asUnits([sides[0].map((homes) => homes.map(plant)), sides[1]], true);
  },
  /** Pairs whose partners differ, but in no common way, and whose sizes vary from pair to pair. */
  "uneven pairs"(r, planted) {
    const [count, m, n, own] = [r.whole(6, 30), r.whole(10, 300), r.whole(10, 300), r.between(0.05, 0.5)];
    const plant = planter(r, planted, r.flat, count * Math.min(30, harmonic(m, n)));
    const slides = times(count, () => landscape(r));
    const partner = (common, size) => {
      const apart = r.uniform() < 0.5 ? landscape(r) : common;
      return times(Math.ceil(size * lognormal(r, 0.7)), () => (r.uniform() < own ? apart() : common()));
    };
    return {
      a: slides.map((place) => partner(place, m).map(plant)),
      b: slides.map((place) => partner(place, n)),
      options: { paired: true },
    };
  },
  /** Animals in a few distant herds, within which they mix freely. */
  herds(r, planted) {
    const [herds, fixes, counts] = [r.whole(2, 6), r.whole(10, 60), [r.whole(6, 20), r.whole(10, 50)]];
    const plant = planter(r, planted, r.flat, 2 * harmonic(...counts));
    const [a, b] = counts.map((count) =>
      times(count, () => {
        const centre = [100 * Math.floor(herds * r.uniform() ** 2), 0];
        return times(fixes, () => r.near(centre, 0.5));
      }),
    );
    return asUnits([a.map((animal) => animal.map(plant)), b], false);
  },
  /** A kind of incident that comes in bursts on only a few days, against one that happens every day. */
  "rare days"(r, planted) {
    const [place, days, bursts, size] = [landscape(r), r.whole(20, 200), r.whole(3, 12), r.whole(2, 30)];
    const plant = planter(r, planted, r.flat, bursts);
    const burst = (site) => times(r.whole(1, 2 * size), () => plant(r.near(site, 0.01)));
    return asUnits(
      [times(bursts, () => burst(place())), times(days, () => times(r.whole(5, 20), place))],
      true,
    );
  },
  /** Pairs of unlike sizes, whose points fall at only a few fixed traps. */
  traps(r, planted) {
    const [traps, count, m, n] = [
      times(r.whole(3, 10), r.flat),
      r.whole(6, 15),
      r.whole(3, 10),
      r.whole(20, 100),
    ];
    const trap = () => traps[Math.floor(traps.length * r.uniform() ** 2)];
    const plant = (point) => (planted && r.uniform() * Math.sqrt(count * m) < 2 ? traps.at(-1) : point);
    return {
      a: times(count, () => times(m, () => plant(trap()))),
      b: times(count, () => times(n, trap)),
      options: { paired: true },
    };
  },
  /** Clusters that nothing labels, but whose range is known. Their sizes depend on the group. */
  clusters(r, planted) {
    const [place, radius, counts] = [
      landscape(r),
      r.between(0.003, 0.02),
      [r.whole(40, 400), r.whole(40, 400)],
    ];
    const plant = planter(r, planted, r.flat, 2 * harmonic(...counts));
    const [a, b] = counts.map((count) => {
      const size = r.between(1, 10);
      return times(count, place).flatMap((centre) =>
        times(r.whole(1, 2 * size), () => r.near(centre, radius / 2)),
      );
    });
    return { a: a.map(plant), b, options: { dependenceRange: 2 * radius } };
  },
};
