// An outcome in words, for the terminal and for the report.
import { facets } from "../inference/facets.js";
import { brief } from "../plot/markup.js";
import type { Outcome, Row } from "./outcome.js";
import { plural } from "../errors.js";
import { fromLog, someOf } from "./words.js";

export interface Verdict {
  readonly headline: string;
  /** Names and values. */
  readonly facts: string[][];
  /** For a batch: headings, then a row for each comparison, strongest first. */
  readonly table: string[][];
  readonly warnings: string[];
}

const COMPASS: Record<number, string> = {
  0: "east–west",
  45: "northeast–southwest",
  90: "north–south",
  135: "northwest–southeast",
};

export function titleOf({ each, groups }: Row): string {
  return `${each === undefined ? "" : `${each}: `}${groups.length === 2 ? groups.join(" against ") : someOf(groups, 6)}`;
}

export function strongestFirst(rows: readonly Row[]): Row[] {
  return [...rows].sort((a, b) => a.result.logPValue - b.result.logPValue);
}

function inUnit(length: number, { space }: Outcome): string {
  return space.unit ? `${brief(length)} ${space.unit}` : brief(length);
}

function testName({ result, groups }: Row, { flags }: Outcome): string {
  const { variance, resample, combine } = result;
  const kind = `${variance === "welch" ? "Welch" : "pooled"} ${groups.length > 2 ? "ANOVA" : "t-tests"}${flags.replicate === undefined ? "" : " on replicates"}`;
  return `${kind}, ${combine} combination${resample ? `, ${resample.count} resamples (${resample.method})` : ""}`;
}

function singleFacts(row: Row, outcome: Outcome): string[][] {
  const { result, groups } = row;
  const replicated = outcome.flags.replicate !== undefined;
  const size = (i: number) =>
    `${plural(result.pointCounts[i], "point")}${replicated ? ` in ${result.counts[i]} replicates` : ""}`;
  const { wavelength, degrees, significant } = facets(result, { alpha: outcome.flags.alpha }).cells[0];
  const compass = outcome.space.unit && COMPASS[degrees] ? ` (${COMPASS[degrees]})` : "";
  const precise = (value: number) => String(Number(value.toPrecision(7)));
  const facts = [
    [
      "Groups",
      someOf(
        groups.map((label, i) => `${label} (${size(i)})`),
        30,
      ),
    ],
    ["Test", testName(row, outcome)],
    [
      "p-value",
      `${fromLog(result.logPValue, 7)}${result.combine !== "cauchy" && result.pCauchy > 1e-4 && !result.resample ? ` (Cauchy combination: ${precise(result.pCauchy)})` : ""}`,
    ],
    [
      "Effect size",
      `MMD² ${result.mmdSquared.map((value, i) => `${brief(value)} at σ = ${inUnit(result.sigmas[i], outcome)}`).join(", ")}`,
    ],
    [
      "Differ most",
      `at wavelength ${inUnit(wavelength, outcome)}, along ${brief(degrees)}°${compass}${significant ? "" : "; not significant on its own"}`,
    ],
  ];
  if (result.logBayesFactor !== undefined)
    facts.splice(3, 0, [
      "Bayes factor",
      `${fromLog(result.logBayesFactor, 7)} (above 1 favours a difference)`,
    ]);
  return facts;
}

function batchTable(outcome: Outcome): string[][] {
  const { flags } = outcome;
  const columns: [heading: string | false | undefined, cell: (row: Row) => string][] = [
    [flags.each, ({ each = "" }) => each],
    ["Groups", ({ groups }) => someOf(groups, 4)],
    [flags.replicate !== undefined && "Patterns", ({ result }) => someOf(result.counts.map(String), 4)],
    ["Points", ({ result }) => someOf(result.pointCounts.map(String), 4)],
    ["p", ({ result }) => fromLog(result.logPValue)],
    [
      "Adjusted p",
      ({ adjustedP, rejected }) => `${adjustedP > 0 ? brief(adjustedP) : "<1e-300"}${rejected ? " *" : ""}`,
    ],
    [flags.bayesFactor && "Bayes factor", ({ result }) => fromLog(result.logBayesFactor ?? 0)],
    ["Top MMD²", ({ result }) => brief(Math.max(...result.mmdSquared))],
    [
      "Differ most at",
      ({ result }) => {
        const [{ wavelength, degrees }] = facets(result).cells;
        return `${inUnit(wavelength, outcome)}, ${brief(degrees)}°`;
      },
    ],
  ];
  const shown = columns.filter(([heading]) => heading);
  return [
    shown.map(([heading]) => String(heading)),
    ...strongestFirst(outcome.rows).map((row) => shown.map(([, cell]) => cell(row))),
  ];
}

/** Each warning once, with the comparisons it concerns. */
export function warningLines({ rows }: Outcome): string[] {
  const concerned = new Map<string, string[]>();
  for (const row of rows) {
    for (const { message } of row.result.warnings) {
      if (!concerned.get(message)?.push(titleOf(row))) concerned.set(message, [titleOf(row)]);
    }
  }
  return [...concerned].map(([message, titles]) =>
    titles.length === rows.length ? message : `${message} [${someOf(titles, 5)}]`,
  );
}

export function verdictOf(outcome: Outcome): Verdict {
  const { rows, flags } = outcome;
  const warnings = warningLines(outcome);
  if (outcome.batch) {
    const found = rows.filter(({ rejected }) => rejected).length;
    const headline = `${found} of ${plural(rows.length, "comparison")} show a difference (*) at a false discovery rate of ${flags.fdr ?? flags.alpha}.`;
    return { headline, facts: [["Test", testName(rows[0], outcome)]], table: batchTable(outcome), warnings };
  }
  const [row] = rows;
  const finding = row.rejected
    ? "the spatial distributions differ"
    : "no evidence that the spatial distributions differ";
  const headline = `${titleOf(row)}: ${finding} (p = ${fromLog(row.result.logPValue)}).`;
  return { headline, facts: singleFacts(row, outcome), table: [], warnings };
}
