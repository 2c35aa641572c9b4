// The paper's test in words.
import { facets } from "../../inference/facets.js";
import { brief } from "../../plot/markup.js";
import type { Comparison, Findings, PaperResult, Words } from "../types.js";
import { fromLog, someOf } from "../words.js";
import { batchHeadline, batchTable, groupSizes, inUnit, singleHeadline, weightFacts } from "./verdict.js";
import type { Column } from "./verdict.js";

type Row = Comparison<PaperResult>;

const COMPASS: Record<number, string> = {
  0: "east–west",
  45: "northeast–southwest",
  90: "north–south",
  135: "northwest–southeast",
};

function testName({ result, groups }: Row, findings: Findings<PaperResult>): string {
  const { variance, resample, combine } = result;
  const tests = groups.length > 2 ? "ANOVA" : "t-tests";
  let kind = `${variance === "welch" ? "Welch" : "pooled"} ${tests}${findings.replicate === undefined ? "" : " on replicates"}`;
  if (result.paired) kind = `paired ${tests} on replicates`;
  if (result.units)
    kind = `cluster-robust ${kind} on ${findings.unit === undefined ? "cells" : `units of ${findings.unit}`}`;
  return `${kind}, ${combine} combination${resample ? `, ${resample.count} resamples (${resample.method})` : ""}`;
}

/** A wave runs over the whole map, so this is a scale and a direction, and no place. */
function strongestWave({ result }: Row, findings: Findings): string {
  const { wavelength, degrees, significant } = facets(result, { alpha: findings.alpha }).cells[0];
  const compass = findings.geographic && COMPASS[degrees] ? ` (${COMPASS[degrees]})` : "";
  return `repeats every ${inUnit(wavelength, findings)} along ${brief(degrees)}°${compass}${significant ? "" : "; not significant on its own"}`;
}

function singleFacts(row: Row, findings: Findings<PaperResult>): string[][] {
  const { result } = row;
  const precise = (value: number) => String(Number(value.toPrecision(7)));
  const facts = [
    ["Groups", groupSizes(row, findings)],
    ["Test", testName(row, findings)],
    ...weightFacts(findings),
    [
      "p-value",
      `${fromLog(result.logPValue, 7)}${result.combine !== "cauchy" && result.pCauchy > 1e-4 && !result.resample ? ` (Cauchy combination: ${precise(result.pCauchy)})` : ""}`,
    ],
    [
      "Effect size",
      `MMD² ${result.mmdSquared.map((value, i) => `${brief(value)} at σ = ${inUnit(result.sigmas[i], findings)}`).join(", ")}`,
    ],
  ];
  if (row.rejected) facts.push(["Strongest wave", strongestWave(row, findings)]);
  if (result.units)
    facts.splice(2, 0, [
      "Units",
      `${result.units.count} (by group, worth as much as ${someOf(result.units.effective.map(brief), 6)} of equal size)`,
    ]);
  if (result.logBayesFactor !== undefined)
    facts.splice(
      facts.findIndex(([name]) => name === "Effect size"),
      0,
      ["Bayes factor", `${fromLog(result.logBayesFactor, 7)} (above 1 favours a difference)`],
    );
  return facts;
}

function batchColumns(findings: Findings<PaperResult>): Column<Row>[] {
  const bayes = findings.comparisons[0].result.logBayesFactor !== undefined;
  return [
    [bayes && "Bayes factor", ({ result }) => fromLog(result.logBayesFactor ?? 0)],
    ["Top MMD²", ({ result }) => brief(Math.max(...result.mmdSquared))],
    ["Strongest wave", (row) => (row.rejected ? strongestWave(row, findings).split(";")[0] : "")],
  ];
}

export function paperWords(findings: Findings<PaperResult>): Words {
  const [row] = findings.comparisons;
  if (findings.batch) {
    const facts = [["Test", testName(row, findings)], ...weightFacts(findings)];
    return {
      headline: batchHeadline(findings),
      summary: [],
      facts,
      table: batchTable(findings, batchColumns(findings)),
    };
  }
  return {
    headline: singleHeadline(row, findings),
    summary: [],
    facts: singleFacts(row, findings),
    table: [],
  };
}
