// A design effect is a variance between units over that of independent events. Each feature has its own in each part. With
// few units it is noisy, and where a part has no events it cannot be seen at all, so features of one scale inform each other.
import { sumOf } from "../../stats/vectors.js";
import type { Features } from "./features.js";
import { effectiveCells } from "./parts.js";
import type { Part } from "./parts.js";
import type { Units } from "./units.js";
import { leastEffect, unbiased, withStraddlers } from "./variances.js";
import type { EventVariances, UnitVariances } from "./variances.js";

export interface DesignEffects {
  /** For each part: among the events that it has. */
  readonly seen: readonly Float64Array[];
  /** For each part: among events that the other part shows it to lack. */
  readonly unseen: readonly Float64Array[];
  /** The degrees of freedom of each feature's variance. */
  readonly df: Float64Array;
}

export interface Variances {
  readonly parts: readonly Part[];
  readonly units: Units;
  readonly events: EventVariances;
  readonly between: UnitVariances;
}

/** What each feature's own variances say. */
interface Ratios {
  /** The design effect of the score, and its degrees of freedom by Welch and Satterthwaite. */
  readonly ratios: Float64Array;
  readonly df: Float64Array;
  /** The first part's share of whatever the score's variance exceeds that of independent events by. */
  readonly splits: Float64Array;
  /** For each part, its own such excess. */
  readonly excesses: readonly Float64Array[];
}

function ratiosOf({ parts, units, events, between }: Variances): Ratios {
  const zeros = () => new Float64Array(between.ofScore.length);
  const [ratios, df, splits, excessA, excessB] = [zeros(), zeros(), zeros(), zeros(), zeros()];
  const [dfA, dfB] = units.df;
  for (let f = 0; f < ratios.length; f++) {
    const withinA = unbiased(events.ofMean[0][f], parts[0]);
    const withinB = unbiased(events.ofMean[1][f], parts[1]);
    // Where events do not vary, only rounding makes their units do so.
    const a = withinA > 0 ? withStraddlers(between.ofMean[0][f], withinA, units) : 0;
    const b = withinB > 0 ? withStraddlers(between.ofMean[1][f], withinB, units) : 0;
    const within = withinA + withinB;
    const both = withStraddlers(between.ofScore[f], within, units);
    ratios[f] = within > 0 ? both / within : 1;
    df[f] = Math.min(units.shares[0].length - 1, ((a + b) * (a + b)) / ((a * a) / dfA + (b * b) / dfB)) || 1;
    // Each part's excess is taken at one standard error over what it shows.
    const claimA = Math.max(0, a - withinA) + withinA * Math.sqrt(2 / dfA);
    const claimB = Math.max(0, b - withinB) + withinB * Math.sqrt(2 / dfB);
    splits[f] = within > 0 ? claimA / (claimA + claimB) : 0.5;
    // What a unit has in common between its parts is no part of the score.
    excessA[f] = units.shared ? (both - within) * splits[f] : a - withinA;
    excessB[f] = units.shared ? (both - within) * (1 - splits[f]) : b - withinB;
  }
  return { ratios, df, splits, excesses: [excessA, excessB] };
}

/** A ratio is taken to be at least this, so that features under a single unit, where it is about 0, do not set the prior. */
const LEAST_RATIO = 0.3;
/** The variance of the logs of true effects is taken to be at least this. It holds the prior to 100 degrees of freedom, and was chosen on the random designs of calibration/. */
const LEAST_VARIANCE = 0.02;
/** How many overlapping windows, or waves, vary as one. Windows a bandwidth apart cover each place 2π times. */
const OVERLAP = { 1: 2 * Math.PI, 2: Math.PI };

/**
 * The scaled inverse χ² prior of the design effects of one scale, fitted to the mean and variance of their logs (Smyth 2004).
 * Its degrees of freedom are few if the effects vary more than their noise explains, or if there are few features, or few `places`
 * for them to differ by.
 */
function priorOf(
  { weights, df: kind }: Features,
  { ratios, df }: Ratios,
  places: number,
  start: number,
  end: number,
) {
  const sums = { weight: 0, squaredWeight: 0, log: 0, squaredLog: 0, noise: 0, df: 0 };
  for (let f = start; f < end; f++) {
    const [weight, v] = [weights[f], 1 / df[f]];
    // The log of χ²/df has the mean ψ(df/2) − ln(df/2) and the variance ψ′(df/2). These are their series in 1/df.
    const log = Math.log(Math.max(LEAST_RATIO, ratios[f])) + v + (v * v) / 3;
    sums.noise += weight * v * (2 + v * (2 + (4 * v) / 3));
    sums.weight += weight;
    sums.squaredWeight += weight * weight;
    sums.log += weight * log;
    sums.squaredLog += weight * log * log;
    sums.df += weight * df[f];
  }
  const mean = sums.log / sums.weight;
  const variance = Math.max(LEAST_VARIANCE, (sums.squaredLog - sums.noise) / sums.weight - mean * mean);
  const independentFeatures = Math.max(
    1,
    Math.min(places - 1, (sums.weight * sums.weight) / sums.squaredWeight / OVERLAP[kind]),
  );
  return {
    ratio: Math.exp(mean - variance / 2),
    df: 1 / (variance / 2 + sums.weight / (independentFeatures * sums.df)),
  };
}

