import { AkmeError, quote } from "../errors.js";
import { checked, generator, keep } from "./process.js";
import type { Process } from "./process.js";

/**
 * A process whose points are each kept, independently, with a probability that depends on place. Its intensity is the
 * original's times that probability.
 *
 * @example thin(maternII({ count: 158, radius: 0.02 }), (x) => Math.exp(-x))(seed)
 */
export function thin(process: Process, retention: (x: number, y: number) => number): Process {
  if (typeof process !== "function") {
    throw new AkmeError(
      "invalid-argument",
      `thin takes a process, not ${quote(process)}. For fixed points pass () => points.`,
    );
  }
  const chance = checked("retention", retention, 1);
  return (seed) => {
    // A stream of its own: the process's would tie each decision to the point's coordinates.
    const random = generator(seed);
    return keep(process(Math.floor(random.uniform() * 2 ** 52)), (x, y) => random.uniform() < chance(x, y));
  };
}
