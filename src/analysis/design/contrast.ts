// Which rows are compared with which.
import type { Embedding } from "../../embedding/embedding.js";
import type { Warning } from "../../errors.js";

export interface GroupRows {
  readonly label: string;
  /** The rows of each pattern, in order: one, or the replicates. A saved embedding has none. */
  readonly rows: readonly Int32Array[];
  /** The replicates' labels. */
  readonly replicates?: readonly string[];
  readonly saved?: Embedding;
}

export interface Contrast {
  /** The value of the `each` column. */
  readonly each?: string;
  readonly groups: readonly GroupRows[];
  readonly warnings: readonly Warning[];
}
