// The few places that matter most: the strongest peaks, each made into a disc that overlaps no earlier one.
import { deviance } from "../grid/labelling.js";
import type { Outcome } from "./analytic.js";
import { logNormalTail } from "./evidence.js";
import type { PeakScale } from "./peaks.js";
import { describeDisc } from "./region.js";
import type { Region } from "./region.js";
import type { Sheet } from "./sheet.js";
import type { Side, Units } from "./sides.js";
import { rectangleSums } from "./tallies.js";

const MOST_REGIONS = 5;
/** The strongest peaks of each scale that are tried. */
const PEAKS_A_SCALE = 10;
/** A disc's radius is one of these times its peak's bandwidth, and its centre up to half a bandwidth away. */
const RADII = [0.9, 1.1, 1.3, 1.55, 1.8, 2.1, 2.5, 3];
const SHIFTS = [0, -0.25, 0.25, -0.5, 0.5];
/** In cells: a third of the map's width. */
const LARGEST_RADIUS = 40;
const COMPACTNESS = 0.35;

/** In cells of the finest grid, from its corner. */
interface Disc {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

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

/** A function that gives the squared score of the cells in a disc against all others, signed as their excess. */
function discScorer({ frame, masses, mass, chance }: Sheet): (disc: Disc) => number {
  const [inA, inBoth] = [masses[0], mass].map(({ grids }) => rectangleSums(grids[0]));
  return ({ x, y, radius }) => {
    let own = 0;
    let all = 0;
    for (
      let row = Math.max(0, Math.ceil(y - radius - 0.5));
      row < frame.rows && row + 0.5 <= y + radius;
      row++
    ) {
      const half = Math.sqrt(Math.max(0, radius * radius - (row + 0.5 - y) ** 2));
      const left = Math.max(0, Math.ceil(x - half - 0.5));
      const right = Math.min(frame.columns, Math.floor(x + half + 0.5));
      if (left >= right) continue;
      own += inA(left, row, right, row + 1);
      all += inBoth(left, row, right, row + 1);
    }
    const rest = mass.total - all;
    if (!(all > 1e-9 && rest > 1e-9)) return 0;
    const squared =
      all * deviance(own / all, chance) + rest * deviance((masses[0].total - own) / rest, chance);
    // A disc that holds most of the points is better told by what it leaves out.
    return Math.sign(own - chance * all) * squared * (all > 0.6 * mass.total ? 0.5 : 1);
  };
}

const overlaps = (a: Disc, b: Disc) => Math.hypot(a.x - b.x, a.y - b.y) < a.radius + b.radius;

interface Choice {
  readonly peak: Peak;
  readonly disc: Disc;
  readonly score: number;
  readonly merit: number;
}

/**
 * A peak's discs. Merit is the squared score over a root of the radius: of two discs with much the same
 * evidence, the smaller is the one that somebody can act on.
 */
function discsOf(peak: Peak, scoreOf: (disc: Disc) => number): Choice[] {
  const { sigma } = peak.scale;
  const choices = RADII.flatMap((factor) =>
    SHIFTS.flatMap((across) =>
      SHIFTS.map((up) => {
        const disc = {
          x: peak.x + across * sigma,
          y: peak.y + up * sigma,
          radius: Math.min(LARGEST_RADIUS, factor * sigma),
        };
        const score = peak.sign * scoreOf(disc);
        // Rounding must not choose among discs that hold the same points. The first of them is the best centred.
        return { peak, disc, score, merit: Math.fround(score / disc.radius ** COMPACTNESS) };
      }),
    ),
  );
  return choices.filter(({ score }) => score > 0);
}

/** The regions of a finding, with the scale of each one's peak. If no place is significant alone, there is only the strongest. */
export function findRegions(
  {
    sides,
    units,
    sheet,
    peaks,
  }: { sides: readonly Side[]; units?: Units; sheet: Sheet; peaks: readonly PeakScale[] },
  outcome: Outcome,
  alpha: number,
): { region: Region; scale: PeakScale }[] {
  const { left, bottom, cell } = sheet.frame;
  const logAlpha = Math.log(alpha);
  const scoreOf = discScorer(sheet);
  const choices = candidatePeaks(peaks, outcome, logAlpha).flatMap((peak) => discsOf(peak, scoreOf));
  const taken: Disc[] = [];
  const found: { region: Region; scale: PeakScale }[] = [];
  for (const { peak, disc, score } of choices.sort((a, b) => b.merit - a.merit)) {
    if (found.length === MOST_REGIONS) break;
    if (taken.some((other) => overlaps(disc, other))) continue;
    // A wide window also feels the regions beside it, so a later disc must stand out by its own points too.
    const logP =
      found.length === 0
        ? peak.logP
        : Math.max(peak.logP, logNormalTail(Math.sqrt(score)) - Math.log(peak.weight));
    if (found.length > 0 && logP > logAlpha) continue;
    taken.push(disc);
    found.push({
      region: describeDisc(
        sides,
        units,
        [left + disc.x * cell, bottom + disc.y * cell],
        disc.radius * cell,
        logP,
      ),
      scale: peak.scale,
    });
  }
  return found.sort((a, b) => a.region.logPValue - b.region.logPValue);
}
