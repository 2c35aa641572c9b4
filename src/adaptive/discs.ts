// Sums over discs of the finest grid.
import { deviance } from "../grid/labelling.js";
import type { Sheet } from "./sheet.js";
import { rectangleSums } from "./tallies.js";

/** In cells, from the grid's corner. */
export interface Disc {
  readonly x: number;
  readonly y: number;
  readonly radius: number;
}

/** The mass of the first side, and of both. */
export interface Masses {
  readonly own: number;
  readonly all: number;
}

export interface Content extends Masses {
  /** How far the centroid of its points is from its centre, in radii. */
  readonly offCentre: number;
}

export const overlaps = (a: Disc, b: Disc) => Math.hypot(a.x - b.x, a.y - b.y) < a.radius + b.radius;

/** A function that sums the cells whose centres are in a disc. */
export function discSums({ frame, masses, mass }: Sheet): (disc: Disc) => Content {
  const [pooled] = mass.grids;
  const byColumn = {
    ...pooled,
    values: pooled.values.map((value, cell) => value * ((cell % frame.columns) + 0.5)),
  };
  const [inA, inBoth, moment] = [masses[0].grids[0], pooled, byColumn].map(rectangleSums);
  return ({ x, y, radius }) => {
    let own = 0;
    let all = 0;
    let across = 0;
    let up = 0;
    for (
      let row = Math.max(0, Math.ceil(y - radius - 0.5));
      row < frame.rows && row + 0.5 <= y + radius;
      row++
    ) {
      const half = Math.sqrt(Math.max(0, radius * radius - (row + 0.5 - y) ** 2));
      const left = Math.max(0, Math.ceil(x - half - 0.5));
      const right = Math.min(frame.columns, Math.floor(x + half + 0.5));
      if (left >= right) continue;
      const both = inBoth(left, row, right, row + 1);
      own += inA(left, row, right, row + 1);
      all += both;
      across += moment(left, row, right, row + 1);
      up += both * (row + 0.5);
    }
    return { own, all, offCentre: Math.hypot(across / all - x, up / all - y) / radius };
  };
}

/** The squared score of a part against the rest of a whole, signed as the first side's excess in it. */
export function signedScore({ own, all }: Masses, whole: Masses): number {
  const chance = whole.own / whole.all;
  const rest = whole.all - all;
  if (!(all > 1e-9 && rest > 1e-9 && chance > 1e-12 && chance < 1 - 1e-12)) return 0;
  const squared = all * deviance(own / all, chance) + rest * deviance((whole.own - own) / rest, chance);
  return Math.sign(own - chance * all) * squared;
}
