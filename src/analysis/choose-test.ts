// Which test an analysis runs.
import type { TestOptions } from "../inference/options.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import type { Dataset } from "./dataset.js";
import { misuse } from "./options.js";
import type { AnalysisOptions } from "./options.js";

export interface TestChoice {
  readonly test: "adaptive" | "paper";
  /** What the paper's test is given unless the options say otherwise. */
  readonly defaults: Pick<TestOptions, "variance" | "resample">;
}

const PAPER_OPTIONS = [
  "sigmas",
  "directions",
  "roots",
  "combine",
  "variance",
  "bayesFactor",
  "effectiveSize",
] as const;

export function chooseTest(
  { saved, embeddings, z }: Dataset,
  options: AnalysisOptions,
  notes: Message[],
): TestChoice {
  if (options.test === "paper") return { test: "paper", defaults: {} };
  if (saved.size === 0 && !embeddings && !z) {
    const misfit = PAPER_OPTIONS.find((name) => (options[name] ?? false) !== false);
    if (misfit)
      throw misuse(
        say`The adaptive test has no ${option(misfit)}. That belongs to the paper's test (${option("test", "paper")}).`,
      );
    return { test: "adaptive", defaults: {} };
  }
  // Pooling holds its level for a small group, and permutation also for strays, but it needs the points.
  const pooled =
    options.replicate === undefined && options.unit === undefined && options.dependenceRange === undefined;
  const reason = z
    ? "The adaptive test is for two coordinates"
    : "The adaptive test needs points, which a saved embedding does not hold";
  const permuted = z !== undefined && options.effectiveSize === undefined;
  notes.push(
    say`${reason}, so the paper's test was used${pooled ? ", with pooled variances" : ""}${permuted ? ", by resampling" : ""}. It gives no regions.`,
  );
  return {
    test: "paper",
    defaults: { variance: pooled ? "pooled" : undefined, resample: permuted ? {} : undefined },
  };
}
