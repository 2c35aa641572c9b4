// The adaptive test, and tests with amounts.
import { compare, compareAdaptive, featureMap } from "akme";
import { baselineCompare, baselineMap } from "./baseline.js";
import { duel, duration, figure, goal, table, uniform, window } from "./measure.js";

export function adaptive() {
  const print = table(
    "The adaptive test, and amounts",
    "Work",
    "Time",
    "Against",
    "Its time",
    "Ratio of times",
    "Target",
  );
  const row = (work, ours, against, theirs, target) => {
    const result = duel(ours, theirs, 5);
    const ratio = 1 / result.ratio;
    const wanted = target ? goal(`≤ ${target}×`, ratio <= target) : "";
    print(work, duration(result.ours), against, duration(result.theirs), `${figure(ratio)}×`, wanted);
  };
  const [map, frequencies] = [featureMap({ window }), baselineMap()];
  const [a, b, million, another] = [400, 400, 1e6, 1e6].map((count, seed) => uniform(count, seed));
  const baseline = ["the baseline's `compare`", () => baselineCompare(frequencies, a, b)];
  row("`compareAdaptive`, 400 against 400", () => compareAdaptive(a, b), ...baseline, 2);
  row(
    "`compareAdaptive`, a million a side",
    () => compareAdaptive(million, another),
    "`embed` of both",
    () => map.embedAll([million, another]),
    8,
  );
  const units = [a, b].map(({ x }, side) => x.map((_, i) => 2 * (i % 30) + side));
  row(
    "`compareAdaptive`, 400 against 400 in 60 units",
    () => compareAdaptive(a, b, { units }),
    ...baseline,
    8,
  );
  row("`compare`, the same", () => compare(a, b, { window, units }), ...baseline);

  const weights = another.x;
  const multiplicity = weights.map((u) => Math.ceil(5 * u));
  for (const [name, amounts] of Object.entries({ multiplicity, weights }))
    row(
      `\`embed\`, 1,000,000 points with \`${name}\``,
      () => map.embed(million, { [name]: amounts }),
      "without",
      () => map.embed(million),
      2,
    );
}
