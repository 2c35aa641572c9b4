// The overall size of a difference: the share of one side's points that would have to move for it to match the other's.
// That is the total variation distance, ½ Σ |a − b| over the shares of some areas. Finer areas show more of a difference
// but also more noise, so their number follows the sample sizes.
import { cellAt } from "./frame.js";
import type { Frame } from "./frame.js";
import type { Sheet } from "./sheet.js";
import type { Side, Units } from "./sides.js";
import { Z, designEffect, rectangleSums } from "./tallies.js";

export interface Effect {
  /** The share that would have to move from one area to another, less what noise alone would add. */
  share: number;
  /** At 95% or more. */
  interval: [number, number];
  /** Into how many equally filled areas the map was cut. Differences within an area do not count. */
  areas: number;
}

type Rectangle = [left: number, bottom: number, right: number, top: number];

const MOST_CUTS = 8;
/** The least n₁n₂/(n₁ + n₂) for each area. */
const LEAST_SIZE = 8;

/** Halves a rectangle by pooled mass, again and again, across x and y in turn. */
function cutEvenly(massIn: (...rectangle: Rectangle) => number, whole: Rectangle, cuts: number): Rectangle[] {
  let parts = [whole];
  for (let cut = 0; cut < cuts; cut++) {
    const axis = cut % 2;
    parts = parts.flatMap((part) => {
      const moved = (edge: number, to: number) =>
        part.map((value, i) => (i === edge ? to : value)) as Rectangle;
      const gap = (at: number) => Math.abs(2 * massIn(...moved(axis + 2, at)) - massIn(...part));
      let best = part[axis];
      for (let step = 128; step >= 1; step /= 2) {
        if (
          best + step < part[axis + 2] &&
          2 * massIn(...moved(axis + 2, best + step)) <= massIn(...part) * (1 + 1e-9)
        )
          best += step;
      }
      if (gap(best + 1) < gap(best) * (1 - 1e-9)) best++;
      return [moved(axis + 2, best), moved(axis, best)].filter((half) => massIn(...half) > 1e-9);
    });
  }
  return parts;
}

/** The upper 97.5% limit of a χ² statistic's noncentrality λ, taking its root for normal about √(λ + df − ½). */
function largestNoncentrality(chiSquared: number, df: number): number {
  const limit = (lambda: number) =>
    (Math.sqrt(chiSquared) + Z * Math.sqrt((df / 2 + lambda) / (df + lambda))) ** 2 - df + 0.5;
  // No result rules out less than a typical null one does.
  return Math.max(limit(Math.max(0, limit(0))), Z * Math.sqrt(2 * df));
}

interface Area {
  readonly frame: Frame;
  /** In double cells. */
  readonly rectangle: Rectangle;
  /** Of each side. */
  readonly masses: number[];
}

/** A sheet gets its share of the 2^`cuts` areas. */
function areasOf({ frame, masses, mass }: Sheet, cuts: number, alone: boolean): Area[] {
  const { rows, columns } = mass.grids[1];
  const [inA, inB, inBoth] = [...masses, mass].map(({ grids }) => rectangleSums(grids[1]));
  const share = inBoth(0, 0, columns, rows) / mass.total;
  const own = alone ? cuts : Math.max(1, Math.round(cuts + Math.log2(share)));
  return cutEvenly(inBoth, [0, 0, columns, rows], own).map((rectangle) => ({
    frame,
    rectangle,
    masses: [inA(...rectangle), inB(...rectangle)],
  }));
}

/** A function that gives the position of a point's area, or the number of areas if it is in none. */
function areaFinder(areas: readonly Area[]): (x: number, y: number) => number {
  const frames = [...new Set(areas.map(({ frame }) => frame))];
  const grids = frames.map(({ rows, columns }) => new Int32Array(rows * columns).fill(areas.length));
  areas.forEach(({ frame, rectangle: [left, bottom, right, top] }, area) => {
    for (let row = 2 * bottom; row < 2 * top; row++)
      grids[frames.indexOf(frame)].fill(
        area,
        row * frame.columns + 2 * left,
        row * frame.columns + 2 * right,
      );
  });
  return (x, y) => {
    for (let f = 0; f < frames.length; f++) {
      const cell = cellAt(frames[f], x, y);
      if (cell >= 0) return grids[f][cell];
    }
    return areas.length;
  };
}

/** The sheets share no point. Whatever is on none of them is one more area. */
export function effectSize(
  sides: readonly Side[],
  units: Units | undefined,
  sheets: readonly Sheet[],
): Effect {
  const perPoint = 1 / sides[0].size + 1 / sides[1].size;
  const cuts = Math.max(2, Math.min(MOST_CUTS, Math.floor(Math.log2(1 / perPoint / LEAST_SIZE))));
  const areas = sheets.flatMap((sheet) => areasOf(sheet, cuts, sheets.length === 1));
  const { total } = sheets[0].mass;
  const rest = sides.map(({ size }, g) =>
    Math.max(
      0,
      areas.reduce((left, { masses }) => left - masses[g], size),
    ),
  );
  const shares = [...areas.map(({ masses }) => masses), rest]
    .filter(([a, b]) => a + b > 1e-9 * total)
    .map(([a, b]) => ({ difference: a / sides[0].size - b / sides[1].size, pooled: (a + b) / total }));

  const variance = perPoint * (units ? designEffect(sides, units, areaFinder(areas), areas.length + 1) : 1);
  const sum = (term: (share: (typeof shares)[0]) => number) =>
    shares.reduce((total, share) => total + term(share), 0);
  const plain = sum(({ difference }) => Math.abs(difference)) / 2;
  const noise =
    sum(({ pooled }) => Math.sqrt((2 / Math.PI) * variance * pooled * Math.max(0, 1 - pooled))) / 2;
  const chiSquared = sum(({ difference, pooled }) => difference ** 2 / pooled) / variance;
  const df = Math.max(1, shares.length - 1);

  // Noise raises the plain estimate by at most its own size, and no one point moves that estimate much. From above,
  // Cauchy and Schwarz also bound the distance by half the root of the χ² distance.
  const margin = (Z * Math.sqrt(variance)) / 2;
  const low = Math.max(0, plain - noise - margin);
  const high = Math.max(
    low,
    Math.min(1, plain + margin, Math.sqrt(variance * largestNoncentrality(chiSquared, df)) / 2),
  );
  const share = chiSquared > df ? plain * Math.sqrt(1 - df / chiSquared) : 0;
  return { share: Math.min(high, Math.max(low, share)), interval: [low, high], areas: shares.length };
}
