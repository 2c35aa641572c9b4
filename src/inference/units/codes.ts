// Which unit each point belongs to, as a small whole number.
import { AkmeError, isList, quote } from "../../errors.js";
import { option, say } from "../../message.js";
import { listForEach } from "../../options.js";
import type { PointReader } from "../../points/reader.js";
import { indices } from "../../stats/random.js";
import type { Random } from "../../stats/random.js";
import type { UnitLabels } from "../options.js";

export interface UnitCodes {
  /** For each pattern, a code below `count` for each of its points. */
  readonly codes: readonly Int32Array[];
  readonly count: number;
}

const MAX_UNITS = 16_000_000;

/** Numbers keys in the order in which they are first seen. */
export class Numbering<Key> {
  private readonly codes = new Map<Key, number>();
  private lastKey?: Key;
  private lastCode = 0;

  get count(): number {
    return this.codes.size;
  }

  code(key: Key): number {
    if (key === this.lastKey) return this.lastCode;
    const code = this.codes.get(key) ?? this.codes.size;
    if (code === MAX_UNITS)
      throw new AkmeError("limit-exceeded", `There are more units than the limit of ${MAX_UNITS}.`);
    if (code === this.codes.size) this.codes.set(key, code);
    this.lastKey = key;
    this.lastCode = code;
    return code;
  }
}

/** 7, 7n and "7" are one label. */
function keyOf(label: unknown): number | string | undefined {
  if (typeof label === "number") return Number.isFinite(label) ? label : undefined;
  if (typeof label !== "string" && typeof label !== "bigint") return undefined;
  const text = String(label);
  return text === "" ? undefined : String(Number(text)) === text ? Number(text) : text;
}

export function codesFromLabels(units: readonly UnitLabels[], readers: readonly PointReader[]): UnitCodes {
  const lists = listForEach("units", units, readers.length) ?? [];
  const numbering = new Numbering<number | string>();
  const codes = readers.map(({ label, count, amounts }, g) => {
    const list = lists[g];
    if (!isList(list))
      throw new AkmeError(
        "invalid-option",
        say`${label}: ${option("units")} must be a list of labels, not ${quote(list)}.`,
      );
    const given = amounts?.kept?.of ?? count;
    if (list.length !== given)
      throw new AkmeError(
        "length-mismatch",
        say`${label} has ${given} points, but ${option("units")} has ${list.length} labels.`,
      );
    const own = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      const at = amounts?.kept?.rows[i] ?? i;
      const key = keyOf(list[at]);
      if (key === undefined)
        throw new AkmeError(
          "invalid-unit",
          `${label}, point ${at}: its unit is ${quote(list[at])}, not a number or text.`,
        );
      own[i] = numbering.code(key);
    }
    return own;
  });
  return { codes, count: numbering.count };
}

/** Cells of one size, counted from the lower corner of `box`. The readers have `columns`. */
export function codesFromCells(
  readers: readonly PointReader[],
  box: readonly number[],
  size: number,
  scales?: readonly number[],
): UnitCodes {
  const axes = box.length / 2;
  const sides = box.slice(axes).map((_, axis) => size / (scales?.[axis] ?? 1));
  const steps = sides.map((side, axis) => Math.floor((box[axes + axis] - box[axis]) / side) + 1);
  // One number names a cell, unless there are too many to count exactly.
  const countable = steps.reduce((product, count) => product * count) <= Number.MAX_SAFE_INTEGER;
  const numbering = new Numbering<number | string>();
  const codes = readers.map(({ columns = [], count }) => {
    const own = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      let key: number | string = 0;
      for (let axis = 0; axis < axes; axis++) {
        const step = Math.floor((columns[axis][i] - box[axis]) / sides[axis]);
        key = countable ? (key as number) * steps[axis] + step : `${key} ${step}`;
      }
      own[i] = numbering.code(key);
    }
    return own;
  });
  return { codes, count: numbering.count };
}

/** Positions sorted by their codes, and where each code's run starts. */
export function sortByCode(codes: Int32Array, count: number): { order: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(count + 1);
  for (let i = 0; i < codes.length; i++) starts[codes[i] + 1]++;
  for (let code = 0; code < count; code++) starts[code + 1] += starts[code];
  const next = starts.slice();
  const order = new Int32Array(codes.length);
  for (let i = 0; i < codes.length; i++) order[next[codes[i]]++] = i;
  return { order, starts };
}

/** Joins units at random until there are about `most`. Units that lie in one group each are joined within their groups. */
export function coarsen({ codes, count }: UnitCodes, most: number, random: Random): UnitCodes {
  if (count <= most) return { codes, count };
  const SHARED = codes.length;
  const home = new Int32Array(count).fill(-1);
  codes.forEach((own, g) =>
    own.forEach((code) => (home[code] = home[code] === -1 || home[code] === g ? g : SHARED)),
  );
  const sizes = new Int32Array(SHARED + 1);
  for (const g of home) sizes[g]++;
  // Joined units must be alike, to be dealt out again. A small group keeps 16 of them, unless that leaves far too many.
  const smallest = Math.min(...sizes.subarray(0, SHARED)) + sizes[SHARED];
  const each = Math.max(Math.min(count / most, smallest / 16), count / (16 * most), 1);
  const allowed = sizes.map((size) => Math.max(Math.min(size, 2), Math.round(size / each)));
  const dealt = new Int32Array(SHARED + 1);
  const numbering = new Numbering<number>();
  const joined = new Int32Array(count);
  for (const unit of random.shuffle(indices(count))) {
    const g = home[unit];
    joined[unit] = numbering.code((dealt[g]++ % allowed[g]) * (SHARED + 1) + g);
  }
  return { codes: codes.map((own) => own.map((code) => joined[code])), count: numbering.count };
}

/** Each point of patterns of these sizes as a unit of its own. */
export function singletons(sizes: readonly number[]): UnitCodes {
  let count = 0;
  const codes = sizes.map((size) => new Int32Array(size).map(() => count++));
  return { codes, count };
}
