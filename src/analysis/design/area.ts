// The study area, which is given in the data's own coordinates, and the projection that it or a saved map settles.
import type { MapSpec } from "../../embedding/spec.js";
import { AkmeError, isList } from "../../errors.js";
import { longitudeSpan } from "../../io/geo/degrees.js";
import { boundsOf } from "../../io/geo/placeholders.js";
import {
  isProjectionCrs,
  localProjection,
  projectionAt,
  projectionFromCrs,
} from "../../io/geo/projection.js";
import type { Projection } from "../../io/geo/projection.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import type { Points } from "../../points/reader.js";
import type { Window } from "../../points/window.js";
import type { SpaceOptions } from "../options.js";
import { checkBox } from "../source-options.js";

export type Area = { box: number[] } | { vertices: Points };

type Json = { features?: Json[]; geometry?: Json; type?: string; coordinates?: unknown[] };

/** The outer ring of a GeoJSON polygon, which may be wrapped in a Feature and a collection of one. */
function ringOf(json: Json): Points {
  const feature = json.features?.length === 1 ? json.features[0] : json;
  const { type, coordinates } = feature?.geometry ?? feature ?? {};
  const polygon =
    type === "MultiPolygon" && coordinates?.length === 1 ? coordinates[0] : type === "Polygon" && coordinates;
  if (Array.isArray(polygon) && Array.isArray(polygon[0]))
    return polygon[0].map((position) => position?.slice?.(0, 2));
  throw new AkmeError("invalid-window", say`${option("window")} must be one polygon, or a list of vertices.`);
}

export function toArea(window: SpaceOptions["window"]): Area | undefined {
  if (window === undefined) return undefined;
  if (typeof window !== "object" || window === null || (isList(window) && typeof window[0] !== "object"))
    return { box: checkBox("window", window) };
  return { vertices: isList(window) || "x" in window ? (window as Points) : ringOf(window as Json) };
}

/** A projection that depends on the area alone, so that files embedded with one window can be compared. */
export function projectionFor(area: Area): Projection {
  if ("vertices" in area) return localProjection([area.vertices]);
  const [west, south, east, north] = area.box;
  if (Math.max(-south, north) > 90 || Math.min(west, east) < -180 || Math.max(west, east) > 360) {
    throw new AkmeError(
      "invalid-window",
      say`The points are in degrees, so ${option("window")} must be too, not ${area.box.join()}.`,
    );
  }
  const span = longitudeSpan(area.box);
  const round = (degrees: number) => Number(degrees.toFixed(6)) + 0;
  if (span >= 360 && south * north >= 0) return projectionAt(0, north > 0 ? 90 : -90);
  return projectionAt(round(((west + span / 2 + 180) % 360) - 180), round((south + north) / 2));
}

/** The projection that a saved map remembers. Points that join it must be of the same kind. */
export function savedProjection({ crs }: MapSpec, geographic: boolean | undefined): Projection | undefined {
  if (geographic === undefined || geographic === isProjectionCrs(crs))
    return isProjectionCrs(crs) ? projectionFromCrs(crs) : undefined;
  const [points, embedding] = geographic
    ? ["longitude and latitude", "planar"]
    : ["planar", "longitude and latitude"];
  throw new AkmeError(
    "ambiguous-input",
    say`The points are ${points}, but those of the saved embedding were ${embedding}. If that is wrong, say so (${option("coordinates")}).`,
  );
}

/** The area as the library's window. A box in degrees becomes the rectangle around its projection. */
export function windowFor(area: Area, projection: Projection | undefined): Window {
  if ("vertices" in area) return projection?.project(area.vertices) ?? area.vertices;
  if (!projection) return area.box;
  const [west, south, , north] = area.box;
  const steps = 64;
  const grid = Array.from({ length: (steps + 1) ** 2 }, (_, i) => [
    ((west + (longitudeSpan(area.box) * (i % (steps + 1))) / steps + 180) % 360) - 180,
    Math.min(north, south + ((north - south) * Math.floor(i / (steps + 1))) / steps),
  ]);
  // The edges bulge a little between the grid's nodes.
  const box = boundsOf(projection.project(grid));
  return box.map((edge, i) => edge + 5e-4 * (edge - box[(i + 2) % 4]));
}

export function projectionNote({ centre }: Projection): Message {
  return say`Projected to kilometres about longitude ${centre[0]}, latitude ${centre[1]} (equal-area).`;
}
