import { kernelFor } from "../kernel/backend.js";
import { emptyBox, forEachChunk, widenBox } from "../points/chunks.js";
import { findOutliers } from "../points/outliers.js";
import { pickRows } from "../points/pick.js";
import { openPoints } from "../points/reader.js";
import type { PlanarPoints } from "../points/reader.js";
import { boxDiameter } from "../points/window.js";
import { localProjection } from "./projection.js";

export interface Placeholders {
  /** The positions of the doubtful points. */
  rows: number[];
  /** How many of them are exactly 0, 0. */
  zeros: number;
  /** A box around the other points, in the given coordinates. Across the antimeridian its west edge is the larger. */
  bbox: number[];
}

export function boundsOf(points: PlanarPoints): number[] {
  const box = emptyBox(2);
  forEachChunk(openPoints(points, 2, "The pattern"), kernelFor("auto"), box);
  return box;
}

/** The bounds of points, rounded outwards to a few digits. */
function roundedBox(points: PlanarPoints, geographic: boolean): number[] {
  let box = boundsOf(points);
  if (geographic) {
    const eastward = boundsOf({ x: points.x.map((longitude) => (longitude + 360) % 360), y: points.y });
    if (eastward[2] - eastward[0] < box[2] - box[0] - 1) box = eastward;
  }
  const step = 10 ** Math.floor(Math.log10(boxDiameter(box) || 1) - 2);
  return box.map((edge, i) => {
    const rounded = (i < 2 ? Math.floor(edge / step - 1e-6) : Math.ceil(edge / step + 1e-6)) * step;
    const wrapped = !geographic
      ? rounded
      : i % 2
        ? Math.max(-90, Math.min(90, rounded))
        : rounded > 180
          ? rounded - 360
          : Math.max(-180, rounded);
    return Number(wrapped.toPrecision(12));
  });
}

/** Finds points that probably stand for "unknown": those at 0, 0 or far from nearly all others. It drops nothing. */
export function findPlaceholders(table: PlanarPoints & { geographic?: boolean }): Placeholders | undefined {
  const { x, y, geographic = false } = table;
  const [zeros, others]: number[][] = [[], []];
  for (let row = 0; row < x.length; row++) (x[row] === 0 && y[row] === 0 ? zeros : others).push(row);
  if (others.length === 0) return undefined;
  const given = pickRows(table, others);
  const planar = geographic ? localProjection([given]).project(given) : given;
  const bounds = boundsOf(planar);
  const core = findOutliers([openPoints(planar, 2, "The table")], bounds, kernelFor("auto"))?.core ?? bounds;

  const withOrigin = [...core];
  widenBox(withOrigin, [0, 0, 0, 0]);
  const doubtful = geographic || boxDiameter(withOrigin) > 3 * boxDiameter(core) ? zeros : [];
  const inCore = (i: number) =>
    planar.x[i] >= core[0] && planar.y[i] >= core[1] && planar.x[i] <= core[2] && planar.y[i] <= core[3];
  const rows = doubtful.concat(others.filter((_, i) => !inCore(i))).sort((a, b) => a - b);
  if (rows.length === 0) return undefined;
  return {
    rows,
    zeros: doubtful.length,
    bbox: roundedBox(
      pickRows(
        table,
        others.filter((_, i) => inCore(i)),
      ),
      geographic,
    ),
  };
}
