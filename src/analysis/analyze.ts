// The pipeline behind the command and the app. Each stage is a folder, and may import only those before it.
import { describeAnswers } from "./describe/index.js";
import { designStudy } from "./design/index.js";
import { loadTable } from "./load/index.js";
import type { AnalysisSource } from "./load/inputs.js";
import { checkOptions } from "./options.js";
import type { AnalysisOptions } from "./options.js";
import { testQuestions } from "./test/index.js";
import type { Analysis } from "./types.js";

/**
 * From files, GeoJSON or records to a verdict. An error carries the `notes` that were made before it.
 *
 * @example const { verdict, headline } = await analyze(file, { by: "type" });
 */
export async function analyze(
  source: AnalysisSource | readonly AnalysisSource[],
  options: AnalysisOptions = {},
): Promise<Analysis> {
  checkOptions(options);
  const table = await loadTable(source, options);
  const design = designStudy(table, options);
  const answers = testQuestions(design, options);
  return describeAnswers(design, answers, options);
}
