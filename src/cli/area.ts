// --bbox and --window, which are given in the file's own coordinates.
import { boundsOf } from "../io/placeholders.js";
import { localProjection, projectionAt } from "../io/projection.js";
import type { Projection } from "../io/projection.js";
import { readPoints } from "../io/read.js";
import type { Points } from "../points/reader.js";
import type { Window } from "../points/window.js";
import { BAD_USAGE, Failure, within } from "./failure.js";
import { openInput, readSmall } from "./files.js";
import type { MapFlags, ReadFlags } from "./flags.js";
import { plural } from "../errors.js";

/** Degrees from a box's west edge to its east edge, which may lie across the antimeridian. */
function longitudeSpan([west, , east]: readonly number[]): number {
  return east > west ? east - west : east + 360 - west;
}

/** Applies --bbox and --drop-zero, and counts what they drop. */
export class Clip {
  private outside = 0;
  private zeros = 0;
  private seen = 0;
  private readonly flags: ReadFlags;

  constructor(flags: ReadFlags) {
    this.flags = flags;
  }

  get active(): boolean {
    return Boolean(this.flags.bbox || this.flags.dropZero);
  }

  keeps(x: number, y: number, geographic: boolean): boolean {
    const { bbox, dropZero } = this.flags;
    this.seen++;
    if (dropZero && x === 0 && y === 0) return !++this.zeros;
    if (!bbox) return true;
    if (!geographic && bbox[0] > bbox[2])
      throw new Failure(BAD_USAGE, `--bbox ${bbox.join()} has xmin above xmax.`);
    const across =
      (x >= bbox[0] && x <= bbox[2]) || (geographic && (x - bbox[0] + 720) % 360 <= longitudeSpan(bbox));
    return (across && y >= bbox[1] && y <= bbox[3]) || !++this.outside;
  }

  notes(): string[] {
    const total = plural(this.seen, "point");
    return [
      ...(this.flags.dropZero ? [`--drop-zero dropped ${this.zeros} of ${total}.`] : []),
      ...(this.flags.bbox ? [`--bbox dropped ${this.outside} of ${total}.`] : []),
    ];
  }
}

export type Area = { box: number[] } | { vertices: Points };

type Json = { features?: Json[]; geometry?: Json; type?: string; coordinates?: unknown[] };

/** The outer ring of a GeoJSON polygon, or a bare list of vertices. */
function ringOf(json: Json, path: string): Points {
  if (Array.isArray(json)) return json;
  if (json?.features?.length === 1) return ringOf(json.features[0], path);
  if (json?.geometry) return ringOf(json.geometry, path);
  const polygon =
    json?.type === "MultiPolygon" && json.coordinates?.length === 1
      ? json.coordinates[0]
      : json?.type === "Polygon" && json.coordinates;
  if (Array.isArray(polygon) && Array.isArray(polygon[0]))
    return polygon[0].map((position) => position?.slice?.(0, 2));
  throw new Failure(BAD_USAGE, `${path}: a window must be one polygon, or a list of vertices.`);
}

export async function readArea({ window }: MapFlags): Promise<Area | undefined> {
  if (typeof window !== "string") return window && { box: window };
  return within(window, async () => {
    const bytes = await readSmall(openInput(window), window);
    const text = bytes.toString().trim();
    if (!/^[[{]/.test(text)) return { vertices: await readPoints(bytes) };
    try {
      return { vertices: ringOf(JSON.parse(text), window) };
    } catch (error) {
      throw error instanceof SyntaxError
        ? new Failure(BAD_USAGE, `${window}: it is not valid JSON (${error.message}).`)
        : error;
    }
  });
}

/** A projection that depends on the area alone, so that files embedded with one --window can be compared. */
export function projectionFor(area: Area): Projection {
  if ("vertices" in area) return localProjection([area.vertices]);
  const [west, south, east, north] = area.box;
  if (Math.max(-south, north) > 90 || Math.min(west, east) < -180 || Math.max(west, east) > 360) {
    throw new Failure(
      BAD_USAGE,
      `the points are in degrees, so --window must be too, not ${area.box.join()}.`,
    );
  }
  const span = longitudeSpan(area.box);
  const round = (degrees: number) => Number(degrees.toFixed(6)) + 0;
  if (span >= 360 && south * north >= 0) return projectionAt(0, north > 0 ? 90 : -90);
  return projectionAt(round(((west + span / 2 + 180) % 360) - 180), round((south + north) / 2));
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

export function projectionNote({ centre }: Projection): string {
  return `Projected to kilometres about longitude ${centre[0]}, latitude ${centre[1]} (equal-area).`;
}
