// What all maps share: their options, and the choice of a frame.
import { plural } from "../errors.js";
import type { Projection } from "../io/geo/projection.js";
import { badOption } from "../options.js";
import type { Domain } from "../points/window.js";
import type { Coastlines } from "./coastlines.js";
import { checkFigure } from "./figure.js";
import type { FigureOptions, LegendEntry } from "./figure.js";
import { planarFrame } from "./frame.js";
import type { Frame, Position } from "./frame.js";
import { geographicFrame } from "./geography.js";
import { markup } from "./markup.js";

export interface MapOptions extends FigureOptions {
  /** The projection that the points came from. The map then has degrees on its axes, and a scale bar. */
  projection?: Projection;
  /** From `loadCoastlines`. They are drawn on a map that has a projection and is at least 600 km across. */
  coastlines?: Coastlines;
}

/** Returns the figure's width. */
export function checkMap(options: MapOptions, more: string[], owner: string): number {
  const width = checkFigure(options, ["projection", "coastlines", ...more], owner);
  const { projection, coastlines } = options;
  if (projection !== undefined && !(typeof projection?.invert === "function" && projection.centre))
    throw badOption("projection", "the result of localProjection", projection);
  if (coastlines !== undefined && coastlines?.type !== "MultiPolygon")
    throw badOption("coastlines", "the awaited result of loadCoastlines", coastlines);
  return width;
}

export function mapFrame(box: readonly number[], width: number, options: MapOptions): Frame {
  const { projection, coastlines, unit } = options;
  return projection ? geographicFrame(box, width, projection, coastlines) : planarFrame(box, width, unit);
}

export function padded(box: readonly number[]): number[] {
  const pad = 0.03 * Math.max(box[2] - box[0], box[3] - box[1]);
  return box.map((edge, i) => (i < 2 ? edge - pad : edge + pad));
}

export function windowRing({ vertices, box: [left, bottom, right, top] }: Domain): readonly Position[] {
  return (
    vertices ?? [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ]
  );
}

export function offMapEntries(count: number): LegendEntry[] {
  return count > 0 ? [[markup``, `${plural(count, "point")} off the map`]] : [];
}
