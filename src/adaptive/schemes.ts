// The two ways to move whole units under the null.
import type { UnitCodes } from "../inference/units/codes.js";
import type { Kernel } from "../kernel/kernel.js";
import { concatenate } from "../points/pick.js";
import { countHands, everyHand } from "../stats/hands.js";
import { Random, indices } from "../stats/random.js";
import { massAt } from "./sides.js";
import { centre, standardise, unitRows } from "./unit-rows.js";
import type { UnitRows } from "./unit-rows.js";
import type { View } from "./views.js";
import type { Wave } from "./waves.js";

/** The standardised sums as observed, and for one draw after another. Each answer overwrites the last. */
export interface Scheme {
  readonly rows: UnitRows;
  observed(): Float64Array;
  draw(): Float64Array;
  /** How many different draws there are, and the sums of each in turn. */
  readonly ways: number;
  every(): Iterable<Float64Array>;
}

export function membership({ codes, count }: UnitCodes): Uint8Array[] {
  return codes.map((own) => {
    const present = new Uint8Array(count);
    for (let i = 0; i < own.length; i++) present[own[i]] = 1;
    return present;
  });
}

/** Units that each lie in one side are dealt out again. */
export function dealing(
  kernel: Kernel,
  data: View & { waves: Wave[] },
  units: UnitCodes,
  replicated: boolean,
  random: Random,
): Scheme {
  const { sides, waves } = data;
  // Under the null a unit weighs the same in either side.
  const factors = sides.map(({ readers, events, size }) => (replicated ? readers.length : events) / size);
  const masses = new Float64Array(units.count);
  sides.forEach((side, g) =>
    units.codes[g].forEach((unit, i) => (masses[unit] += factors[g] * massAt(side, i))),
  );
  const total = masses.reduce((sum, mass) => sum + mass);
  const rows = unitRows(kernel, data, units, factors);
  centre(
    rows,
    masses.map((mass) => mass / total),
  );

  const [inA, inB] = membership(units).map((present) =>
    indices(units.count).filter((unit) => present[unit] === 1),
  );
  standardise(rows, waves.length, (inA.length * inB.length) / (units.count * (units.count - 1)));
  const sum = kernel.rowSummer(rows.table, rows.width);
  const deck = indices(units.count);
  const hand = Math.min(inA.length, inB.length);
  // Only sizes matter in a draw, so the smaller hand will do.
  return {
    rows,
    observed: () => sum(inA, inA.length),
    draw: () => sum(random.shuffle(deck, hand), hand),
    ways: countHands(units.count, hand),
    *every() {
      for (const picks of everyHand(units.count, hand)) yield sum(picks, hand);
    },
  };
}

/** Where units have points in both sides, each one's difference gets a random sign. For pairs, that swaps the partners. */
export function flipping(
  kernel: Kernel,
  data: View & { waves: Wave[] },
  units: UnitCodes,
  paired: boolean,
  random: Random,
): Scheme {
  const { sheet, peaks, waves } = data;
  const rows = unitRows(kernel, data, units, [1 - sheet.chance, -sheet.chance]);
  // A sparse site's few units could all agree by chance, so its variance is at least that of independent points.
  const floors = concatenate(Float64Array, [
    new Float64Array(2 * waves.length),
    ...peaks.map(({ variance }, s) =>
      Float64Array.from(rows.sites[s], (site) => (paired ? 0 : variance[site])),
    ),
  ]);
  standardise(rows, waves.length, 1, floors);
  const sum = kernel.rowSummer(rows.table, rows.width);
  const all = sum(indices(units.count), units.count).slice();
  const picks = new Int32Array(units.count);
  function flipped(isFlipped: (unit: number) => boolean): Float64Array {
    let count = 0;
    for (let unit = 0; unit < units.count; unit++) if (isFlipped(unit)) picks[count++] = unit;
    const sums = sum(picks, count);
    for (let k = 0; k < sums.length; k++) sums[k] = all[k] - 2 * sums[k];
    return sums;
  }
  // Flipping all signs changes no size, so the last unit's may stay.
  const ways = 2 ** (units.count - 1);
  return {
    rows,
    observed: () => all,
    draw: () => flipped(() => random.word() < 0),
    ways,
    *every() {
      for (let signs = 0; signs < ways; signs++) yield flipped((unit) => ((signs >> unit) & 1) === 1);
    },
  };
}
