// The two sides of an adaptive test, as points with masses, and the units that they come in.
import { isEmbedding } from "../embedding/embedding.js";
import { amountsForEach } from "../embedding/open.js";
import type { AmountLists } from "../embedding/open.js";
import { AkmeError } from "../errors.js";
import { openLabelled } from "../inference/choose-map.js";
import type { Labelled } from "../inference/choose-map.js";
import type { DependenceOptions, PatternAmounts } from "../inference/options.js";
import { checkCount, labelReplicates } from "../inference/sample.js";
import { codesFromCells, codesFromLabels } from "../inference/units/codes.js";
import type { UnitCodes } from "../inference/units/codes.js";
import { checkPairs, checkUnits, dependenceKind } from "../inference/units/dependence.js";
import type { Kernel } from "../kernel/kernel.js";
import { eventCount, inColumns, sharesOf } from "../points/amounts.js";
import { concatenate } from "../points/pick.js";
import type { PointReader, Points } from "../points/reader.js";

/** A pattern, or the replicates of a group one after another. */
export interface Side {
  readonly label: string;
  readonly readers: readonly PointReader[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The events that each point stands for, if not 1. */
  readonly multiplicity?: Float64Array;
  /**
   * Each event's mass, if they differ. Masses are scaled so that their sum equals the sum of their squares: each side then
   * weighs as much as the number of equal points that it is worth.
   */
  readonly weights?: Float64Array;
  readonly events: number;
  /** The sum of the masses. */
  readonly size: number;
}

export interface Units extends UnitCodes {
  readonly kind: "units" | "dependenceRange" | "paired" | "replicates" | "points";
}

/** The mass of a point with all its events. */
export function massAt({ multiplicity, weights }: Side, point: number): number {
  return (multiplicity ? multiplicity[point] : 1) * (weights ? weights[point] : 1);
}

/** Each replicate counts once, whatever its number of points. */
export function toSide(label: string, readers: readonly PointReader[]): Side {
  const joined = (part: (reader: PointReader) => Float64Array) =>
    readers.length === 1 ? part(readers[0]) : concatenate(Float64Array, readers.map(part));
  const [x, y] = [0, 1].map((axis) => joined(({ columns = [] }) => columns[axis]));
  const multiplicity = readers.some(({ amounts }) => amounts?.multiplicity)
    ? joined(({ amounts, count }) => amounts?.multiplicity ?? new Float64Array(count).fill(1))
    : undefined;
  const events = readers.reduce((sum, reader) => sum + eventCount(reader), 0);
  const side = { label, readers, x, y, multiplicity, events, size: events };
  if (readers.length === 1 && !readers[0].amounts?.weights) return side;

  const shares = joined((reader) => sharesOf(reader).shares);
  const ofEvents = shares.map((share, i) => share / (multiplicity?.[i] ?? 1));
  const scale = readers.length / shares.reduce((sum, share, i) => sum + share * ofEvents[i], 0);
  return { ...side, weights: ofEvents.map((share) => share * scale), size: readers.length * scale };
}

export function openSides(
  given: readonly unknown[],
  labels: readonly string[],
  replicated: boolean,
  options: PatternAmounts,
  kernel: Kernel,
): Side[] {
  const open = (input: Labelled) => {
    if (isEmbedding(input.pattern))
      throw new AkmeError(
        "points-required",
        `${input.label} is an embedding, but the adaptive test needs its points. Use compare.`,
      );
    const reader = inColumns(openLabelled(input, 2, kernel));
    checkCount(eventCount(reader), input.label, replicated);
    return reader;
  };
  return amountsForEach(options as AmountLists, 2).map((amounts, g) => {
    const label = labels[g];
    const inputs = replicated
      ? labelReplicates(given[g] as Points[], label, amounts)
      : [{ pattern: given[g] as Points, label, amounts }];
    return toSide(label, inputs.map(open));
  });
}

/** A cell of this many ranges holds most pairs of points that depend on each other, and few straddle its edge. */
const RANGES_A_CELL = 2;

/** The units that the options give the points, if any. `bounds` is the points' bounding box. */
export function unitsOf(
  sides: readonly Pick<Side, "label" | "readers">[],
  replicated: boolean,
  options: DependenceOptions,
  bounds: readonly number[],
): Units | undefined {
  const kind = dependenceKind(options, replicated);
  if (replicated) {
    if (kind) checkPairs(sides.map(({ label, readers }) => ({ label, inputs: readers })));
    const [a, b] = sides.map(({ readers }) => readers.length);
    const codes = sides.map(({ readers }, g) =>
      concatenate(
        Int32Array,
        readers.map(({ count }, i) => new Int32Array(count).fill(kind || g === 0 ? i : a + i)),
      ),
    );
    return { kind: kind ?? "replicates", codes, count: kind ? a : a + b };
  }
  if (!kind) return undefined;
  const readers = sides.map((side) => side.readers[0]);
  const { units, dependenceRange = 0 } = options;
  const codes =
    units !== undefined
      ? codesFromLabels(units, readers)
      : codesFromCells(readers, bounds, RANGES_A_CELL * dependenceRange);
  checkUnits(codes, readers, kind);
  return { kind, ...codes };
}
