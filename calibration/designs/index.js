// Study designs drawn at random, each with a known answer. Every run has new sizes, shapes and dependence.
import { compareAdaptive } from "akme";
import { AWKWARD } from "./awkward.js";
import { COMMON } from "./common.js";
import { generator } from "./parts.js";

export const FAMILIES = { ...COMMON, ...AWKWARD };

/** The p-value of one design of a family. The level is so low that no time goes on regions. */
export function pValueOf(family, r, planted) {
  const { a, b, options } = family(r, planted);
  return compareAdaptive(a, b, { ...options, alpha: 1e-300 }).pValue;
}

const tableOf = (title, families) => ({
  title,
  runs: 2000,
  columns: ["False alarms", "At 0.001", "Least p", "Power"],
  leastColumn: 2,
  rows: Object.entries(families).map(([label, family]) => ({
    label,
    trial: () => (random) => {
      const r = generator(random.word());
      const [none, spot] = [false, true].map((planted) => pValueOf(family, r, planted));
      return [none <= 0.05, none <= 0.001, none, spot <= 0.05];
    },
  })),
});

export const designTables = () => [tableOf("Common designs", COMMON), tableOf("Awkward designs", AWKWARD)];
