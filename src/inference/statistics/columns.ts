/** What a statistic fills in, with an entry for each feature. */
export interface Columns {
  /** t for two samples, and F for more. */
  readonly statistic: Float64Array;
  /** The degrees of freedom; for F, the denominator's. */
  readonly df: Float64Array;
}
