// What a competent person would write in plain JS. Every ratio is against this: never slow it down.
import jStat from "jstat";

// The radial Gauss–Hermite rule of order 4, as printed by Rustamov and Klosowski.
const RULE = {
  roots: [0.396120568480997, 1.1767346714185922, 2.201067662918958, 3.4836109980286616],
  weights: [0.22799810867305964, 0.5384647594269941, 0.2215779133653168, 0.011959218534629409],
};

/** The frequencies of a map, worked out once. */
export function baselineMap({ sigmas = [1 / 16, 1 / 8, 1 / 4], directions = 4, rule = RULE } = {}) {
  const block = directions * rule.roots.length;
  const count = sigmas.length * block;
  const [wx, wy, scale] = Array.from({ length: 3 }, () => new Float64Array(count));
  for (let f = 0; f < count; f++) {
    const root = Math.floor((f % block) / directions);
    const angle = (Math.PI * (f % directions)) / directions;
    const frequency = rule.roots[root] / sigmas[Math.floor(f / block)];
    wx[f] = frequency * Math.cos(angle);
    wy[f] = frequency * Math.sin(angle);
    scale[f] = Math.sqrt(rule.weights[root] / directions);
  }
  return { wx, wy, scale, block };
}

export function baselineEmbed({ wx, wy, scale, block }, { x, y }) {
  const n = x.length;
  const mean = new Float64Array(2 * wx.length);
  const variance = new Float64Array(2 * wx.length);
  for (let f = 0; f < wx.length; f++) {
    const u = wx[f];
    const v = wy[f];
    let cosSum = 0;
    let sinSum = 0;
    let cosSquares = 0;
    let sinSquares = 0;
    for (let i = 0; i < n; i++) {
      const angle = u * x[i] + v * y[i];
      const c = Math.cos(angle);
      const s = Math.sin(angle);
      cosSum += c;
      sinSum += s;
      cosSquares += c * c;
      sinSquares += s * s;
    }
    const at = f + block * Math.floor(f / block);
    mean[at] = (scale[f] * cosSum) / n;
    mean[at + block] = (scale[f] * sinSum) / n;
    variance[at] = (scale[f] ** 2 * (cosSquares - (cosSum * cosSum) / n)) / (n - 1);
    variance[at + block] = (scale[f] ** 2 * (sinSquares - (sinSum * sinSum) / n)) / (n - 1);
  }
  return { count: n, mean, variance };
}

/** Welch's t and its degrees of freedom in each dimension. */
export function baselineWelch(a, b) {
  const t = new Float64Array(a.mean.length);
  const df = new Float64Array(a.mean.length);
  for (let k = 0; k < t.length; k++) {
    const partA = a.variance[k] / a.count;
    const partB = b.variance[k] / b.count;
    t[k] = (a.mean[k] - b.mean[k]) / Math.sqrt(partA + partB);
    df[k] = (partA + partB) ** 2 / (partA ** 2 / (a.count - 1) + partB ** 2 / (b.count - 1));
  }
  return { t, df };
}

export function baselineTails({ t, df }, p = new Float64Array(t.length)) {
  for (let k = 0; k < t.length; k++) p[k] = 2 * jStat.studentt.cdf(-Math.abs(t[k]), df[k]);
  return p;
}

export function baselineCompare(map, a, b) {
  return baselineTails(baselineWelch(baselineEmbed(map, a), baselineEmbed(map, b)));
}
