import { AkmeError, quote } from "../errors.js";
import type { TestOptions } from "../inference/options.js";
import type { DateOrder } from "../io/values/date-text.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { badOption, checkKeys, choice, flag, integer, level } from "../options.js";
import type { Window } from "../points/window.js";
import { SOURCE_OPTIONS, checkSourceOptions } from "./source-options.js";
import type { SourceOptions } from "./source-options.js";
import type { Analysis } from "./types.js";

/** Which feature map is used. Lengths are in kilometres if the data is in degrees. */
export interface SpaceOptions extends Pick<TestOptions, "sigmas" | "directions" | "roots" | "backend"> {
  /** The study area in the data's own coordinates: a box, a polygon's vertices, or a GeoJSON polygon. It drops nothing. */
  window?: Window | { readonly type: string };
}

/** A column of `by`, `replicate`, `each` or `unit` may be "file", or end in :hour, :day, :weekday, :week, :month or :year. */
export interface AnalysisOptions
  extends
    SourceOptions,
    SpaceOptions,
    Pick<TestOptions, "combine" | "variance" | "bayesFactor" | "effectiveSize" | "resample"> {
  /** Default "adaptive". The options of the feature map and of the t-tests are for "paper". */
  test?: "adaptive" | "paper";
  /** The column whose values are the groups. Default: one group a source. */
  by?: string;
  /** The groups to compare, in order. */
  groups?: readonly (string | number)[];
  /** Tests each other group against this one, and not all at once. */
  reference?: string | number;
  /** The column that splits a group into replicates. */
  replicate?: string;
  /** Repeats the test for each value of this column. */
  each?: string;
  /** The column of what is independent. Rows with one value may depend on each other. */
  unit?: string;
  /** Without such a column: points further apart than about this are independent. */
  dependenceRange?: number;
  /** The rows are independent: take no unit from the dates, and raise no doubt. */
  independent?: boolean;
  /** Tests every pair of groups, in place of each against the rest. */
  pairwise?: boolean;
  /** Pairs the replicates that have the same label. */
  paired?: boolean;
  /** The column of a third coordinate, in the unit of the others. */
  z?: string;
  /** Leaves out smaller patterns or replicates. */
  minPoints?: number;
  /** Keeps only a group's first replicates. */
  maxReplicates?: number;
  /** The order within dates such as 01/02/2024, where the data leaves it open. */
  dateOrder?: DateOrder;
  /** The significance level. Default 0.05. */
  alpha?: number;
  /** The false discovery rate of a batch. Default: `alpha`. */
  fdr?: number;
  /** The unit of planar coordinates, such as "m", for words and figures. */
  lengthUnit?: string;
  /** Also draws figures, as SVG text of this width. */
  figures?: boolean | { width?: number };
}

const TEXTS = ["by", "replicate", "each", "unit", "z", "lengthUnit"] as const;
const KNOWN: readonly (keyof AnalysisOptions)[] = [
  ...SOURCE_OPTIONS,
  ...TEXTS,
  ...(["window", "sigmas", "directions", "roots", "backend"] as const),
  ...(["combine", "variance", "bayesFactor", "effectiveSize", "resample", "alpha", "fdr"] as const),
  ...([
    "groups",
    "reference",
    "minPoints",
    "maxReplicates",
    "dateOrder",
    "test",
    "figures",
    "dependenceRange",
    "paired",
    "pairwise",
    "independent",
  ] as const),
];

export function misuse(message: Message): AkmeError {
  return new AkmeError("invalid-option", message);
}

/** The significance level and the false discovery rate, with their defaults. */
export function levelsOf({ alpha = 0.05, fdr = alpha }: AnalysisOptions): { alpha: number; fdr: number } {
  return { alpha, fdr };
}

const isLabel = (value: unknown) => typeof value === "string" || typeof value === "number";

/** Refuses what can be told to be wrong before any data is read. Readers and tests check their own options. */
export function checkOptions(options: AnalysisOptions): void {
  checkKeys(options, KNOWN, "analyze");
  const { groups, reference, minPoints = 1, maxReplicates, figures } = options;
  const { alpha, fdr } = levelsOf(options);
  for (const name of TEXTS) {
    if (options[name] !== undefined && typeof options[name] !== "string")
      throw badOption(name, "text", options[name]);
  }
  checkSourceOptions(options);
  if (groups !== undefined && !(Array.isArray(groups) && groups.length > 0 && groups.every(isLabel)))
    throw badOption("groups", "an array of labels", groups);
  if (reference !== undefined && !isLabel(reference)) throw badOption("reference", "a label", reference);
  integer("minPoints", minPoints, 1, Number.MAX_SAFE_INTEGER);
  if (maxReplicates !== undefined) integer("maxReplicates", maxReplicates, 2, Number.MAX_SAFE_INTEGER);
  flag("paired", options.paired);
  if (flag("pairwise", options.pairwise) && reference !== undefined)
    throw misuse(
      say`${option("pairwise")} cannot go with ${option("reference")}: each says which groups are compared.`,
    );
  const dependence = (["replicate", "unit", "dependenceRange"] as const).find(
    (name) => options[name] !== undefined,
  );
  if (flag("independent", options.independent) && dependence)
    throw misuse(
      say`${option("independent")} cannot go with ${option(dependence)}: each says what is independent.`,
    );
  const replicated = options.replicate !== undefined;
  const unsuited = replicated
    ? (["unit", "dependenceRange"] as const)
    : (["maxReplicates", "paired"] as const);
  const misfit = unsuited.find((name) => (options[name] ?? false) !== false);
  if (misfit) {
    const reason = replicated
      ? say`cannot go with ${option("replicate")}: the replicates are the units`
      : say`needs ${option("replicate")}`;
    throw misuse(say`${option(misfit)} ${reason}.`);
  }
  if (options.z !== undefined && options.window !== undefined)
    throw misuse(
      say`${option("window")} is flat, so it cannot go with ${option("z")}. Set the bandwidths with ${option("sigmas")}.`,
    );
  choice("test", options.test, ["adaptive", "paper"]);
  choice("dateOrder", options.dateOrder, ["dmy", "mdy", "ymd"]);
  level("alpha", alpha);
  level("fdr", fdr);
  if (figures !== undefined && typeof figures !== "boolean") checkKeys(figures, ["width"], "figures");
}

export function checkAnalysis(analysis: Analysis, owner: string): Analysis {
  if (Array.isArray(analysis?.comparisons)) return analysis;
  throw new AkmeError(
    "invalid-argument",
    `${owner} takes the awaited result of analyze, not ${quote(analysis)}.`,
  );
}

/** Whether the options leave each row to be taken for independent of all others. */
export function assumesIndependence({
  replicate,
  unit,
  dependenceRange,
  effectiveSize,
  resample,
}: AnalysisOptions): boolean {
  return (
    (replicate ?? unit ?? dependenceRange ?? effectiveSize) === undefined && resample?.method !== "tiles"
  );
}

/** Whether the options leave it open what is independent, so that the file is searched for clues. */
export function seeksDependence(options: AnalysisOptions): boolean {
  return assumesIndependence(options) && !options.independent;
}
