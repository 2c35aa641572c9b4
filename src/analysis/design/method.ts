// Which test an analysis runs.
import type { TestOptions } from "../../inference/options.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { countHands } from "../../stats/hands.js";
import type { Dataset } from "../load/index.js";
import { misuse } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import type { Contrast, Schedule } from "./contrasts.js";

export interface TestChoice {
  readonly test: "adaptive" | "paper";
  /** What the paper's test is given unless the options say otherwise. */
  readonly defaults: Pick<TestOptions, "variance"> & { readonly permuted?: boolean };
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

/** The least p-value that can come of dealing out two groups' replicates, or of swapping partners. */
function leastResampledP({ sides }: Contrast, paired: boolean | undefined): number {
  if (sides.length > 2) return 0;
  const [a, b] = sides.map(({ patterns }) => patterns.length);
  return paired ? 2 / 2 ** a : (a === b ? 2 : 1) / countHands(a + b, Math.min(a, b, 40));
}

export function chooseTest(
  { saved, embeddings, z }: Dataset,
  { contrasts }: Schedule,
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
    const { replicate, paired, resample, alpha = 0.05, fdr = alpha } = options;
    if (replicate === undefined || resample || contrasts.some((each) => leastResampledP(each, paired) <= fdr))
      return { test: "adaptive", defaults: {} };
    notes.push(
      say`With so few ${paired ? "pairs" : "replicates"} the adaptive test could never reach ${fdr}, so the paper's test was used. It gives no regions.`,
    );
    return { test: "paper", defaults: { variance: paired ? undefined : "pooled" } };
  }
  // Pooling holds its level for a small group, and permutation also for strays, but it needs the points.
  const pooled =
    options.replicate === undefined && options.unit === undefined && options.dependenceRange === undefined;
  const reason = z
    ? "The adaptive test is for two coordinates"
    : "The adaptive test needs points, which a saved embedding does not hold";
  const permuted = pooled && z !== undefined && options.effectiveSize === undefined;
  notes.push(
    say`${reason}, so the paper's test was used${pooled ? ", with pooled variances" : ""}${permuted ? ", by resampling" : ""}. It gives no regions.`,
  );
  return {
    test: "paper",
    defaults: { variance: pooled ? "pooled" : undefined, permuted },
  };
}
