// The shape of the feature map whose tables are in memory.
import { BUFFER_LENGTH } from "../src/kernel/capacities";
import { INPUT, RATES } from "./layout";

export let axisCount: i32 = 0;
export let lineCount: i32 = 0;
export let rateCount: i32 = 0;
export let topRate: f64 = 0;

export function setShape(axes: i32, lines: i32, rates: i32): void {
  axisCount = axes;
  lineCount = lines;
  rateCount = rates;
  topRate = 0;
  for (let r = 0; r < rates; r++) topRate = max(topRate, rateAt(r));
}

@inline
export function at(array: usize, index: i32): f64 {
  return load<f64>(array + (<usize>index << 3));
}

@inline
export function rateAt(index: i32): f64 {
  return at(RATES, index);
}

/** Whether a rate is exactly twice the one before it, so that the two can share work. */
@inline
export function isOctave(index: i32): bool {
  return index > 0 && rateAt(index) == 2 * rateAt(index - 1);
}

/** Address of an axis's coordinates when the buffer is shared among `axes` axes. */
@inline
export function column(axis: i32, axes: i32): usize {
  return INPUT + (<usize>(axis * ((BUFFER_LENGTH / axes) & ~1)) << 3);
}
