import { plural } from "../errors.js";
import type { Warning } from "../errors.js";
import { eventCount } from "../points/amounts.js";
import type { Sheet } from "./sheet.js";
import type { Side, Units } from "./sides.js";

/** Whether the ways to deal the units out, or to give them signs, are too few to reach a small p-value. */
function areFew({ codes, count }: Units): boolean {
  const [inA, inB] = codes.map((own) => (count > 2000 ? count : new Set(own).size));
  if (inA + inB > count) return count < 8;
  let ways = 1;
  for (let i = 0; i < Math.min(inA, inB, 8); i++) ways *= (count - i) / (i + 1);
  return ways < 200;
}

/** Whether the side with fewer replicates also has the sparser ones, so that they cannot stand in for the others. */
function areUnequal(sides: readonly Side[]): boolean {
  const sparsity = sides.map(
    ({ readers }) => readers.reduce((sum, reader) => sum + 1 / eventCount(reader), 0) / readers.length,
  );
  const [a, b] = sides.map(({ readers }) => readers.length);
  return (
    sparsity[0] / a + sparsity[1] / b >
    (1.1 * (1 / a + 1 / b) * (a * sparsity[0] + b * sparsity[1])) / (a + b)
  );
}

export function adaptiveWarnings(
  { sides, units, sheet }: { sides: readonly Side[]; units?: Units; sheet: Sheet },
  windowed: boolean,
): Warning[] {
  const warnings: Warning[] = [];
  const off = sheet.off[0].events + sheet.off[1].events;
  if (off > 0) {
    const where = windowed ? "outside the window" : "far from all others";
    warnings.push({
      code: windowed ? "points-outside-window" : "far-outliers",
      message: `${off} of ${plural(sides[0].events + sides[1].events, "point")} ${off === 1 ? "lies" : "lie"} ${where}. Such points count as one more place, where no region is sought.`,
    });
  }
  if (units && areFew(units)) {
    warnings.push({
      code: "few-units",
      message: `With only ${units.count} independent ${units.kind === "paired" ? "pairs" : units.kind === "dependenceRange" ? "cells" : units.kind}, resampling cannot give a small p-value, and a real difference is easily missed.`,
    });
  }
  if (units?.kind === "replicates" && areUnequal(sides)) {
    warnings.push({
      code: "unequal-replicates",
      message:
        "With fewer points in the replicates of the smaller group, this test raises too many false alarms. Thin the others to match.",
    });
  }
  return warnings;
}
