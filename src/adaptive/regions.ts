// The few places that matter most: the strongest peaks, each made into a disc that overlaps no earlier one.
import type { Outcome } from "./analytic.js";
import { discSums, overlaps, signedScore } from "./discs.js";
import type { Content, Disc, Masses } from "./discs.js";
import { logNormalTail } from "./evidence.js";
import type { PeakScale } from "./peaks.js";
import { describeDisc } from "./region.js";
import type { Region } from "./region.js";
import type { Units } from "./sides.js";
import type { View } from "./views.js";

export const MOST_REGIONS = 5;
/** The strongest peaks of each scale that are tried. */
const PEAKS_A_SCALE = 10;
/** A disc's radius is one of these times its peak's bandwidth, and its centre up to half a bandwidth away. */
const RADII = [0.9, 1.1, 1.3, 1.55, 1.8, 2.1, 2.5, 3];
const SHIFTS = [0, -0.25, 0.25, -0.5, 0.5];
/** In cells: a third of the map's width. */
const LARGEST_RADIUS = 40;
const COMPACTNESS = 0.35;
const LUCK = 6;

interface Peak extends Omit<Disc, "radius"> {
  readonly scale: PeakScale;
  readonly sign: number;
  readonly weight: number;
  readonly logP: number;
  readonly strength: number;
}

/** The significant peaks that are over two bandwidths apart or, if there is none, the strongest. */
function candidatePeaks(scales: readonly PeakScale[], { scores, adjust }: Outcome, logAlpha: number): Peak[] {
  const peaks: Peak[] = [];
  scales.forEach((scale, s) => {
    const { z, weights, columns, spacing } = scale;
    for (let site = 0; site < z.length; site++) {
      const score = scores[s][site];
      if (!(weights[site] > 0 && z[site] * score > 2)) continue;
      const logP = adjust(score, weights[site]);
      const strength = (z[site] * (logP <= logAlpha ? z[site] : score)) / 2 + Math.log(weights[site]);
      const [x, y] = [spacing * (site % columns), spacing * Math.floor(site / columns)];
      peaks.push({ x, y, scale, sign: Math.sign(score), weight: weights[site], logP, strength });
    }
  });
  peaks.sort((a, b) => b.strength - a.strength);
  const chosen = scales.flatMap((scale) => {
    const kept: Peak[] = [];
    for (const peak of peaks) {
      if (kept.length === PEAKS_A_SCALE) break;
      if (peak.scale !== scale || peak.logP > logAlpha) continue;
      if (kept.every(({ x, y }) => Math.hypot(x - peak.x, y - peak.y) > 2 * scale.sigma)) kept.push(peak);
    }
    return kept;
  });
  return chosen.length > 0 ? chosen : peaks.slice(0, 1);
}

interface Choice {
  readonly peak: Peak;
  readonly disc: Disc;
  readonly content: Content;
  readonly merit: number;
}

/**
 * A disc's squared score, marked down if it is one that nobody could act on: if it is wide, if its points lie to one side,
 * or if it holds most of them, and so is better told by what it leaves out.
 */
function meritOf({ radius }: Disc, content: Content, whole: Masses): number {
  const centring = Math.max(0.05, 1 - 2 * content.offCentre ** 2);
  const bulk = content.all > 0.6 * whole.all ? 0.5 : 1;
  // There are more small discs than large ones, so the best of them owes more to chance.
  const luck = LUCK * Math.log(LARGEST_RADIUS / radius);
  const score = signedScore(content, whole);
  const earned = Math.sign(score) * Math.max(Math.abs(score) - luck, Math.abs(score) / 20);
  // Rounding must not choose among discs that hold the same points.
  return Math.fround((earned * centring * bulk) / radius ** COMPACTNESS);
}

function discsOf({ x, y, scale: { sigma } }: Peak, largestRadius: number): Disc[] {
  return RADII.flatMap((factor) =>
    SHIFTS.flatMap((across) =>
      SHIFTS.map((up) => ({
        x: x + across * sigma,
        y: y + up * sigma,
        radius: Math.min(largestRadius, factor * sigma),
      })),
    ),
  );
}

/** The regions of a finding. If no place is significant alone, there is only the strongest. */
export function findRegions(
  { sides, sheet, peaks }: View,
  units: Units | undefined,
  outcome: Outcome,
  alpha: number,
  largestRadius = Infinity,
): Region[] {
  const { left, bottom, cell } = sheet.frame;
  const logAlpha = Math.log(alpha);
  const contentOf = discSums(sheet);
  const whole = { own: sheet.masses[0].total, all: sheet.mass.total };
  const choices = candidatePeaks(peaks, outcome, logAlpha)
    .flatMap((peak) =>
      discsOf(peak, Math.min(LARGEST_RADIUS, largestRadius / cell)).map((disc): Choice => {
        const content = contentOf(disc);
        return { peak, disc, content, merit: peak.sign * meritOf(disc, content, whole) };
      }),
    )
    .filter(({ merit }) => merit > 0);
  let remaining = whole;
  const taken: Disc[] = [];
  const found: Region[] = [];
  for (const { peak, disc, content } of choices.sort((a, b) => b.merit - a.merit)) {
    if (found.length === MOST_REGIONS) break;
    if (taken.some((other) => overlaps(disc, other))) continue;
    // A wide window also feels the regions beside it, and an excess in one place is a lack in all others. So a later disc
    // must stand out by its own points too, and among those that no region holds.
    const score = Math.min(...[whole, remaining].map((among) => peak.sign * signedScore(content, among)));
    const alone = logNormalTail(Math.sqrt(Math.max(0, score))) - Math.log(peak.weight);
    const logP = found.length === 0 ? peak.logP : Math.max(peak.logP, alone);
    if (found.length > 0 && logP > logAlpha) continue;
    taken.push(disc);
    remaining = { own: remaining.own - content.own, all: remaining.all - content.all };
    found.push(
      describeDisc(sides, units, [left + disc.x * cell, bottom + disc.y * cell], disc.radius * cell, logP),
    );
  }
  return found.sort((a, b) => a.logPValue - b.logPValue);
}
