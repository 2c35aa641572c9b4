import type { SparseGrid } from "../../kernel/separable.js";

/** Functions of place whose sums are taken together. Each is 0 off the grid. */
export interface Features {
  /** Of each one's deviance: 2 if it is the best of a plane of functions. */
  readonly df: 1 | 2;
  /** Each one's part in the test. They do not depend on which events are positive. */
  readonly weights: Float64Array;
  /** The features come in runs of like width, whose design effects inform each other. This is where each run ends. */
  readonly scaleEnds: readonly number[];
  /**
   * For each part, the sums of its masses times the first to fourth powers of each feature. Of exchangeable events only the
   * pooled higher powers matter, and both parts then have those.
   */
  readonly moments: readonly (readonly Float64Array[])[];
  /** Writes the sums of some values times each feature. */
  writeSums(values: SparseGrid, sums: Float64Array): void;
  /** The sums of some values times each feature, and times its square. */
  twoMoments(values: SparseGrid): Float64Array[];
}
