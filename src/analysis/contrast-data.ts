// One comparison's rows, in the form that the library's tests take.
import type { Independence } from "../independence/doubt.js";
import type { Suspect } from "../independence/signs.js";
import type { Pattern } from "../inference/choose-map.js";
import type { DependenceOptions, PatternAmounts } from "../inference/options.js";
import { recoded } from "../io/labels.js";
import type { Labels } from "../io/labels.js";
import { option } from "../message.js";
import { pickValues } from "../points/pick.js";
import { parseColumn } from "./columns.js";
import type { Dataset } from "./dataset.js";
import type { AnalysisOptions } from "./options.js";
import type { Contrast } from "./schedule.js";
import type { Space } from "./space.js";

export interface ContrastData {
  readonly labels: string[];
  /** For each group, its one pattern or its replicates. */
  readonly groups: Pattern[][];
  readonly replicated: boolean;
  readonly options: DependenceOptions & PatternAmounts;
  /** The columns of dates. */
  suspects(): Suspect[];
}

/** A test's result, and the way to check whether it comes from dependence alone. */
export interface Tested<Result> {
  readonly result: Result;
  check(alpha: number): Independence;
}

export function contrastData(
  { sides }: Contrast,
  dataset: Dataset,
  space: Space,
  options: AnalysisOptions,
): ContrastData {
  const replicated = options.replicate !== undefined;
  const amounts = (column: Float64Array | undefined) =>
    column &&
    sides.map(({ patterns }) =>
      replicated ? patterns.map((rows) => pickValues(column, rows)) : pickValues(column, patterns[0]),
    );
  const codesOf = ({ codes }: Labels) => sides.map(({ patterns }) => recoded(patterns[0], codes));
  return {
    labels: sides.map(({ label }) => label),
    groups: sides.map(({ patterns, saved }) => (saved ? [saved] : patterns.map(space.points))),
    replicated,
    options: {
      multiplicity: amounts(dataset.count),
      weights: amounts(dataset.weight),
      units: dataset.unit && codesOf(dataset.unit),
      dependenceRange: options.dependenceRange,
      paired: options.paired,
    },
    suspects: () =>
      dataset.dates.map((column) => {
        const { name, cut } = parseColumn(column.name);
        return {
          name: `a ${cut} of ${name}`,
          advice: option("unit", column.name),
          codes: codesOf(column),
          count: column.values.length,
        };
      }),
  };
}
