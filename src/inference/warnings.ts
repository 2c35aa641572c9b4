import type { Warning } from "../errors.js";
import { say } from "../message.js";
import type { Design } from "./design.js";
import { levelWarning, unitWarning } from "./level-warnings.js";
import type { Settings } from "./options.js";
import type { Tester } from "./tester.js";
import type { Dependence } from "./units/dependence.js";

export function outsideWarning(label: string, outside: number | "some", points: number): Warning {
  return {
    code: "points-outside-window",
    message:
      `${label}: ${outside} of ${points} points lie outside the window. They were kept, since a window ` +
      "never drops points. Check the window and the coordinates.",
  };
}

export function outsideWarnings({ groups }: Design): Warning[] {
  return groups
    .filter(({ sample }) => sample.outside > 0)
    .map(({ label, sample }) => outsideWarning(label, sample.outside, sample.points));
}

/** What the caller should know about a test that has just been run. */
export function testWarnings(
  design: Design,
  dependence: Dependence | undefined,
  settings: Settings,
  { screened }: Tester,
): Warning[] {
  const { groups, replicated } = design;
  const warnings = outsideWarnings(design);

  const total = design.embedder.plan.featureCount;
  if (screened.leftOut.length > 0) {
    warnings.push({
      code: "constant-dimensions",
      message:
        `${screened.leftOut.length} of ${total} dimensions are constant and equal throughout, as when all points lie ` +
        "on one line. They were left out.",
    });
  }
  if (screened.separated > 0) {
    warnings.push({
      code: "zero-variance",
      message:
        `${screened.separated} of ${total} dimensions differ between the ${replicated ? "groups" : "patterns"} but do ` +
        "not vary within them. The size of the p-value means little.",
    });
  }
  const samples = groups.map(({ sample }) => sample);
  const doubt = dependence
    ? unitWarning(dependence, settings)
    : levelWarning(design.embedder.plan, samples, settings);
  return doubt ? [...warnings, { code: doubt.code, ...say`${doubt}` }] : warnings;
}
