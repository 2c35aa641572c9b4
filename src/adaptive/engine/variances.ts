// How much each feature's mean varies within each part, between its events and between its units.
import type { SparseGrid } from "../../kernel/separable.js";
import type { Features } from "./features.js";
import type { Part } from "./parts.js";
import type { Units } from "./units.js";

/** Each has an entry for each part. All are about the part's own mean, so that a true difference adds nothing. */
export interface EventVariances {
  /** Of a feature at one event. */
  readonly ofFeature: readonly Float64Array[];
  /** Of its mean, if the events are independent. */
  readonly ofMean: readonly Float64Array[];
}

/** Bounds the relative error of a sum over cells. */
const ROUNDING = 1e-12;

export function eventVariances(features: Features, parts: readonly Part[]): EventVariances {
  const ofFeature = features.moments.map(([means, squares]) =>
    squares.map((square, f) => {
      const variance = square - means[f] * means[f];
      // A wave's square is summed from terms as large as 1, however small it is.
      return variance > ROUNDING * (features.df === 2 ? 1 : square) ? variance : 0;
    }),
  );
  const ofMean = parts.map(({ even, heaviest, squares, sumOfSquares }, p) => {
    if (even) return ofFeature[p].map((variance) => variance * heaviest);
    const [first, second] = features.twoMoments(squares);
    return features.moments[p][0].map((mean, f) =>
      ofFeature[p][f] > 0 ? Math.max(0, second[f] - 2 * mean * first[f] + mean * mean * sumOfSquares) : 0,
    );
  });
  return { ofFeature, ofMean };
}

export interface UnitVariances {
  /** For each part, of its mean. */
  readonly ofMean: readonly Float64Array[];
  /** Of the difference between the parts' means. It allows for units that lie in both. */
  readonly ofScore: Float64Array;
  /** If asked for: the units' terms in the scores, added up into a few rows. */
  readonly terms: readonly Float64Array[];
}

/**
 * By the jackknife: a unit's term is how far leaving it out would move its part's mean. That stays fair where one unit has
 * much of a part's mass, and the usual sandwich is far too small (MacKinnon, Nielsen and Webb 2023).
 *
 * If units vary alike, one with the share s lies from the mean with (1 − s)² + Σ others' s² times their variance. Dividing
 * by that makes each term unbiased, and for n equal units is the jackknife's (n − 1) / n.
 */
export function unitVariances(
  features: Features,
  { shares, sumsOfSquares }: Units,
  unitMasses: readonly (readonly SparseGrid[])[],
  termRows = 0,
): UnitVariances {
  const zeros = () => new Float64Array(features.weights.length);
  const [ofMean, ofScore, sums, term] = [shares.map(zeros), zeros(), zeros(), zeros()];
  const terms = Array.from({ length: Math.min(termRows, unitMasses.length) }, zeros);
  unitMasses.forEach((masses, unit) => {
    term.fill(0);
    masses.forEach((own, p) => {
      const share = shares[p][unit];
      if (share === 0) return;
      // Rounding hides how far a unit with all of the mass lies from the rest, so it moves by as much as a feature can be.
      const hidden = share > 1 - 1e-9;
      features.writeSums(own, sums);
      const [means] = features.moments[p];
      const variances = ofMean[p];
      const others = Math.max(0, sumsOfSquares[p] - share * share);
      const factor = (p === 0 ? 1 : -1) / Math.sqrt((1 - share) * (1 - share) + others);
      for (let f = 0; f < sums.length; f++) {
        const move = hidden ? 1 : factor * (sums[f] - share * means[f]);
        variances[f] += move * move;
        term[f] += move;
      }
    });
    for (let f = 0; f < term.length; f++) ofScore[f] += term[f] * term[f];
    const row = terms[unit % terms.length];
    for (let f = 0; row && f < term.length; f++) row[f] += term[f];
  });
  return { ofMean, ofScore, terms };
}

/** The variance of a mean of independent events, made unbiased as the jackknife's is. */
export function unbiased(variance: number, { sumOfSquares }: Part): number {
  return variance / Math.max(0.5, 1 - sumOfSquares);
}

/** Only pairing can beat independent events. Pairs that all differ alike have no variance, and get a little to divide by. */
export function leastEffect({ paired }: Units): number {
  return paired ? 1e-9 : 1;
}

/** A variance between units, with what it exceeds that between events by raised for the pairs that straddle two units. */
export function withStraddlers(betweenUnits: number, betweenEvents: number, { enclosed = 1 }: Units): number {
  return Math.max(0, betweenEvents + (betweenUnits - betweenEvents) / enclosed);
}
