// From the options that say what is independent to a design's units.
import { AkmeError, plural } from "../../errors.js";
import { option, say } from "../../message.js";
import { flag, positive, refuse } from "../../options.js";
import { inColumns } from "../../points/amounts.js";
import type { PointReader } from "../../points/reader.js";
import { designBounds, designPoints } from "../design.js";
import type { Design } from "../design.js";
import type { DependenceOptions, VarianceMethod } from "../options.js";
import { codesFromCells, codesFromLabels } from "./codes.js";
import type { UnitCodes } from "./codes.js";
import { unitErrors } from "./covariance.js";
import type { UnitErrors } from "./covariance.js";
import { tableOfPairs, tableOfPoints } from "./table.js";
import type { UnitTable } from "./table.js";

export interface Dependence {
  readonly kind: "units" | "dependenceRange" | "paired";
  readonly table: UnitTable;
  /** The points behind the table, unless it is of pairs. */
  readonly points?: { readonly readers: readonly PointReader[]; readonly codes: UnitCodes };
  readonly errors: UnitErrors;
  /** What the variances were multiplied by, for dependence across the edges of cells. */
  readonly inflation: number;
}

const MAX_GROUPS = 100;

export function checkPairs(groups: readonly { label: string; inputs: readonly unknown[] }[]): void {
  const odd = groups.find(({ inputs }) => inputs.length !== groups[0].inputs.length);
  if (!odd) return;
  throw new AkmeError(
    "length-mismatch",
    say`${option("paired")} needs a partner for each replicate, but ${groups[0].label} has ${groups[0].inputs.length} and ${odd.label} has ${odd.inputs.length}.`,
  );
}

/** Refuses the options that do not suit single patterns, or replicates. Returns the one that is given, if any. */
export function dependenceKind(
  options: DependenceOptions,
  replicated: boolean,
): Dependence["kind"] | undefined {
  if (replicated) {
    refuse(options, ["units", "dependenceRange"], "A replicated test", "Its replicates are its units.");
    return flag("paired", options.paired) ? "paired" : undefined;
  }
  refuse(options, ["paired"], "A test of single patterns", "Only replicates can be paired.");
  if (options.dependenceRange === undefined) return options.units === undefined ? undefined : "units";
  positive("dependenceRange", options.dependenceRange);
  return "dependenceRange";
}

/** Each group needs two units to have a variance, and the contrasts need more units than there are of them. */
export function checkUnits({ codes, count }: UnitCodes, readers: readonly PointReader[], kind: string): void {
  const lone = codes.findIndex((own) => own.every((code) => code === own[0]));
  if (lone < 0 && count >= codes.length) return;
  const fact =
    lone < 0
      ? `There are ${plural(count, "unit")} for ${codes.length} groups`
      : `${readers[lone].label} lies in one unit`;
  throw new AkmeError(
    "too-few-units",
    say`${fact}, too few to tell how much they vary. Choose smaller ones (${option(kind)}).`,
  );
}

/**
 * Points on either side of a cell's edge may still depend on each other. Of the pairs in a disc as wide as a cell, a half
 * share a cell, and a fifth share one of half the side. So V(∞) ≈ V(side) + 5/3 (V(side) − V(side / 2)). One factor serves
 * all features.
 */
function edgeInflation(whole: UnitErrors, halved: UnitErrors): number {
  const ratios = Array.from(whole.matrices, (entry, i) => halved.matrices[i] / entry).filter(
    (ratio) => ratio > 0 && ratio < Infinity,
  );
  const median = ratios.sort((a, b) => a - b)[ratios.length >> 1] ?? 1;
  return 1 + (5 / 3) * Math.max(0, 1 - median);
}

export function findDependence(
  design: Design,
  options: DependenceOptions,
  variance: VarianceMethod,
): Dependence | undefined {
  const kind = dependenceKind(options, design.replicated);
  if (!kind) return undefined;
  const { embedder, groups } = design;
  if (groups.length > MAX_GROUPS)
    throw new AkmeError(
      "limit-exceeded",
      say`There are ${groups.length} groups; with ${option(kind)} the limit is ${MAX_GROUPS}.`,
    );
  const samples = groups.map(({ sample }) => sample);
  if (kind === "paired") {
    checkPairs(groups);
    if (groups[0].inputs.length < groups.length)
      throw new AkmeError(
        "too-few-replicates",
        `${groups.length} paired groups need at least as many replicates each.`,
      );
    const table = tableOfPairs(groups.map(({ embeddings }) => embeddings));
    return { kind, table, errors: unitErrors(table, samples, "welch"), inflation: 1 };
  }

  const readers = designPoints(design, say`${option(kind)} needs its points.`)
    .flat()
    .map(inColumns);
  const { units, dependenceRange = 0 } = options;
  const cells = (side: number) => codesFromCells(readers, designBounds(design), side, embedder.spec.scales);
  const codes = units !== undefined ? codesFromLabels(units, readers) : cells(dependenceRange);
  checkUnits(codes, readers, kind);
  const table = tableOfPoints(embedder, readers, codes);
  const errors = unitErrors(table, samples, variance);
  const inflation = units
    ? 1
    : edgeInflation(
        errors,
        unitErrors(tableOfPoints(embedder, readers, cells(dependenceRange / 2)), samples, variance),
      );
  const matrices = errors.matrices.map((entry) => entry * inflation);
  return { kind, table, points: { readers, codes }, errors: { ...errors, matrices }, inflation };
}
