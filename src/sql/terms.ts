// What the two ways to sum have in common.
import type { MapPlan } from "../embedding/plan.js";
import type { Columns, Step } from "./dialects.js";

/** Applies more steps to the source's points, and aggregates them by their labels and some more keys. */
export type Scan = (steps: Step[], keys: string[], aggregates: Columns) => string;

/**
 * Rows that each hold a part of one group's points, for one cell: a line and a rate. They have the labels, @cell, @state,
 * the weight @n, and in @low and @high the extremes of x if @axis is 0, or of y if it is 1. Features are measured from their
 * values at an anchor among the group's points, whose angle is @phase, so that Σd² − (Σd)²/n keeps its digits.
 */
export interface Terms {
  readonly rows: string;
  /** For the cosine, then the sine: a row's Σd, its Σd², and a bound on the error of its Σd² about their own mean. */
  readonly parts: { sum: string; squares: string; doubt: string }[];
  /** The largest angle that was rounded on the way to the anchor. */
  readonly reach: string;
}

const AXES = [
  { x: 1, y: 0 },
  { x: 0, y: 1 },
];

/** A plan's lines, then any axis that is not among them: the axes find the bounds. `axis` is −1 for other lines. */
export function linesOf({ lineCount, lines }: MapPlan) {
  const own = Array.from({ length: lineCount }, (_, line) => ({
    x: lines[2 * line],
    y: lines[2 * line + 1],
  }));
  const axisOf = ({ x, y }: { x: number; y: number }) =>
    AXES.findIndex((axis) => axis.x === x && axis.y === y);
  const missing = AXES.filter((_, axis) => !own.some((line) => axisOf(line) === axis));
  return [...own, ...missing].map((vector, line) => ({ ...vector, line, axis: axisOf(vector) }));
}

export function cellsOf(plan: MapPlan) {
  return linesOf(plan).flatMap((line) => Array.from(plan.rates, (rate, r) => ({ ...line, r, rate })));
}

/**
 * The change @dcos, @dsin in the features from @phase to @phase + 2 @half, without cancellation:
 * cos(φ + 2h) − cos φ = −2 sin h sin(φ + h), and sin(φ + 2h) − sin φ = 2 sin h cos(φ + h).
 */
export const CHANGES: Step[] = [
  { define: { chord: "2 * sin(@half)" } },
  { define: { dcos: "-@chord * sin(@phase + @half)", dsin: "@chord * cos(@phase + @half)" } },
];
