// What `analyze` returns: plain data, which survives `structuredClone` and JSON.
import type { Warning } from "../errors.js";
import type { Independence } from "../independence/doubt.js";
import type { Dimensions, TestResult } from "../inference/result.js";
import type { Message } from "../message.js";

/** "doubtful" is significant, but perhaps only because points depend on each other. */
export type Verdict = "differ" | "doubtful" | "no-evidence";

/** SVG text. */
export interface Figures {
  patterns?: string;
  difference?: string;
  facets?: string;
  /** Why one of them is missing. */
  notes: Message[];
}

export interface Comparison {
  /** The value of the `each` column. */
  each?: string;
  groups: string[];
  verdict: Verdict;
  /** By Benjamini–Hochberg, over all comparisons. */
  adjustedP: number;
  /** Whether `adjustedP` is at most `fdr`. */
  rejected: boolean;
  /** The test's own result. */
  result: TestResult<Dimensions>;
  /** For a finding that took the points for independent. */
  independence?: Omit<Independence, "doubtful" | "warnings">;
  /** When asked for: for the strongest comparison, and for up to five more findings. */
  figures?: Figures;
}

/** What was found, before it is put into words. */
export interface Findings {
  /** Whether the answer is a table of comparisons with false discovery control. */
  batch: boolean;
  comparisons: Comparison[];
  alpha: number;
  fdr: number;
  /** The columns that the groups, replicates and repeats came from. */
  by?: string;
  replicate?: string;
  each?: string;
  unit?: string;
  /** Whether the input was in degrees. Lengths are then in kilometres. */
  geographic: boolean;
  lengthUnit?: string;
}

export interface Words {
  headline: string;
  /** Names and values. */
  facts: string[][];
  /** For a batch: headings, then a row for each comparison, strongest first. */
  table: string[][];
}

export interface Analysis extends Findings, Words {
  /** For a batch, the strongest verdict of its comparisons. */
  verdict: Verdict;
  /** For a batch, the smallest adjusted p-value, which tests whether anything differs. */
  pValue: number;
  logPValue: number;
  /** The groups that were asked for, and all that the data has. */
  groups: string[];
  allGroups: string[];
  /** Each reason for doubt once, with the comparisons that it concerns. */
  warnings: Warning[];
  /** How the data was read, and everything that was left out. */
  notes: Message[];
}
