// akme/simulate. A seed names one pattern for good.
import { compare } from "akme";
import * as simulate from "akme/simulate";
import { PENTAGON, SMALL } from "./inputs.js";
import { exactly } from "./observation.js";

export function observeSimulate() {
  const count = 12;
  const window = [10, 20, 14, 22];
  const flat = simulate.poissonProcess({ count: 60 });
  const processes = {
    poissonProcess: simulate.poissonProcess({ count }),
    "poissonProcess with an intensity": simulate.poissonProcess({
      count,
      window,
      intensity: (x, y) => x * y,
    }),
    "poissonProcess with every option": simulate.poissonProcess({
      count,
      window: PENTAGON,
      intensity: (x) => 1 + x,
      maxIntensity: 3,
      exact: true,
    }),
    maternII: simulate.maternII({ count, radius: 0.1 }),
    "maternII in a window": simulate.maternII({ count, radius: 0.2, window }),
    maternCluster: simulate.maternCluster({ count, radius: 0.1, meanClusterSize: 2 }),
    "maternCluster in a window": simulate.maternCluster({ count, radius: 0.2, meanClusterSize: 3, window }),
    thin: simulate.thin(simulate.poissonProcess({ count: 2 * count }), (x, y) => (x + y) / 2),
  };
  const byDefault = simulate.powerStudy((_, seed) => (Math.abs(seed) % 1000) / 1000);
  const resampled = simulate.powerStudy(
    (draw, seed) => compare(draw(flat), draw(flat), { ...SMALL, resample: { count: 19, seed } }),
    { runs: 20, alphas: [0.1, 0.5], confidence: 0.8, seed: 4 },
  );
  return {
    ...Object.fromEntries(
      Object.entries(processes).map(([name, draw]) => [name, exactly([draw(), draw(5)])]),
    ),
    maternEffectiveSize: simulate.maternEffectiveSize(100, 2.5),
    "powerStudy by default": { ...byDefault, pValues: exactly(byDefault.pValues.slice(-10)) },
    "powerStudy with every option": { ...resampled, pValues: exactly(resampled.pValues) },
  };
}
