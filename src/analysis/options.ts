import { AkmeError, isList, quote } from "../errors.js";
import type { TestOptions } from "../inference/options.js";
import type { DateOrder } from "../io/date-text.js";
import { READ_OPTIONS } from "../io/scan.js";
import type { ReadOptions } from "../io/types.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { badOption, checkKeys, choice, flag, integer, level } from "../options.js";
import type { Window } from "../points/window.js";
import type { Analysis } from "./types.js";

/** How sources become rows. */
export interface SourceOptions extends Omit<ReadOptions, "columns"> {
  /** What to call each source. Default: a file's own name, or "source 1", "source 2", … */
  names?: readonly string[];
  /** Keeps only the points in [xmin, ymin, xmax, ymax]. In degrees, xmin above xmax crosses the antimeridian. */
  bbox?: readonly number[];
  /** Drops the points at exactly 0, 0. */
  dropZero?: boolean;
}

/** Which feature map is used. Lengths are in kilometres if the data is in degrees. */
export interface SpaceOptions extends Pick<TestOptions, "sigmas" | "directions" | "roots" | "backend"> {
  /** The study area in the data's own coordinates: a box, a polygon's vertices, or a GeoJSON polygon. It drops nothing. */
  window?: Window | { readonly type: string };
}

/** A column of `by`, `replicate` or `each` may end in :day, :weekday, :month or :year. */
export interface AnalysisOptions
  extends
    SourceOptions,
    SpaceOptions,
    Pick<TestOptions, "combine" | "variance" | "bayesFactor" | "effectiveSize" | "resample"> {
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

const TEXTS = ["by", "replicate", "each", "lengthUnit"] as const;
const KNOWN: readonly (keyof AnalysisOptions)[] = [
  ...READ_OPTIONS,
  ...TEXTS,
  ...(["names", "bbox", "dropZero", "window", "sigmas", "directions", "roots", "backend"] as const),
  ...(["combine", "variance", "bayesFactor", "effectiveSize", "resample", "alpha", "fdr"] as const),
  ...(["groups", "reference", "minPoints", "maxReplicates", "dateOrder", "figures"] as const),
];

export function misuse(message: Message): AkmeError {
  return new AkmeError("invalid-option", message);
}

export function readOptions(options: SourceOptions): ReadOptions {
  return Object.fromEntries(READ_OPTIONS.map((name) => [name, options[name]]));
}

export function checkBox(name: string, box: unknown): number[] {
  const edges = isList(box) ? Array.from(box as ArrayLike<number>) : [];
  if (edges.length === 4 && edges.every(Number.isFinite) && edges[0] !== edges[2] && edges[1] < edges[3])
    return edges;
  throw badOption(name, "[xmin, ymin, xmax, ymax]", box);
}

const isLabel = (value: unknown) => typeof value === "string" || typeof value === "number";

/** Refuses what can be told to be wrong before any data is read. Readers and tests check their own options. */
export function checkOptions(options: AnalysisOptions): void {
  checkKeys(options, KNOWN, "analyze");
  const {
    bbox,
    groups,
    reference,
    minPoints = 1,
    maxReplicates,
    alpha = 0.05,
    fdr = alpha,
    figures,
  } = options;
  for (const name of TEXTS) {
    if (options[name] !== undefined && typeof options[name] !== "string")
      throw badOption(name, "text", options[name]);
  }
  if (bbox !== undefined) checkBox("bbox", bbox);
  flag("dropZero", options.dropZero);
  if (groups !== undefined && !(Array.isArray(groups) && groups.length > 0 && groups.every(isLabel)))
    throw badOption("groups", "an array of labels", groups);
  if (reference !== undefined && !isLabel(reference)) throw badOption("reference", "a label", reference);
  integer("minPoints", minPoints, 1, Number.MAX_SAFE_INTEGER);
  if (maxReplicates !== undefined) {
    integer("maxReplicates", maxReplicates, 2, Number.MAX_SAFE_INTEGER);
    if (options.replicate === undefined)
      throw misuse(say`${option("maxReplicates")} needs ${option("replicate")}.`);
  }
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
