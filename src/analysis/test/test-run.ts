// What both tests give.
import type { Independence } from "../../independence/doubt.js";
import type { Comparison } from "../types.js";

export interface Conclusion {
  readonly result: Comparison["result"];
  /** For a finding whose points were assumed to be independent: whether it may come from dependence alone. */
  readonly independence?: Independence;
}

/** A test that has been run. Whether it is a finding is known only once a whole batch has been. */
export interface TestRun {
  readonly pValue: number;
  conclude(alpha: number, finding: boolean): Conclusion;
}
