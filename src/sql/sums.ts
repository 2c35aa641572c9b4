// From one group's numbers to its embedding.
import { checkWidth } from "../embedding/embedder.js";
import { checkEmbedding } from "../embedding/embedding.js";
import type { Embedding } from "../embedding/embedding.js";
import type { MapPlan } from "../embedding/plan.js";
import { AkmeError, plural, quote } from "../errors.js";
import { option, say } from "../message.js";
import { MAX_COORDINATE } from "../points/reader.js";
import { CELL_FIELDS, END, GROUP_FIELDS } from "./format.js";
import type { CheckedMap } from "./options.js";
import { MAX_EVENTS, WILD } from "./points.js";
import { linesOf } from "./terms.js";

type Group = Record<(typeof GROUP_FIELDS)[number], number>;
type Cell = Record<(typeof CELL_FIELDS)[number], number>;

/** The largest error bound at which a mean is accepted, and a variance as a share of itself. */
const TOLERANCE = 1e-9;

function record<Field extends string>(fields: readonly Field[], numbers: number[], start: number) {
  const result = {} as Record<Field, number>;
  fields.forEach((field, i) => (result[field] = numbers[start + i]));
  return result;
}

function parse(plan: MapPlan, text: unknown, label: string): { group: Group; cells: Cell[] } {
  const damaged = (cause: string) =>
    new AkmeError("damaged-data", `${label} has damaged sums: ${cause}. Fetch or export the values whole.`);
  if (typeof text !== "string") throw damaged(`they are ${quote(text)}`);
  const words = text.trim().split(" ");
  if (words.pop() !== END) throw damaged(`they break off after ${plural(text.length, "character")}`);
  const numbers = words.map(Number);
  const cellCount = linesOf(plan).length * plan.rates.length;
  const length = GROUP_FIELDS.length + cellCount * CELL_FIELDS.length;
  if (numbers.length !== length) throw damaged(`they are ${plural(numbers.length, "number")}, not ${length}`);
  const cells: Cell[] = [];
  for (let at = GROUP_FIELDS.length; at < length; at += CELL_FIELDS.length) {
    const cell = record(CELL_FIELDS, numbers, at);
    if (!Number.isInteger(cell.cell) || cell.cell < 0 || cell.cell >= cellCount || cells[cell.cell])
      throw damaged(`cell ${cell.cell} is out of place`);
    cells[cell.cell] = cell;
  }
  return { group: record(GROUP_FIELDS, numbers, 0), cells };
}

function checkRows(group: Group, lonlat: boolean, label: string): void {
  const limit = MAX_EVENTS.toExponential();
  if (group.badCounts > 0) {
    const value = group.badCount < WILD ? group.badCount : "null, not finite or huge";
    throw new AkmeError(
      "invalid-amount",
      say`${label} has ${plural(group.badCounts, "row")} whose ${option("count")} is not a whole number from 0 to ${limit}; one is ${value}. Mend or drop them in a ${option("subquery")}.`,
    );
  }
  if (group.badCoordinates > 0) {
    const fault = lonlat ? "not (longitude, latitude)" : `beyond ${MAX_COORDINATE}`;
    const value = group.badCoordinate < WILD ? group.badCoordinate : `beyond ${WILD}`;
    throw new AkmeError(
      lonlat ? "invalid-points" : "coordinate-too-large",
      say`${label} has ${plural(group.badCoordinates, "row")} whose coordinates are ${fault}; one is ${value}. Drop them in a ${option("subquery")}.`,
    );
  }
  if (group.count > MAX_EVENTS)
    throw new AkmeError(
      "limit-exceeded",
      say`${label}: ${option("count")} sums to ${group.count}; the limit is ${limit}.`,
    );
}

/**
 * Whether the grid kept the digits at one rate, given its cell on each line. The statement bounds what its sums and series
 * lose. Besides, rounding a position moves a point's angle by up to 2ε of the reach. That is the error of a mean, and a
 * variance's is twice that over the angles' standard deviation, which is taken on the line where the group is widest.
 */
function isAccurate(cells: Cell[], count: number, onePlace: boolean): boolean {
  const drift = 2 * Number.EPSILON * Math.max(...cells.map(({ reach }) => reach));
  const spread = Math.sqrt(Math.max(0, ...cells.map((cell) => cell.cosSquares + cell.sinSquares)) / count);
  const kept = (doubt: number, squares: number) => doubt <= TOLERANCE * Math.max(0, squares);
  return (
    drift <= TOLERANCE * (onePlace ? 1 : spread / 2) &&
    cells.every((cell) => kept(cell.cosDoubt, cell.cosSquares) && kept(cell.sinDoubt, cell.sinSquares))
  );
}

/** A group has no embedding if none of its rows counts. */
export function readSums(
  map: CheckedMap,
  text: unknown,
  lonlat: boolean,
  label: string,
): { embedding?: Embedding; skipped: number } {
  const { plan, spec } = map;
  const { group, cells } = parse(plan, text, label);
  checkRows(group, lonlat, label);
  const { count, outside, far, skipped, left, bottom, right, top } = group;
  if (count + far === 0) return { skipped };
  const bounds = [left, bottom, right, top];
  checkWidth(map, bounds, label);

  const [mean, variance] = [new Float64Array(plan.featureCount), new Float64Array(plan.featureCount)];
  plan.amplitudes.forEach((amplitude, r) => {
    const ofRate = Array.from({ length: plan.lineCount }, (_, line) => cells[line * plan.rates.length + r]);
    if (far > 0 || !isAccurate(ofRate, count, left === right && bottom === top)) {
      const centring = spec.window ? "" : say`, or give the map a ${option("window")} around the points`;
      throw new AkmeError(
        "limit-exceeded",
        say`${label} is too tight a cluster, or too far from the window, for binned sums to keep 9 digits: it lies in ${quote(bounds)}, and the bandwidths are ${quote(spec.sigmas)}. Make the statement with ${option("exact", true)}, which is slower${centring}.`,
      );
    }
    const factor = count > 1 ? (amplitude * amplitude) / (count - 1) : 0;
    ofRate.forEach((cell, line) => {
      const at = plan.slots[r] + line;
      mean[at] = amplitude * cell.cosMean;
      mean[at + plan.sineOffset] = amplitude * cell.sinMean;
      variance[at] = factor * Math.max(0, cell.cosSquares);
      variance[at + plan.sineOffset] = factor * Math.max(0, cell.sinSquares);
    });
  });
  const embedding = { count, mean, variance, map: spec, bounds, outside };
  checkEmbedding(embedding, spec, label);
  return { embedding, skipped };
}
