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

export function asText({ headline, facts, table, warnings, notes }: Analysis): string {
  const blocks = [
    [headline],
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

export function asJson({ comparisons, batch }: Analysis): string {
  const lines = comparisons.map(({ each, groups, adjustedP, rejected, result }) =>
    JSON.stringify({
      ...(batch ? { each, groups, adjustedP, rejected } : { groups }),
      ...result,
      warnings: result.warnings.map(inFlags),
    }),
  );
  return batch ? `[\n${lines.join(",\n")}\n]\n` : `${lines[0]}\n`;
}
