// The points, counted by cell. The test sees only these counts, so its null moments are exact whatever the ties.
import { zeros } from "../kernel/matrix.js";
import type { Matrix } from "../kernel/matrix.js";
import { cellAt } from "./frame.js";
import type { Frame } from "./frame.js";
import type { Side } from "./sides.js";

/** A grid, and then the same with cells 2, 4 and 8 times as wide. */
export type Pyramid = readonly Matrix[];

export const COARSEST = 3;

/** The cell of the coarsest grid that holds a cell of the finest, which has this many `columns`. */
export function coarsestCell(cell: number, columns: number): number {
  return (Math.floor(cell / columns) >> COARSEST) * (columns >> COARSEST) + ((cell % columns) >> COARSEST);
}

function halved({ rows, columns, values }: Matrix): Matrix {
  const half = zeros(rows / 2, columns / 2);
  for (let row = 0, to = 0; row < rows; row += 2) {
    for (let at = row * columns; at < (row + 1) * columns; at += 2)
      half.values[to++] = values[at] + values[at + 1] + values[at + columns] + values[at + columns + 1];
  }
  return half;
}

export function pyramidOf(grid: Matrix): Pyramid {
  const levels = [grid];
  while (levels.length <= COARSEST) levels.push(halved(levels[levels.length - 1]));
  return levels;
}

/** Sums of a power of the events' masses. The total includes those off the grid. */
export interface Layer {
  readonly grids: Pyramid;
  readonly total: number;
}

export interface Sheet {
  readonly frame: Frame;
  /** Each side's masses, and their squares. */
  readonly masses: readonly Layer[];
  readonly ownSquares: readonly Layer[];
  /** Of both sides. If all events weigh alike, the three are one object. */
  readonly mass: Layer;
  readonly squares: Layer;
  readonly cubes: Layer;
  /** The first side's share of all mass: under the null, the chance that an event is its. */
  readonly chance: number;
  /** The first side's mass less its share of both sides'. */
  readonly excess: Pyramid;
  /** A sum's variance under the null is this times the sum of its squared centred terms. */
  readonly varianceFactor: number;
  /** Each side's events off the grid, and their mass. */
  readonly off: readonly { events: number; mass: number }[];
}

function bin(frame: Frame, { x, y, multiplicity, weights }: Side, power: number) {
  const grid = zeros(frame.rows, frame.columns);
  const off = { events: 0, mass: 0 };
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    const events = multiplicity ? multiplicity[i] : 1;
    const mass = weights ? events * weights[i] ** power : events;
    const cell = cellAt(frame, x[i], y[i]);
    total += mass;
    if (cell >= 0) {
      grid.values[cell] += mass;
    } else {
      off.events += events;
      off.mass += mass;
    }
  }
  return { grids: pyramidOf(grid), total, off };
}

function blend([a, b]: readonly Layer[], ofA: number, ofB: number): Layer {
  const grids = a.grids.map(({ rows, columns, values }, level) => {
    const [grid, other] = [zeros(rows, columns), b.grids[level].values];
    for (let i = 0; i < values.length; i++) grid.values[i] = ofA * values[i] + ofB * other[i];
    return grid;
  });
  return { grids, total: ofA * a.total + ofB * b.total };
}

/** A coarse cell's typical mass is pulled towards that of its whole side, which is 1, as if by this many events. */
const PRIOR_EVENTS = 2;

/**
 * Equal weighted densities may come from many light events on one side and a few heavy ones on the other. With typical masses
 * a and b in a place, the excess there varies as (1 − p) a + p b, where random labels would give p a + (1 − p) b. Returns the
 * ratio, or 1 if that is more, for each of the coarsest cells.
 */
function varianceRatios(masses: readonly Layer[], squares: readonly Layer[], p: number): Float64Array {
  const [a, b] = masses.map(({ grids }, side) =>
    grids[COARSEST].values.map(
      (mass, cell) => (squares[side].grids[COARSEST].values[cell] + PRIOR_EVENTS) / (mass + PRIOR_EVENTS),
    ),
  );
  return a.map((_, cell) =>
    Math.max(1, ((1 - p) * a[cell] + p * b[cell]) / (p * a[cell] + (1 - p) * b[cell])),
  );
}

/** Both sides' sums of a power of the masses, as if each mass were raised by the root of its coarse cell's ratio. */
function pooledPower(own: readonly Layer[], ratios: Float64Array, power: number): Layer {
  const pooled = blend(own, 1, 1);
  const { columns, values } = pooled.grids[0];
  const gains = ratios.map((ratio) => ratio ** (power / 2) - 1);
  let { total } = pooled;
  for (let cell = 0; cell < values.length; cell++) {
    const coarse = coarsestCell(cell, columns);
    total += gains[coarse] * values[cell];
    values[cell] += gains[coarse] * values[cell];
  }
  return { grids: pyramidOf(pooled.grids[0]), total };
}

export function countByCell(frame: Frame, sides: readonly Side[]): Sheet {
  const weighted = sides.some(({ weights }) => weights);
  const masses = sides.map((side) => bin(frame, side, 1));
  const ownSquares = weighted ? sides.map((side) => bin(frame, side, 2)) : masses;
  const mass = blend(masses, 1, 1);
  const chance = masses[0].total / mass.total;
  const ratios = weighted && varianceRatios(masses, ownSquares, chance);
  return {
    frame,
    masses,
    ownSquares,
    mass,
    squares: ratios ? pooledPower(ownSquares, ratios, 2) : mass,
    cubes: ratios
      ? pooledPower(
          sides.map((side) => bin(frame, side, 3)),
          ratios,
          3,
        )
      : mass,
    chance,
    excess: blend(masses, 1 - chance, -chance).grids,
    varianceFactor: (chance * (1 - chance) * mass.total) / (mass.total - 1),
    off: masses.map(({ off }) => off),
  };
}
