// The far tail of a sum over a randomly labelled group, where strays and small groups make it far from normal.

const BINS = 64;

/** Shares each count between the two nearest of evenly spaced values. That keeps the mean, and only widens the tails. */
function histogram(
  terms: Float64Array,
  counts: Float64Array,
): { values: Float64Array; masses: Float64Array } {
  let largest = 0;
  for (let i = 0; i < terms.length; i++) if (Math.abs(terms[i]) > largest) largest = Math.abs(terms[i]);
  const scale = BINS / 2 / largest;
  const masses = new Float64Array(BINS + 2);
  for (let i = 0; i < terms.length; i++) {
    const place = terms[i] * scale + BINS / 2;
    const bin = place | 0;
    masses[bin] += counts[i] * (1 - (place - bin));
    masses[bin + 1] += counts[i] * (place - bin);
  }
  return { values: masses.map((_, bin) => (bin - BINS / 2) / scale), masses };
}

/**
 * Each of `counts[i]` events adds `terms[i]` with probability `chance`. With K the cumulant function of that sum less its
 * mean, this is 2 sup (θ × `observed` − K(θ)) over θ > 0: the squared normal score of a positive sum, were it normal.
 */
export function saddlepointDeviance(
  terms: Float64Array,
  counts: Float64Array,
  chance: number,
  observed: number,
): number {
  const { values, masses } = histogram(terms, counts);
  const logOdds = Math.log(chance / (1 - chance));
  let best = 0;
  // Newton's method, kept within a bracket. Any θ gives a lower bound, so stopping early is safe.
  for (let step = 0, theta = 0, low = 0, high = Infinity; step < 40; step++) {
    let cumulant = 0;
    let slope = 0;
    let curvature = 0;
    for (let bin = 0; bin < values.length; bin++) {
      if (masses[bin] === 0) continue;
      const tilt = logOdds + theta * values[bin];
      const small = Math.exp(-Math.abs(tilt));
      const tilted = (tilt > 0 ? 1 : small) / (1 + small);
      cumulant +=
        masses[bin] *
        (Math.max(tilt, 0) + Math.log((1 + small) * (1 - chance)) - chance * theta * values[bin]);
      slope += masses[bin] * values[bin] * (tilted - chance);
      curvature += masses[bin] * values[bin] * values[bin] * tilted * (1 - tilted);
    }
    best = Math.max(best, 2 * (theta * observed - cumulant));
    const move = (observed - slope) / curvature;
    if (!(move * (observed - slope) > 1e-10 * (1 + best))) break;
    if (move > 0) low = theta;
    else high = theta;
    const next = theta + (step === 0 ? move : Math.min(move, theta));
    theta = next > low && next < high ? next : (low + high) / 2;
  }
  return best;
}
