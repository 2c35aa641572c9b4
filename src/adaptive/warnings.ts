import { plural } from "../errors.js";
import type { Warning } from "../errors.js";
import { eventCount } from "../points/amounts.js";
import type { Domain } from "../points/window.js";
import { countHands } from "../stats/hands.js";
import type { Side, Units } from "./sides.js";
import type { Sites } from "./sites.js";
import type { View } from "./views.js";

/** Weights that leave a side worth fewer equal points than this are uneven. */
const LEAST_WEIGHTED = 30;

/** Whether the ways to deal the units out, or to give them signs, are too few to reach a small p-value. */
function areFew({ codes, count }: Units): boolean {
  const [inA, inB] = codes.map((own) => (count > 2000 ? count : new Set(own).size));
  if (inA + inB > count) return count < 8;
  return countHands(count, Math.min(inA, inB, 8)) < 200;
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

interface Study {
  readonly sides: readonly Side[];
  readonly units?: Units;
  readonly window?: Domain;
  readonly sites: Sites;
  readonly views: readonly View[];
}

function eventsOutside({ x, y, multiplicity }: Side, { contains }: Domain): number {
  let outside = 0;
  for (let i = 0; i < x.length; i++) if (!contains(x[i], y[i])) outside += multiplicity ? multiplicity[i] : 1;
  return outside;
}

function placeWarning({ sides, window, views: [{ sheet }] }: Study): Warning[] {
  const some = (count: number) =>
    `${count} of ${plural(sides[0].events + sides[1].events, "point")} ${count === 1 ? "lies" : "lie"}`;
  const fate = "count as one more place, where no region is sought.";
  const count = window
    ? eventsOutside(sides[0], window) + eventsOutside(sides[1], window)
    : sheet.off[0].events + sheet.off[1].events;
  if (count === 0) return [];
  return [
    window
      ? {
          code: "points-outside-window",
          message: `${some(count)} outside the window. They were kept; those well beyond its bounding box ${fate}`,
        }
      : { code: "far-outliers", message: `${some(count)} far from all others. Such points ${fate}` },
  ];
}

export function adaptiveWarnings(study: Study): Warning[] {
  const { sides, units, sites } = study;
  const warnings = placeWarning(study);
  if (sites.unseen > 0) {
    warnings.push({
      code: "many-sites",
      message: `The points lie at ${sites.frames.length + sites.unseen} distant sites, and differences within the ${sites.unseen} smallest were not sought. Compare those apart.`,
    });
  }
  const light = sides.find(
    ({ readers, size, events }) => readers.length === 1 && size < Math.min(LEAST_WEIGHTED, events / 4),
  );
  if (light) {
    warnings.push({
      code: "uneven-weights",
      message: `A few points carry much of the weight: the ${light.events} of ${light.label} are worth ${Math.round(light.size)} equal ones. The p-value is rough, and a real difference is easily missed.`,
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
