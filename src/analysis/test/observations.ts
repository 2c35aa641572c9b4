// One comparison's rows, in the form that the library's tests take.
import type { Independence } from "../../independence/doubt.js";
import type { Suspect } from "../../independence/signs.js";
import type { Pattern } from "../../inference/choose-map.js";
import type { DependenceOptions, PatternAmounts } from "../../inference/options.js";
import { recoded } from "../../io/columns/labels.js";
import type { Labels } from "../../io/columns/labels.js";
import { option } from "../../message.js";
import { concatenate, pickValues } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import type { Contrast } from "../design/contrasts.js";
import type { Space } from "../design/plane.js";
import { parseColumn } from "../load/columns.js";
import type { Dataset } from "../load/index.js";
import { unionOf } from "../load/sql-results.js";
import type { AnalysisOptions } from "../options.js";

export interface ContrastData {
  readonly labels: string[];
  /** For each group, its one pattern or its replicates. */
  readonly groups: Pattern[][];
  readonly replicated: boolean;
  readonly options: DependenceOptions & PatternAmounts;
  /** The columns of dates. */
  suspects(): Suspect[];
}

/** A test that has been run. Whether it is a finding is known only once a whole batch has been. */
export interface Tested<Result> {
  readonly pValue: number;
  result(alpha: number, finding: boolean): Result;
  /** Whether a finding may come from dependence alone. Ask for its `result` first. */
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
  const { embeddings } = dataset;
  const patternOf = (rows: Int32Array) => (embeddings ? unionOf(embeddings, rows) : space.points(rows));
  const codesOf = ({ codes }: Labels) => sides.map(({ patterns }) => recoded(patterns[0], codes));
  return {
    labels: sides.map(({ label }) => label),
    groups: sides.map(({ patterns, saved }) => (saved ? [saved] : patterns.map(patternOf))),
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
          get codes() {
            return codesOf(column);
          },
          codeAt: (g, row) => column.codes[sides[g].patterns[0][row]],
          count: column.values.length,
        };
      }),
  };
}

export const REST = "the rest";

/** One group of a comparison, against all of its others as one. */
export function againstTheRest(data: ContrastData, g: number): ContrastData {
  const { replicated, options } = data;
  /** Joins what the other groups have: their single patterns, their partners in each pair, or their lists of replicates. */
  function split<T>(groups: readonly (readonly T[])[], join: (parts: T[]) => T): T[][] {
    const others = groups.filter((_, i) => i !== g);
    const rest =
      replicated && !options.paired
        ? others.flat()
        : others[0].map((_, i) => join(others.map((own) => own[i])));
    return [[...groups[g]], rest];
  }
  const numbers = (parts: Float64Array[]) => concatenate(Float64Array, parts);
  const codes = (lists: readonly Int32Array[]) =>
    split(
      lists.map((list) => [list]),
      (parts) => concatenate(Int32Array, parts),
    ).flat();
  const amounts = (lists: PatternAmounts["weights"]) =>
    lists &&
    (replicated
      ? split(lists as Float64Array[][], numbers)
      : split(
          (lists as Float64Array[]).map((list) => [list]),
          numbers,
        ).flat());
  return {
    labels: [data.labels[g], REST],
    groups: split(data.groups as PlanarPoints[][], (parts) => ({
      x: numbers(parts.map(({ x }) => x)),
      y: numbers(parts.map(({ y }) => y)),
    })),
    replicated,
    options: {
      ...options,
      multiplicity: amounts(options.multiplicity),
      weights: amounts(options.weights),
      units: options.units && codes(options.units as Int32Array[]),
    },
    suspects: () =>
      data.suspects().map((suspect) => ({ ...suspect, codes: codes(suspect.codes), codeAt: undefined })),
  };
}
