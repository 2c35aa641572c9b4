// One comparison by the paper's test.
import { checkDesign } from "../../independence/check-independence.js";
import { runAnova } from "../../inference/anova.js";
import { replicatedDesign, singleDesign } from "../../inference/design.js";
import { TEST_OPTIONS, toSettings } from "../../inference/options.js";
import type { TestOptions } from "../../inference/options.js";
import { runTest } from "../../inference/result.js";
import type { Dimensions, TestResult } from "../../inference/result.js";
import { twoSamples } from "../../inference/statistics/index.js";
import { option, say } from "../../message.js";
import { misuse } from "../options.js";
import type { ContrastData, Tested } from "./observations.js";

export function paperTest(data: ContrastData, given: TestOptions): Tested<TestResult<Dimensions>> {
  const { groups, labels, replicated } = data;
  if (given.bayesFactor && groups.length > 2)
    throw misuse(
      say`${option("bayesFactor")} needs two groups at a time. Use ${option("groups")} or ${option("reference")}.`,
    );
  const options = { ...given, ...data.options };
  const settings = toSettings(options, TEST_OPTIONS, "analyze", groups.length);
  const design = replicated
    ? replicatedDesign(groups, options, labels)
    : singleDesign(groups.flat(), options, labels);
  const result =
    groups.length > 2 ? runAnova(design, settings, options) : runTest(twoSamples, design, settings, options);
  return {
    pValue: result.pValue,
    result: () => result,
    check: (alpha) => checkDesign(design, settings, { logPValue: result.logPValue, alpha }, data.suspects),
  };
}
