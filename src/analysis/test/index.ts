// The third stage: from each question to its p-value, regions and doubts.
import { AkmeError, plural } from "../../errors.js";
import { say } from "../../message.js";
import { benjaminiHochberg } from "../../stats/p-values.js";
import { labelsOf } from "../design/questions.js";
import type { Question, StudyDesign } from "../design/study-design.js";
import { withNotes } from "../notes.js";
import { levelsOf } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { adaptiveTest } from "./adaptive.js";
import { forAnalysis } from "./advice.js";
import type { Answer, Answers } from "./answers.js";
import { toComparison } from "./comparison.js";
import { chooseExhibits } from "./exhibits.js";
import { paperTest } from "./paper.js";
import type { Conclusion, TestRun } from "./test-run.js";

/** Adaptive tests of a batch that are kept until its findings are known. Any more are run again. */
const MOST_KEPT = 32;

/** A test's error, under the names of its groups. */
function explained(error: unknown, question: Question): unknown {
  if (!(error instanceof AkmeError)) return error;
  const { each } = question;
  const remedy = error.code === "map-mismatch" ? " (akme embed can copy the map of a saved one.)" : "";
  return new AkmeError(
    error.code,
    say`${each === undefined ? "" : `${each}: `}${labelsOf(question).join(" against ")}: ${forAnalysis(error)}${remedy}`,
  );
}

function runTest(question: Question, design: StudyDesign, options: AnalysisOptions): TestRun {
  try {
    return (design.method.test === "adaptive" ? adaptiveTest : paperTest)(question, design, options);
  } catch (error) {
    throw explained(error, question);
  }
}

/** What is held of a question's test while the others are run. */
interface Pending {
  readonly question: Question;
  readonly pValue: number;
  /** What is no finding even before adjusting is concluded at once. */
  readonly conclusion?: Conclusion;
  readonly kept?: TestRun;
}

/** In a batch, a question with too few units is left out, like one with too few points. */
function runAll(
  design: StudyDesign,
  options: AnalysisOptions,
): { pending: Pending[]; refusals: AkmeError[] } {
  const { fdr } = levelsOf(options);
  const refusals: AkmeError[] = [];
  const pending = design.questions.flatMap((question, i): Pending[] => {
    try {
      const run = runTest(question, design, options);
      const { pValue } = run;
      if (pValue > fdr) return [{ question, pValue, conclusion: run.conclude(fdr, false) }];
      return [{ question, pValue, kept: design.method.test === "paper" || i < MOST_KEPT ? run : undefined }];
    } catch (error) {
      if (!(error instanceof AkmeError && error.code === "too-few-units")) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (pending.length === 0) throw refusals[0];
  return { pending, refusals };
}

/** Settles which tests are findings, with control of the false discovery rate. */
function concludeAll(pending: readonly Pending[], design: StudyDesign, options: AnalysisOptions): Answer[] {
  const { fdr } = levelsOf(options);
  const adjusted = benjaminiHochberg(pending.map(({ pValue }) => pValue));
  return pending.map(({ question, conclusion, kept }, i) => {
    const decision = { adjustedP: adjusted[i], rejected: adjusted[i] <= fdr };
    const final = conclusion ?? (kept ?? runTest(question, design, options)).conclude(fdr, decision.rejected);
    return { question, comparison: toComparison(question, final, decision, design.warnings) };
  });
}

export function testQuestions(design: StudyDesign, options: AnalysisOptions): Answers {
  const notes = [...design.notes];
  try {
    const { pending, refusals } = runAll(design, options);
    if (refusals.length > 0)
      notes.push(
        say`${plural(refusals.length, "comparison")} could not be tested. The first is ${refusals[0]}`,
      );
    const answers = concludeAll(pending, design, options);
    return {
      comparisons: answers.map(({ comparison }) => comparison),
      exhibits: options.figures ? chooseExhibits(answers, design, options) : [],
      notes,
    };
  } catch (error) {
    throw withNotes(error, notes);
  }
}
