// Which answers are drawn.
import type { StudyDesign } from "../design/study-design.js";
import type { AnalysisOptions } from "../options.js";
import { mappedResult } from "./adaptive.js";
import type { Answer, Exhibit } from "./answers.js";
import { byStrength } from "./ranking.js";

/** A batch gets figures for its findings, up to this many, or else for its strongest comparison. */
const MOST_EXHIBITS = 6;

export function chooseExhibits(
  answers: readonly Answer[],
  design: StudyDesign,
  options: AnalysisOptions,
): Exhibit[] {
  const chosen = [...answers]
    .sort((a, b) => byStrength(a.comparison, b.comparison))
    .filter(({ comparison }, rank) => rank === 0 || (comparison.rejected && rank < MOST_EXHIBITS));
  if (design.method.test === "paper") return chosen;
  return chosen.map((answer) => ({
    ...answer,
    mapped: mappedResult(answer, design, options),
  }));
}
