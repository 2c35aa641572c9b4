// What both tests give.
import type { Independence } from "../../independence/doubt.js";
import type { Comparison } from "../types.js";

export interface Conclusion {
  readonly result: Comparison["result"];
  /** For a finding of which nobody said what is independent: whether it may come from dependence alone. */
  readonly independence?: Independence;
  readonly largestBunch?: number;
}

/** What a batch has settled for one of its tests. */
export interface Decision {
  readonly finding: boolean;
  /** The level of its regions and doubts. */
  readonly alpha: number;
  /** The p-value that it needed to be a finding. */
  readonly level: number;
}

/** A test that has been run. Whether it is a finding is known only once a whole batch has been. */
export interface TestRun {
  readonly pValue: number;
  readonly logPValue: number;
  conclude(decision: Decision): Conclusion;
  /** Whether a point of the plane is in the first region, if the test gives regions. */
  strongestPlace?(alpha: number): ((x: number, y: number) => boolean) | undefined;
}
