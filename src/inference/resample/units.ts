// Resampling that moves whole units.
import { badOption } from "../../options.js";
import { expand, inColumns } from "../../points/amounts.js";
import type { Random } from "../../stats/random.js";
import { designPoints } from "../design.js";
import type { Design } from "../design.js";
import type { ResampleMethod, VarianceMethod } from "../options.js";
import type { Sample } from "../sample.js";
import type { Covariance } from "../statistics/wald-tests.js";
import { coarsen, singletons } from "../units/codes.js";
import { commonMean, unitErrors } from "../units/covariance.js";
import type { Dependence } from "../units/dependence.js";
import { tableOfPoints } from "../units/table.js";
import type { UnitTable } from "../units/table.js";
import { blankSamples } from "./sums.js";
import type { Resampler } from "./sums.js";

/** More units than this are joined at random, so that a draw's cost stops growing. */
const MOST_UNITS = 256;
const MOST_IN_TURN = 6;

/** Without units, a weighted point is a unit of its own, and moves with its weight. */
function eachPointAlone(design: Design): NonNullable<Dependence["points"]> {
  const readers = designPoints(design, "resampling needs its points.").flat().map(expand).map(inColumns);
  return { readers, codes: singletons(readers.map(({ count }) => count)) };
}

/**
 * A permutation deals units out to the groups again, if each lies in one group. Otherwise a draw gives all of a unit's
 * residuals from the common mean one random sign: the wild cluster bootstrap, which for pairs swaps the partners.
 */
export function unitResampler(
  design: Design,
  dependence: Dependence | undefined,
  method: ResampleMethod,
  variance: VarianceMethod,
  random: Random,
): Resampler {
  if (method !== "permutation" && method !== "bootstrap")
    throw badOption("resample.method", '"permutation" or "bootstrap" for units, pairs and weights', method);
  const { readers, codes } = dependence?.points ?? (dependence ? {} : eachPointAlone(design));
  const source =
    readers && codes
      ? tableOfPoints(design.embedder, readers, coarsen(codes, MOST_UNITS, random))
      : (dependence as Dependence).table;
  const { starts, groups } = source;
  const observed = design.groups.map(({ sample }) => sample);
  const centre = commonMean(observed);
  const residuals = Array.from(source.group, (_, part) =>
    source.meanOf(part).map((mean, k) => mean - centre[k]),
  );
  const flipped = residuals.map((residual) => residual.map((value) => -value));
  // Weights have no common scale between groups, so a mass is a share of the group's points.
  const points = (part: number) => observed[source.group[part]].count;
  const masses = source.share.map((share, part) => share * points(part));
  const squares = source.squares.map((sum, part) => sum * points(part) ** 2);

  const means = residuals.slice();
  const table: UnitTable = {
    groups,
    starts,
    group: source.group.slice(),
    share: masses.slice(),
    squares: squares.slice(),
    meanOf: (part) => means[part],
  };
  const samples = blankSamples(observed);
  function summarise(inflation: number): [Sample[], Covariance] {
    const totals = new Float64Array(groups);
    table.group.forEach((g, part) => (totals[g] += masses[part]));
    for (const { mean } of samples) mean.fill(0);
    table.group.forEach((g, part) => {
      const share = (table.share[part] = masses[part] / totals[g]);
      table.squares[part] = squares[part] / totals[g] ** 2;
      const { mean } = samples[g];
      for (let k = 0; k < mean.length; k++) mean[k] += share * means[part][k];
    });
    const { matrices, df } = unitErrors(table, samples, dependence?.kind === "paired" ? "welch" : variance);
    return [samples, { matrices: matrices.map((entry) => entry * inflation), df }];
  }

  const deals = method === "permutation" && table.group.length === starts.length - 1;
  // A handful of units go through their few patterns of signs in turn, so that no seed can make too small a p-value.
  let turn = 0;
  const isFlipped = (unit: number) =>
    starts.length - 1 <= MOST_IN_TURN ? (turn >> unit) & 1 : random.word() < 0;
  return {
    observed: () => summarise(dependence?.inflation ?? 1),
    draw() {
      turn++;
      if (deals) random.shuffle(table.group);
      for (let unit = 0; unit + 1 < starts.length && !deals; unit++) {
        const signed = isFlipped(unit) ? flipped : residuals;
        for (let part = starts[unit]; part < starts[unit + 1]; part++) means[part] = signed[part];
      }
      return summarise(1);
    },
  };
}
