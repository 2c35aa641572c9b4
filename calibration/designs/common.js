// The designs that studies most often have. Each draws two sides that do not differ, or with `planted` a hot spot in the first.
import { asUnits, harmonic, landscape, planter, sampled, sum, tilted, times } from "./parts.js";

export const COMMON = {
  /** Independent points, the sides of any sizes. */
  points(r, planted) {
    const [place, m, n] = [landscape(r), r.whole(30, 3000), r.whole(30, 3000)];
    const plant = planter(r, planted, place, harmonic(m, n));
    return { a: times(m, () => plant(place())), b: times(n, place), options: {} };
  },
  /** Cases against the population of each district. */
  districts(r, planted) {
    const place = landscape(r);
    const places = times(r.whole(15, 300), place);
    const [scale, cases] = [r.between(1e3, 1e5), r.whole(100, 3000)];
    const people = places.map(() => Math.ceil(scale * Math.exp(r.normal())));
    const hot = places[0];
    const inside = places.map(([x, y]) => Math.hypot(x - hot[0], y - hot[1]) < 0.12);
    const expected = (cases * sum(people.filter((_, i) => inside[i]))) / sum(people);
    const risk = people.map((count, i) => count * (planted && inside[i] ? 1 + 5 / Math.sqrt(expected) : 1));
    const [total, counts] = [sum(risk), places.map(() => 0)];
    for (let k = 0; k < cases; k++) {
      let [i, u] = [0, r.uniform() * total];
      while (i < places.length - 1 && (u -= risk[i]) > 0) i++;
      counts[i]++;
    }
    return { a: places, b: places, options: { multiplicity: [counts, people] } };
  },
  /** A survey that oversamples one area, with the weights that undo it. */
  survey(r, planted) {
    const [place, m, n] = [landscape(r), r.whole(300, 3000), r.whole(300, 3000)];
    const [centre, radius, factor] = [place(), r.between(0.15, 0.4), r.between(4, 20)];
    const weight = ([x, y]) => (Math.hypot(x - centre[0], y - centre[1]) < radius ? 1 : factor);
    const plant = planter(r, planted, place, harmonic(m / 3, n));
    const a = sampled(r, m, () => plant(place()), weight);
    return { a, b: times(n, place), options: { weights: [a.map(weight), times(n, () => 1)] } };
  },
  /** Slides that vary, and whose sizes and variation depend on the group. */
  replicates(r, planted) {
    const groups = [0, 1].map(() => ({
      count: r.whole(6, 25),
      size: r.whole(20, 300),
      strength: r.uniform(),
    }));
    const plant = planter(r, planted, r.flat, 2 * harmonic(...groups.map(({ count, size }) => count * size)));
    const [a, b] = groups.map(({ count, size, strength }) =>
      times(count, () => times(r.whole(size / 1.5, size * 1.5), tilted(r, strength))),
    );
    return { a: a.map((slide) => slide.map(plant)), b, options: {} };
  },
  /** A common and a rare cell type on each slide. */
  pairs(r, planted) {
    const [count, m, n] = [r.whole(8, 20), r.whole(20, 300), r.whole(20, 300)];
    const plant = planter(r, planted, r.flat, 2 * count * harmonic(m, n));
    const slides = times(count, () => landscape(r));
    return {
      a: slides.map((place) => times(m, () => plant(place()))),
      b: slides.map((place) => times(n, place)),
      options: { paired: true },
    };
  },
  /** Animals with home ranges. The groups differ in how many there are and how often they are fixed. */
  animals(r, planted) {
    const range = r.between(0.04, 0.3);
    const counts = [r.whole(8, 50), r.whole(8, 50)];
    const plant = planter(r, planted, r.flat, 6 * harmonic(...counts));
    const [a, b] = counts.map((count) => {
      const fixes = r.whole(10, 150);
      return times(count, () => {
        const home = r.flat();
        return times(r.whole(fixes / 2, fixes * 2), () => r.near(home, range));
      });
    });
    return asUnits([a.map((animal) => animal.map(plant)), b], false);
  },
  /** Two kinds of incident on the same days, each with bursts of its own. */
  days(r, planted) {
    const [place, days] = [landscape(r), r.whole(20, 200)];
    const kinds = [0, 1].map(() => ({
      daily: r.between(2, 30),
      chance: r.between(0.02, 0.5),
      burst: r.between(2, 15),
    }));
    const plant = planter(r, planted, place, (days * harmonic(...kinds.map(({ daily }) => daily))) / 1.5);
    const [a, b] = kinds.map(({ daily, chance, burst }) =>
      times(days, () => {
        const site = place();
        const size = r.uniform() < chance ? Math.ceil(-burst * Math.log(r.uniform())) : 0;
        return [...times(r.whole(daily / 2, daily * 2), place), ...times(size, () => r.near(site, 0.004))];
      }),
    );
    return asUnits([a.map((day) => day.map(plant)), b], true);
  },
};
