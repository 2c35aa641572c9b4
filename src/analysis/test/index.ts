// The third stage: from each question to its p-value, regions and doubts.
import { AkmeError, plural, unlessRefused } from "../../errors.js";
import { say } from "../../message.js";
import { benjaminiHochberg } from "../../stats/p-values.js";
import { labelsOf } from "../design/questions.js";
import type { Group, Question, StudyDesign } from "../design/study-design.js";
import { withNotes } from "../notes.js";
import { levelsOf } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { adaptiveTest } from "./adaptive.js";
import { forAnalysis } from "./advice.js";
import type { Answer, Answers } from "./answers.js";
import { toComparison } from "./comparison.js";
import { chooseExhibits } from "./exhibits.js";
import { explain } from "./explain.js";
import { paperTest } from "./paper.js";
import type { Conclusion, Decision, TestRun } from "./test-run.js";

/** Adaptive tests of a batch that are kept until its findings are known. Any more are run again. */
const MOST_KEPT = 32;

/** A test's error, under the names of its groups. */
function withGroupNames(error: unknown, question: Question): unknown {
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
    throw withGroupNames(error, question);
  }
}

/** What is held of a question's test while the others are run. */
interface Pending {
  readonly question: Question;
  readonly pValue: number;
  readonly logPValue: number;
  /** The groups that were left out of the rest, because they explain a difference from it. */
  readonly explainedBy?: string[];
  /** What is no finding even before adjusting is concluded at once. */
  readonly conclusion?: Conclusion;
  readonly kept?: TestRun;
}

/** Alone, a test of a batch needs its share of the false discovery rate. */
function noFinding({ questions }: StudyDesign, options: AnalysisOptions): Decision {
  const { fdr } = levelsOf(options);
  return { finding: false, alpha: fdr, level: fdr / questions.length };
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
      const { pValue, logPValue } = run;
      if (pValue > fdr)
        return [{ question, pValue, logPValue, conclusion: run.conclude(noFinding(design, options)) }];
      return [
        {
          question,
          pValue,
          logPValue,
          kept: design.method.test === "paper" || i < MOST_KEPT ? run : undefined,
        },
      ];
    } catch (error) {
      if (!(error instanceof AkmeError && error.code === "too-few-units")) throw error;
      refusals.push(error);
      return [];
    }
  });
  if (pending.length === 0) throw refusals[0];
  return { pending, refusals };
}

/** Benjamini and Hochberg's adjusted p-values, and the p-value that their findings needed. */
function adjust(pending: readonly Pending[], fdr: number): { adjusted: Float64Array; level: number } {
  const adjusted = Float64Array.from(benjaminiHochberg(pending.map(({ pValue }) => pValue)));
  return { adjusted, level: (fdr * Math.max(1, adjusted.filter((p) => p <= fdr).length)) / pending.length };
}

/** The same tests, but that a finding which stronger ones explain has the p-value of its test without them. */
function explainAll(pending: readonly Pending[], design: StudyDesign, options: AnalysisOptions): Pending[] {
  const { fdr } = levelsOf(options);
  const { adjusted, level } = adjust(pending, fdr);
  const findings = pending.filter((_, i) => adjusted[i] <= fdr).sort((a, b) => a.logPValue - b.logPValue);
  const stronger = new Set<Group>();
  const replaced = new Map<Pending, Pending>();
  const test = (question: Question) => unlessRefused(() => runTest(question, design, options));
  for (const finding of findings) {
    const { question, kept } = finding;
    const { outcome } = question;
    if (outcome.kind !== "rest") continue;
    const explanation =
      outcome.groups.some((group) => stronger.has(group)) &&
      explain({ question, run: kept ?? runTest(question, design, options) }, stronger, level, test);
    if (!explanation) {
      stronger.add(outcome.groups[outcome.index]);
      continue;
    }
    const explainedBy = explanation.groups.map(({ label }) => label);
    replaced.set(finding, { ...finding, pValue: explanation.pValue, explainedBy });
  }
  return pending.map((each) => replaced.get(each) ?? each);
}

/** Settles which tests are findings, with control of the false discovery rate. */
function concludeAll(pending: readonly Pending[], design: StudyDesign, options: AnalysisOptions): Answer[] {
  const { fdr } = levelsOf(options);
  const { adjusted, level } = adjust(pending, fdr);
  return pending.map(({ question, conclusion, kept, explainedBy }, i) => {
    const rejected = adjusted[i] <= fdr;
    const decision = rejected ? { finding: true, alpha: fdr, level } : noFinding(design, options);
    const final = conclusion ?? (kept ?? runTest(question, design, options)).conclude(decision);
    return {
      question,
      comparison: toComparison(
        question,
        final,
        { adjustedP: adjusted[i], rejected, explainedBy },
        design.warnings,
      ),
    };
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
    const answers = concludeAll(explainAll(pending, design, options), design, options);
    return {
      comparisons: answers.map(({ comparison }) => comparison),
      exhibits: options.figures ? chooseExhibits(answers, design, options) : [],
      notes,
    };
  } catch (error) {
    throw withNotes(error, notes);
  }
}
