// What the test stage gives.
import type { AdaptiveResult } from "../../adaptive/describe/result.js";
import type { Question } from "../design/study-design.js";
import type { Noted } from "../notes.js";
import type { Comparison } from "../types.js";

export interface Answer {
  readonly question: Question;
  readonly comparison: Readonly<Comparison>;
}

/** An answer that is to be drawn. */
export interface Exhibit extends Answer {
  /** Of the adaptive test. Unlike the comparison's own result, it has a surface, and its regions are in the plane. */
  readonly mapped?: AdaptiveResult;
}

export interface Answers extends Noted {
  /** One for each question that could be tested, in order. */
  readonly comparisons: readonly Readonly<Comparison>[];
  /** Strongest first. There are none unless figures were asked for. */
  readonly exhibits: readonly Exhibit[];
}
