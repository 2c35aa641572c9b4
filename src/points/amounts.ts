// How much each point counts.
import { AkmeError, isList, quote } from "../errors.js";
import type { Kernel } from "../kernel/kernel.js";
import { option, say } from "../message.js";
import { indices } from "../stats/random.js";
import { keepRows, pickValues } from "./pick.js";
import { openColumns, toColumns } from "./reader.js";
import type { PointReader } from "./reader.js";

/** Each is a list with a number for each point. A point with 0 in either is as good as absent. */
export interface AmountOptions {
  /** How many independent events each point stands for. */
  multiplicity?: ArrayLike<number>;
  /** How much each point matters. Their scale changes nothing. */
  weights?: ArrayLike<number>;
}

export const AMOUNT_OPTIONS = ["multiplicity", "weights"] as const;

/** The sum of many weights must stay finite. */
const MAX_WEIGHT = 1e290;
const MAX_EVENTS = 1e15;

function toNumbers(name: string, list: unknown, { label, count }: PointReader): Float64Array {
  if (!isList(list))
    throw new AkmeError(
      "invalid-option",
      say`${label}: ${option(name)} must be a list of numbers, not ${quote(list)}.`,
    );
  if (list.length !== count)
    throw new AkmeError(
      "length-mismatch",
      say`${label} has ${count} points, but ${option(name)} has ${list.length} values.`,
    );
  if (list instanceof Float64Array) return list;
  const numbers = new Float64Array(count);
  if (ArrayBuffer.isView(list) && typeof list[0] === "number") numbers.set(list as ArrayLike<number>);
  else for (let i = 0; i < count; i++) numbers[i] = typeof list[i] === "number" ? (list[i] as number) : NaN;
  return numbers;
}

function checkList(
  name: (typeof AMOUNT_OPTIONS)[number],
  list: ArrayLike<unknown>,
  reader: PointReader,
  kernel: Kernel,
  fractional: boolean,
) {
  const values = toNumbers(name, list, reader);
  const found = { values, ...kernel.survey(values) };
  const { least, largest, sum } = found;
  const counted = name === "multiplicity";
  const whole = counted && !fractional;
  const limit = counted ? MAX_EVENTS : MAX_WEIGHT;
  if (!(least >= 0 && largest <= limit && sum >= 0) || (whole && !found.whole)) {
    const bad = values.findIndex(
      (value) => !(value >= 0 && value <= limit) || (whole && !Number.isInteger(value)),
    );
    const expected = `a ${whole ? "whole " : ""}number from 0 to ${limit.toExponential()}`;
    const hint =
      values[bad] > 0 && values[bad] < limit
        ? say` For fractions, use ${option("weights")} or the adaptive test.`
        : "";
    throw new AkmeError(
      "invalid-amount",
      say`${reader.label}, point ${bad}: ${option(name)} is ${quote(list[bad])}, not ${expected}.${hint}`,
    );
  }
  if (counted && sum > limit)
    throw new AkmeError(
      "limit-exceeded",
      say`${reader.label}: ${option(name)} sums to ${sum}; the limit is ${limit.toExponential()}.`,
    );
  return found;
}

/** A reader of the points that count, with their amounts. Unless `mayBeEmpty`, some must count, and unless `fractional`, in whole events. */
export function withAmounts(
  reader: PointReader,
  options: AmountOptions,
  kernel: Kernel,
  { mayBeEmpty = false, fractional = false } = {},
): PointReader {
  if (options.multiplicity === undefined && options.weights === undefined) return reader;
  const [counted, weighed] = AMOUNT_OPTIONS.map((name) =>
    options[name] === undefined ? undefined : checkList(name, options[name], reader, kernel, fractional),
  );
  const [multiplicity, weights] = [counted?.values, weighed?.values];
  const amounts = {
    multiplicity,
    weights,
    largestWeight: weighed?.largest ?? 1,
    events: counted?.sum ?? reader.count,
  };
  if (counted?.least !== 0 && weighed?.least !== 0) return { ...reader, amounts };

  const kept = keepRows(indices(reader.count), (i) => multiplicity?.[i] !== 0 && weights?.[i] !== 0);
  if (kept.length === 0 && !mayBeEmpty) {
    const name = counted?.sum === 0 ? "multiplicity" : "weights";
    throw new AkmeError(
      "invalid-amount",
      say`${reader.label}: ${option(name)} is 0 for all ${reader.count} points.`,
    );
  }
  const picked = pickPoints(inColumns({ ...reader, amounts }), kept);
  return {
    ...picked,
    amounts: picked.amounts && { ...picked.amounts, kept: { rows: kept, of: reader.count } },
  };
}

/** Some of the points of a reader that has `columns`, with their amounts. */
export function pickPoints({ columns = [], amounts, label }: PointReader, rows: Int32Array): PointReader {
  const picked = openColumns(
    columns.map((column) => pickValues(column, rows)),
    label,
  );
  if (!amounts) return picked;
  const [multiplicity, weights] = AMOUNT_OPTIONS.map(
    (name) => amounts[name] && pickValues(amounts[name], rows),
  );
  const largestWeight = weights?.reduce((most, weight) => Math.max(most, weight), 0) ?? 1;
  const events = multiplicity?.reduce((sum, count) => sum + count, 0) ?? rows.length;
  return { ...picked, amounts: { multiplicity, weights, largestWeight, events } };
}

/** A reader that has `columns`, and so can be picked from. */
export function inColumns(reader: PointReader): PointReader {
  return { ...openColumns(toColumns(reader), reader.label), amounts: reader.amounts };
}

export function eventCount({ amounts, count }: PointReader): number {
  return amounts?.events ?? count;
}

const MAX_EXPANDED = 20_000_000;

/** Each point's position, repeated as often as its multiplicity says. */
export function eventRows(reader: PointReader): Int32Array {
  const { count, amounts, label } = reader;
  if (!amounts?.multiplicity) return indices(count);
  if (amounts.events > MAX_EXPANDED) {
    throw new AkmeError(
      "limit-exceeded",
      say`${label} stands for ${amounts.events} events. ${option("resample")} moves each one, and its limit is ${MAX_EXPANDED}.`,
    );
  }
  const rows = new Int32Array(amounts.events);
  for (let i = 0, at = 0; i < count; i++) rows.fill(i, at, (at += amounts.multiplicity[i]));
  return rows;
}

/** The points with one row for each event, and so without multiplicities. */
export function expand(reader: PointReader): PointReader {
  if (!reader.amounts?.multiplicity) return reader;
  const single = { ...reader.amounts, multiplicity: undefined };
  return pickPoints({ ...inColumns(reader), amounts: single }, eventRows(reader));
}

/** Each point's share of its pattern's mass, and the sum of the squared shares of the events that it stands for. */
export function sharesOf({ count, amounts }: PointReader): { shares: Float64Array; squares: Float64Array } {
  const { multiplicity, weights, largestWeight = 1 } = amounts ?? {};
  const [shares, squares] = [new Float64Array(count), new Float64Array(count)];
  let total = 0;
  for (let i = 0; i < count; i++) {
    shares[i] = (multiplicity ? multiplicity[i] : 1) * (weights ? weights[i] / largestWeight : 1);
    total += shares[i];
  }
  for (let i = 0; i < count; i++) {
    shares[i] /= total;
    squares[i] = shares[i] ** 2 / (multiplicity ? multiplicity[i] : 1);
  }
  return { shares, squares };
}
