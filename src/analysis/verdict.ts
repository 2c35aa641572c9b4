// Findings in words, for the terminal, the report and the app.
import { plural } from "../errors.js";
import type { Warning } from "../errors.js";
import { facets } from "../inference/facets.js";
import { say } from "../message.js";
import { brief } from "../plot/markup.js";
import type { Comparison, Findings, Words } from "./types.js";
import { fromLog, someOf } from "./words.js";

const FINDINGS = {
  differ: "the spatial distributions differ",
  doubtful: "the spatial distributions differ, but perhaps only because points depend on each other",
  "no-evidence": "no evidence that the spatial distributions differ",
};

const COMPASS: Record<number, string> = {
  0: "east–west",
  45: "northeast–southwest",
  90: "north–south",
  135: "northwest–southeast",
};

export function titleOf({ each, groups }: Comparison): string {
  return `${each === undefined ? "" : `${each}: `}${groups.length === 2 ? groups.join(" against ") : someOf(groups, 6)}`;
}

export function strongestFirst(rows: readonly Comparison[]): Comparison[] {
  return [...rows].sort((a, b) => a.result.logPValue - b.result.logPValue);
}

function inUnit(length: number, { lengthUnit }: Findings): string {
  return lengthUnit ? `${brief(length)} ${lengthUnit}` : brief(length);
}

function testName({ result, groups }: Comparison, findings: Findings): string {
  const { variance, resample, combine } = result;
  const tests = groups.length > 2 ? "ANOVA" : "t-tests";
  let kind = `${variance === "welch" ? "Welch" : "pooled"} ${tests}${findings.replicate === undefined ? "" : " on replicates"}`;
  if (result.paired) kind = `paired ${tests} on replicates`;
  if (result.units)
    kind = `cluster-robust ${kind} on ${findings.unit === undefined ? "cells" : `units of ${findings.unit}`}`;
  return `${kind}, ${combine} combination${resample ? `, ${resample.count} resamples (${resample.method})` : ""}`;
}

function singleFacts(row: Comparison, findings: Findings): string[][] {
  const { result, groups } = row;
  const replicated = findings.replicate !== undefined;
  const size = (i: number) =>
    `${plural(result.pointCounts[i], "point")}${replicated ? ` in ${result.counts[i]} replicates` : ""}`;
  const { wavelength, degrees, significant } = facets(result, { alpha: findings.alpha }).cells[0];
  const compass = findings.geographic && COMPASS[degrees] ? ` (${COMPASS[degrees]})` : "";
  const precise = (value: number) => String(Number(value.toPrecision(7)));
  const facts = [
    [
      "Groups",
      someOf(
        groups.map((label, i) => `${label} (${size(i)})`),
        30,
      ),
    ],
    ["Test", testName(row, findings)],
    [
      "p-value",
      `${fromLog(result.logPValue, 7)}${result.combine !== "cauchy" && result.pCauchy > 1e-4 && !result.resample ? ` (Cauchy combination: ${precise(result.pCauchy)})` : ""}`,
    ],
    [
      "Effect size",
      `MMD² ${result.mmdSquared.map((value, i) => `${brief(value)} at σ = ${inUnit(result.sigmas[i], findings)}`).join(", ")}`,
    ],
    [
      "Differ most",
      `at wavelength ${inUnit(wavelength, findings)}, along ${brief(degrees)}°${compass}${significant ? "" : "; not significant on its own"}`,
    ],
  ];
  if (result.units)
    facts.splice(2, 0, [
      "Units",
      `${result.units.count}, worth ${someOf(result.units.effective.map(brief), 6)} equal ones`,
    ]);
  if (result.logBayesFactor !== undefined)
    facts.splice(3, 0, [
      "Bayes factor",
      `${fromLog(result.logBayesFactor, 7)} (above 1 favours a difference)`,
    ]);
  return facts;
}

function batchTable(findings: Findings): string[][] {
  const columns: [heading: string | false | undefined, cell: (row: Comparison) => string][] = [
    [findings.each, ({ each = "" }) => each],
    ["Groups", ({ groups }) => someOf(groups, 4)],
    [findings.replicate !== undefined && "Patterns", ({ result }) => someOf(result.counts.map(String), 4)],
    ["Points", ({ result }) => someOf(result.pointCounts.map(String), 4)],
    ["p", ({ result }) => fromLog(result.logPValue)],
    [
      "Adjusted p",
      ({ adjustedP, rejected }) => `${adjustedP > 0 ? brief(adjustedP) : "<1e-300"}${rejected ? " *" : ""}`,
    ],
    [
      findings.comparisons[0].result.logBayesFactor !== undefined && "Bayes factor",
      ({ result }) => fromLog(result.logBayesFactor ?? 0),
    ],
    ["Top MMD²", ({ result }) => brief(Math.max(...result.mmdSquared))],
    [
      "Differ most at",
      ({ result }) => {
        const [{ wavelength, degrees }] = facets(result).cells;
        return `${inUnit(wavelength, findings)}, ${brief(degrees)}°`;
      },
    ],
  ];
  const shown = columns.filter(([heading]) => heading);
  return [
    shown.map(([heading]) => String(heading)),
    ...strongestFirst(findings.comparisons).map((row) => shown.map(([, cell]) => cell(row))),
  ];
}

/** Each warning once, with the comparisons it concerns. */
export function distinctWarnings(comparisons: readonly Comparison[]): Warning[] {
  const concerned = new Map<string, { warning: Warning; titles: string[] }>();
  for (const comparison of comparisons) {
    for (const warning of comparison.result.warnings) {
      const entry = concerned.get(warning.message) ?? { warning, titles: [] };
      entry.titles.push(titleOf(comparison));
      concerned.set(warning.message, entry);
    }
  }
  return [...concerned.values()].map(({ warning, titles }) =>
    titles.length === comparisons.length
      ? warning
      : { code: warning.code, ...say`${warning} [${someOf(titles, 5)}]` },
  );
}

export function inWords(findings: Findings): Words {
  const { comparisons: rows } = findings;
  if (findings.batch) {
    const found = rows.filter(({ rejected }) => rejected).length;
    const headline = `${found} of ${plural(rows.length, "comparison")} show a difference (*) at a false discovery rate of ${findings.fdr}.`;
    return { headline, facts: [["Test", testName(rows[0], findings)]], table: batchTable(findings) };
  }
  const [row] = rows;
  const headline = `${titleOf(row)}: ${FINDINGS[row.verdict]} (p = ${fromLog(row.result.logPValue)}).`;
  return { headline, facts: singleFacts(row, findings), table: [] };
}
