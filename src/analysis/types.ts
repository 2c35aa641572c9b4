// What `analyze` returns: plain data, which survives `structuredClone` and JSON.
import type { Effect } from "../adaptive/describe/effect.js";
import type { Region } from "../adaptive/describe/region.js";
import type { AdaptiveResult } from "../adaptive/describe/result.js";
import type { Warning } from "../errors.js";
import type { Independence } from "../independence/doubt.js";
import type { Dimensions, TestResult } from "../inference/result.js";
import type { Message } from "../message.js";

/** "doubtful" is significant, but perhaps only because points depend on each other. */
export type Verdict = "differ" | "doubtful" | "no-evidence";

/** SVG text. */
export interface Figures {
  patterns?: string;
  /** Of the adaptive test: the ratio of the densities, with the regions. */
  ratio?: string;
  /** Of the paper's test. */
  difference?: string;
  facets?: string;
  /** Why one of them is missing. */
  notes: Message[];
}

export type PaperResult = TestResult<Dimensions>;

export interface Comparison<Result = AdaptiveResult | PaperResult> {
  /** The value of the `each` column. */
  each?: string;
  groups: string[];
  verdict: Verdict;
  /** By Benjamini–Hochberg, over all comparisons. */
  adjustedP: number;
  /** Whether `adjustedP` is at most `fdr`. */
  rejected: boolean;
  /** The test's own result. The centres and outlines of its regions are in the input's coordinates. */
  result: Result;
  /** The span of a column of dates that was taken as the unit unasked, such as "Date:day". */
  unit?: string;
  /** For an undoubted finding that takes the points for independent: it would stand if they came in bunches of up to this many. */
  largestBunch?: number;
  /** Groups that made this one differ from the rest. Without them it does not, and `adjustedP` is from that test. */
  explainedBy?: string[];
  /** For a finding of which no option says what is independent. */
  independence?: Omit<Independence, "doubtful" | "warnings">;
  /** When asked for: for the strongest comparison, and for up to five more findings. */
  figures?: Figures;
}

/** What was found, before it is put into words. */
export interface Findings<Result = AdaptiveResult | PaperResult> {
  test: "adaptive" | "paper";
  /** Whether the answer is a table of comparisons with false discovery control. */
  batch: boolean;
  comparisons: Comparison<Result>[];
  alpha: number;
  fdr: number;
  /** The columns that the groups, replicates and repeats came from. */
  by?: string;
  replicate?: string;
  each?: string;
  /** As given, or as taken from the dates for the first comparison that needed it. */
  unit?: string;
  weight?: string;
  /** Whether the input was in degrees. Lengths are then in kilometres. */
  geographic: boolean;
  lengthUnit?: string;
}

export interface Words {
  headline: string;
  /** A few plain sentences on where, and by how much. */
  summary: string[];
  /** Names and values. */
  facts: string[][];
  /** Headings, then a row for each region or, in a batch, for each comparison; strongest first. */
  table: string[][];
}

/** A region with the comparison that it is of, and its place among that one's regions, from 1. */
export type AnalysisRegion = Region & Pick<Comparison, "each" | "groups"> & { rank: number };

export interface Analysis extends Findings, Words {
  /** For a batch, the strongest verdict of its comparisons. */
  verdict: Verdict;
  /** For a batch, the smallest adjusted p-value, which tests whether anything differs. */
  pValue: number;
  logPValue: number;
  /** Those of every finding, strongest comparison first. */
  regions: AnalysisRegion[];
  /** Of the strongest comparison, by the adaptive test. */
  effect?: Effect;
  /** The groups that were asked for, and all that the data has. */
  groups: string[];
  allGroups: string[];
  /** Each reason for doubt once, with the comparisons that it concerns. */
  warnings: Warning[];
  /** How the data was read, and everything that was left out. */
  notes: Message[];
}
