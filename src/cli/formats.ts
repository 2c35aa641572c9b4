// What goes to standard output.
import type { Analysis } from "../analysis/types.js";
import { printable } from "../analysis/words.js";
import { inFlags } from "./spelling.js";

function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0]?.map((_, i) =>
    rows.reduce((most, row) => Math.max(most, Math.min(60, row[i].length)), 0),
  );
  return rows.map((row) => `  ${row.map((cell, i) => cell.padEnd(widths[i])).join("  ")}`.trimEnd());
}

export function asText({ headline, summary, facts, table, warnings, notes }: Analysis): string {
  const blocks = [
    [headline, ...summary],
    aligned(facts),
    aligned(table),
    warnings.map((warning) => `Warning: ${inFlags(warning).message}`),
    notes.map((note) => inFlags(note).message),
  ];
  return printable(
    blocks
      .filter(({ length }) => length > 0)
      .map((lines) => `${lines.join("\n")}\n`)
      .join("\n"),
  );
}

/** Without its figures, which only a report asks for. */
export function analysisAsJson(analysis: Analysis): string {
  const { warnings, notes, comparisons } = analysis;
  return `${JSON.stringify({
    ...analysis,
    warnings: warnings.map(inFlags),
    notes: notes.map(inFlags),
    comparisons: comparisons.map(({ result, ...comparison }) => ({
      ...comparison,
      result: { ...result, warnings: result.warnings.map(inFlags) },
      figures: undefined,
    })),
  })}\n`;
}

export function resultsAsJson({ comparisons, batch }: Analysis): string {
  const lines = comparisons.map(({ each, groups, adjustedP, rejected, result }) =>
    JSON.stringify({
      ...(batch ? { each, groups, adjustedP, rejected } : { groups }),
      ...result,
      warnings: result.warnings.map(inFlags),
    }),
  );
  return batch ? `[\n${lines.join(",\n")}\n]\n` : `${lines[0]}\n`;
}
