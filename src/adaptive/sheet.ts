// The points, counted by cell. The test sees only these counts, so its null moments are exact whatever the ties.
import { zeros } from "../kernel/matrix.js";
import type { Matrix } from "../kernel/matrix.js";
import { cellAt } from "./frame.js";
import type { Frame } from "./frame.js";
import type { Side } from "./sides.js";

/** A grid, and then the same with cells 2, 4 and 8 times as wide. */
export type Pyramid = readonly Matrix[];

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
  while (levels.length < 4) levels.push(halved(levels[levels.length - 1]));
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

export function countByCell(frame: Frame, sides: readonly Side[]): Sheet {
  const weighted = sides.some(({ weights }) => weights);
  const masses = sides.map((side) => bin(frame, side, 1));
  const ownSquares = weighted ? sides.map((side) => bin(frame, side, 2)) : masses;
  const mass = blend(masses, 1, 1);
  const chance = masses[0].total / mass.total;
  return {
    frame,
    masses,
    ownSquares,
    mass,
    squares: weighted ? blend(ownSquares, 1, 1) : mass,
    cubes: weighted
      ? blend(
          sides.map((side) => bin(frame, side, 3)),
          1,
          1,
        )
      : mass,
    chance,
    excess: blend(masses, 1 - chance, -chance).grids,
    varianceFactor: (chance * (1 - chance) * mass.total) / (mass.total - 1),
    off: masses.map(({ off }) => off),
  };
}
