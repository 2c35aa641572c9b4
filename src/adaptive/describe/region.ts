// What a region says of the points in it.
import { normalScore } from "../../stats/erfc.js";
import { countAt } from "../engine/residuals.js";
import { shareAt } from "../sides.js";
import type { Side, SideUnits } from "../sides.js";
import type { FoundDisc } from "./search.js";
import { Z, designEffect } from "./tallies.js";

export interface Region {
  centre: [number, number];
  radius: number;
  /** A closed ring of vertices, anticlockwise. */
  outline: [number, number][];
  area: number;
  /** Each side's events within the outline. */
  counts: number[];
  /** Each side's share of its points that lies there: by weight if there are weights, and for replicates on average. */
  shares: number[];
  /** The first share over the second, which is Infinity if that is 0. The choice of the region pushes it away from 1. */
  ratio: number;
  /** At 95%. It allows for units and weights, and for the search, which is why it reaches further towards 1. */
  ratioInterval: [number, number];
  /** Adjusted for having searched all places at all scales. */
  pValue: number;
  logPValue: number;
}

const VERTICES = 64;
const STEP = (2 * Math.PI) / VERTICES;

/** Whether a point is in the regular polygon of this centre and radius that has a vertex due east. */
function polygonTest([x0, y0]: readonly number[], radius: number): (x: number, y: number) => number {
  const inner = radius * Math.cos(STEP / 2);
  return (x, y) => {
    const squared = (x - x0) * (x - x0) + (y - y0) * (y - y0);
    if (squared > radius * radius) return 0;
    if (squared <= inner * inner) return 1;
    const offMiddle = (Math.abs(Math.atan2(y - y0, x - x0)) % STEP) - STEP / 2;
    return Number(Math.sqrt(squared) * Math.cos(offMiddle) <= inner);
  };
}

/** Wilson's interval for a share of `size` points, reaching `z` standard errors each way. */
function shareInterval(share: number, size: number, z: number): [number, number] {
  const pull = (z * z) / size;
  const half = Math.sqrt(pull * share * (1 - share) + (pull * pull) / 4);
  return [Math.max(0, (share + pull / 2 - half) / (1 + pull)), (share + pull / 2 + half) / (1 + pull)];
}

/** The lower limit of a ratio of two shares: their intervals, joined on the log scale (Zou and Donner 2008). */
function lowerLimit([a, b]: readonly number[], sizes: readonly number[], z: number): number {
  const [[lowA], [, highB]] = [shareInterval(a, sizes[0], z), shareInterval(b, sizes[1], z)];
  if (a === 0 || b === 0) return a === 0 ? 0 : lowA / highB;
  return a / b / Math.exp(Math.hypot(Math.log(lowA / a), Math.log(highB / b)));
}

/**
 * The search picks a disc for a ratio far from 1. The limit on the side of 1 therefore holds for all windows at once, by
 * Bonferroni's rule with this one's `weight`, as its p-value does. The search does not endanger the other limit.
 */
function ratioInterval(
  shares: readonly number[],
  sizes: readonly number[],
  { sign, weight }: FoundDisc,
): [number, number] {
  const searched = normalScore(Math.log(0.05 * weight));
  const [below, above] = sign > 0 ? [searched, Z] : [Z, searched];
  return [lowerLimit(shares, sizes, below), 1 / lowerLimit(shares.toReversed(), sizes.toReversed(), above)];
}

export function describeRegion(
  sides: readonly Side[],
  units: SideUnits | undefined,
  disc: FoundDisc,
): Region {
  const { radius, logPValue } = disc;
  const centre: [number, number] = [disc.x, disc.y];
  const contains = polygonTest(centre, radius);
  const [counts, shares]: number[][] = [[], []];
  for (const side of sides) {
    const { x, y } = side;
    let count = 0;
    let share = 0;
    for (let i = 0; i < x.length; i++) {
      if (!contains(x[i], y[i])) continue;
      count += countAt(side, i);
      share += shareAt(side, i);
    }
    counts.push(count);
    shares.push(Math.min(1, side.shares ? share : count / side.events));
  }
  const effect = units ? designEffect(sides, units, contains, 2) : 1;
  const vertex = (i: number): [number, number] => [
    centre[0] + radius * Math.cos(i * STEP),
    centre[1] + radius * Math.sin(i * STEP),
  ];
  return {
    centre,
    radius,
    outline: Array.from({ length: VERTICES + 1 }, (_, i) => vertex(i % VERTICES)),
    area: (VERTICES / 2) * radius * radius * Math.sin(STEP),
    counts,
    shares,
    ratio: shares[0] === shares[1] ? 1 : shares[0] / shares[1],
    ratioInterval: ratioInterval(
      shares,
      sides.map(({ size }) => size / effect),
      disc,
    ),
    pValue: Math.exp(logPValue),
    logPValue,
  };
}
