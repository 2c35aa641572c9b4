import Papa from "papaparse";
import { facets } from "../inference/facets.js";
import { checkAnalysis } from "./options.js";
import type { Analysis } from "./types.js";
import { printable } from "./words.js";

/** An analysis as CSV, with a row for each comparison. */
export function toCsv(analysis: Analysis): string {
  const { comparisons: rows, replicate } = checkAnalysis(analysis, "toCsv");
  const twoGroups = rows.every(({ groups }) => groups.length === 2);
  const records = rows.map(({ each, groups, result, adjustedP, rejected }) => {
    const { counts, pointCounts, pValue, logPValue, logBayesFactor } = result;
    const [{ wavelength, degrees }] = facets(result).cells;
    const patterns = counts.map((count) => (replicate === undefined ? 1 : count));
    return {
      ...(each !== undefined && { each }),
      ...(twoGroups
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
      ...(logBayesFactor !== undefined && { logBayesFactor }),
      ...Object.fromEntries(result.mmdSquared.map((value, i) => [`mmdSquared${i + 1}`, value])),
      wavelength,
      degrees,
      warnings: [...new Set(result.warnings.map(({ code }) => code))].join("|"),
    };
  });
  // A label that starts like a formula gets an apostrophe, so that a spreadsheet shows it as text.
  return `${printable(Papa.unparse(records, { newline: "\n", escapeFormulae: /^[=+\-@\t\r]/ }))}\n`;
}