/** Each part's mean design effect at one scale. A feature counts by how much of its variation is that part's. */
function typicalEffects(
  { weights }: Features,
  { events }: Variances,
  { excesses }: Ratios,
  start: number,
  end: number,
) {
  return excesses.map((excess, p) => {
    let [above, within] = [0, 0];
    for (let f = start; f < end; f++) {
      const pooled = events.ofFeature[0][f] + events.ofFeature[1][f];
      if (!(pooled > 0)) continue;
      above += (weights[f] * excess[f]) / pooled;
      within += (weights[f] * events.ofMean[p][f]) / pooled;
    }
    return above > 0 && within > 0 ? 1 + above / within : 1;
  });
}

/**
 * A part whose units all lie in one small place shows no variation between them. Yet under the null its events vary as much as
 * the other part's, and what they do not vary within units they must vary between them. This is the effect that follows, for
 * each part, from lacking over half of the other's variation at one scale.
 */
function impliedEffects({ parts, units, events }: Variances, start: number, end: number): number[] {
  const totals = events.ofFeature.map((variances) => sumOf(variances.subarray(start, end)));
  return parts.map(({ sumOfSquares }, p) => {
    const correlation = Math.max(0, 1 - (2 * totals[p]) / totals[1 - p]) || 0;
    return correlation * (units.sumsOfSquares[p] / sumOfSquares);
  });
}

/** Chosen on the distant herds of calibration/, whose tails are too heavy with 1. */
const BORROWED_UNITS = 2;

/** Writes one feature's effects in each part, given that of its score. */
function writeEffects(
  { seen, unseen }: DesignEffects,
  f: number,
  ratio: number,
  { splits, excesses }: Ratios,
  { typical, implied }: Record<"typical" | "implied", readonly number[]>,
  { parts, units, events: { ofFeature, ofMean } }: Variances,
): void {
  const excess = (ratio - 1) * (ofMean[0][f] + ofMean[1][f]);
  for (let p = 0; p < 2; p++)
    seen[p][f] =
      ratio > 1 && ofMean[p][f] > 0
        ? 1 + (excess * (p === 0 ? splits[f] : 1 - splits[f])) / ofMean[p][f]
        : ratio;
  // Unseen events are as clustered as the part's usually are, or less so where the other part's are less so.
  for (let p = 0, other = 1; p < 2; p++, other--)
    unseen[p][f] = Math.max(
      Math.min(1, ratio),
      implied[p],
      typical[p] * Math.min(1, seen[other][f] / typical[other]),
    );
  if (units.shared) return;
  // A part with few units may by chance have none like the other's here. If its units were like those, its effect would be
  // `borrowed`. That holds for its unseen events, and counts as a few units among its own.
  for (let p = 0, other = 1; p < 2; p++, other--) {
    if (!(excesses[other][f] > 0 && ofFeature[other][f] > 0)) continue;
    const share = ((excesses[other][f] / ofFeature[other][f]) * units.counts[other]) / units.counts[p];
    const borrowed = 1 + Math.min(1, share) / parts[p].sumOfSquares;
    unseen[p][f] = Math.max(unseen[p][f], borrowed);
    seen[p][f] += (Math.max(0, borrowed - seen[p][f]) * BORROWED_UNITS) / (units.df[p] + BORROWED_UNITS);
  }
}

/**
 * Two estimates: each feature's `own`, and that `moderated` towards its scale's prior. The first is the better where a
 * difference is far more evenly spread over the units than most events are, and the second where units are few.
 */
export function designEffects(features: Features, variances: Variances): DesignEffects[] {
  const { units } = variances;
  const found = ratiosOf(variances);
  const zeros = () => new Float64Array(features.weights.length);
  const [own, moderated] = [0, 1].map(() => ({
    seen: [zeros(), zeros()],
    unseen: [zeros(), zeros()],
    df: zeros(),
  }));
  const least = leastEffect(units);
  // Pairing is credited with an effect under 1 only as far as it is a standard error under.
  const floored = (ratio: number, df: number) =>
    Math.max(least, ratio, Math.min(1, ratio * (1 + Math.sqrt(2 / df))));
  const places = effectiveCells(variances.parts) / 2;
  // A part that lacks events here has a variance that its own do not show, so Welch's rule will not do.
  own.df.fill(Math.min(...units.df));
  features.scaleEnds.forEach((end, scale) => {
    const start = features.scaleEnds[scale - 1] ?? 0;
    const prior = priorOf(features, found, places, start, end);
    const usual = {
      typical: typicalEffects(features, variances, found, start, end),
      implied: impliedEffects(variances, start, end),
    };
    for (let f = start; f < end; f++) {
      const [ratio, df] = [found.ratios[f], found.df[f]];
      const posterior = (df * ratio + prior.df * prior.ratio) / (df + prior.df);
      // One burst is no noise, so no effect is lowered by more than a standard error (Efron and Morris 1972).
      const limited = Math.max(posterior, ratio / (1 + Math.sqrt(2 / df)));
      writeEffects(own, f, floored(ratio, df), found, usual, variances);
      writeEffects(moderated, f, floored(limited, df + prior.df), found, usual, variances);
      moderated.df[f] = df + prior.df;
    }
  });
  return [own, moderated];
}
