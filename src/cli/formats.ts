// What goes to standard output.
import Papa from "papaparse";
import { facets } from "../inference/facets.js";
import { printable } from "./failure.js";
import type { Outcome } from "./outcome.js";
import { verdictOf } from "./verdict.js";

function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0]?.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, Math.min(60, row[i].length)), 0),
  );
  return rows.map((row) => `  ${row.map((cell, i) => cell.padEnd(widths[i])).join("  ")}`.trimEnd());
}

export function asText(outcome: Outcome): string {
  const { headline, facts, table, warnings } = verdictOf(outcome);
  const blocks = [
    [headline],
    aligned(facts),
    aligned(table),
    warnings.map((warning) => `Warning: ${warning}`),
    outcome.notes,
  ];
  return printable(
    blocks
      .filter(({ length }) => length > 0)
      .map((lines) => `${lines.join("\n")}\n`)
      .join("\n"),
  );
}

export function asJson({ rows, batch }: Outcome): string {
  if (!batch) return `${JSON.stringify({ groups: rows[0].groups, ...rows[0].result })}\n`;
  const lines = rows.map(({ each, groups, adjustedP, rejected, result }) =>
    JSON.stringify({ each, groups, adjustedP, rejected, ...result }),
  );
  return `[\n${lines.join(",\n")}\n]\n`;
}

export function asCsv({ rows, flags }: Outcome): string {
  const paired = rows.every(({ groups }) => groups.length === 2);
  const records = rows.map(({ each, groups, result, adjustedP, rejected }) => {
    const { counts, pointCounts, pValue, logPValue, logBayesFactor } = result;
    const [{ wavelength, degrees }] = facets(result).cells;
    const patterns = counts.map((count) => (flags.replicate === undefined ? 1 : count));
    return {
      ...(each !== undefined && { each }),
      ...(paired
        ? {
            a: groups[0],
            b: groups[1],
            patternsA: patterns[0],
            patternsB: patterns[1],
            pointsA: pointCounts[0],
            pointsB: pointCounts[1],
          }
        : { groups: groups.join("|"), patterns: patterns.join("|"), points: pointCounts.join("|") }),
      pValue,
      logPValue,
      adjustedP,
      rejected,
      ...(flags.bayesFactor && { logBayesFactor }),
      ...Object.fromEntries(result.mmdSquared.map((value, i) => [`mmdSquared${i + 1}`, value])),
      wavelength,
      degrees,
      warnings: [...new Set(result.warnings.map(({ code }) => code))].join("|"),
    };
  });
  // A label that starts like a formula gets an apostrophe, so that a spreadsheet shows it as text.
  return `${printable(Papa.unparse(records, { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ }))}\n`;
}
