// Picks the cheapest kernel for each line.
import { fillBins } from "./bins";
import { WIDEST_ANGLE, accumulateCluster } from "./cluster";
import { accumulateDirect } from "./direct";
import { accumulateGrid } from "./grid";
import { BINS_BYTES, PENDING, POWER_SUMS } from "./layout";
import { at, isOctave, lineCount, rateCount, setShape, topRate } from "./plan";
import { projectBound } from "./project";
import { binWidth } from "./series";
import { unpairBins } from "./weighted-bins";
import { selectPass, setPasses } from "./weights";

/** Further from the anchor than this many bins, rounding could misplace a point. */
const FARTHEST_BIN: f64 = 1e9;
/** Fewer points are quicker summed directly. */
const SMALLEST_CLUSTER = 64;

/** Runs of rates that double: each run needs one polynomial sine and cosine, and one extra series. */
let chains = 0;

/** Call after writing a plan's tables. */
export function configure(axes: i32, lines: i32, rates: i32): void {
  setShape(axes, lines, rates);
  chains = 0;
  for (let r = 0; r < rates; r++) if (!isOctave(r)) chains++;
}

// Costs are rough nanoseconds. They decide speed only: every path gives the same answer.
function directCost(count: f64): f64 {
  return count * (<f64>rateCount + 3 * <f64>chains);
}

function gridCost(slots: i32, count: f64, bins: f64): f64 {
  return (count * 0.2 + (bins * 0.09 + 1) * <f64>(rateCount + chains)) * <f64>slots;
}

/** Adds the `count` scanned input points to a state that holds `seen`. `passes` is as in weights.ts. */
export function accumulate(count: i32, passes: i32, seen: f64, secondSeen: f64): void {
  setPasses(passes);
  for (let line = 0; line < lineCount; line++) {
    let bestCost = directCost(<f64>count), bestSlots = 0, bestFirst: f64 = 0, bestBins = 0;
    const reach = max(projectBound(line, 1, 1), -projectBound(line, 1, -1));
    const tight = 2 * Math.PI * topRate * reach <= WIDEST_ANGLE;
    for (let slots = 8; slots <= 16 && !tight; slots += 8) {
      const scale = 1 / binWidth(slots);
      const first = ceil(projectBound(line, scale, -1) - 0.501);
      // The series folds the bins in pairs.
      const bins = 2 * ceil(0.5 * (floor(projectBound(line, scale, 1) + 0.501) - first + 1));
      const cost = gridCost(slots, <f64>count, bins);
      if (cost < bestCost && bins * <f64>(8 * slots) <= <f64>BINS_BYTES && abs(first) < FARTHEST_BIN) {
        bestCost = cost;
        bestSlots = slots;
        bestFirst = first;
        bestBins = <i32>bins;
      }
    }
    if (bestSlots > 0) fillBins(line, count, bestSlots, 1 / binWidth(bestSlots), bestFirst, bestBins);
    for (let pass = max(passes, 1) - 1; pass >= 0; pass--) {
      const before = pass == 0 ? seen : secondSeen;
      const total = passes == 0 ? <f64>count : at(POWER_SUMS, pass + 1);
      selectPass(pass);
      if (total == 0) continue;
      if (bestSlots > 0 && passes == 2) unpairBins(pass, bestSlots, bestBins);
      memory.fill(PENDING, 1, rateCount);
      let pending = bestSlots == 0 || accumulateGrid(line, before, total, count, bestSlots, bestFirst, bestBins);
      if (pending && count >= SMALLEST_CLUSTER) pending = accumulateCluster(line, before, total, count, reach);
      if (pending) accumulateDirect(line, before, count);
    }
  }
}
