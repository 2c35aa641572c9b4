import { geoAzimuthalEqualAreaRaw, geoRotation } from "d3-geo";
import { AkmeError, quote } from "../errors.js";
import { checkArray } from "../options.js";
import { openPoints, toColumns } from "../points/reader.js";
import type { PlanarPoints, Points } from "../points/reader.js";
import { inDegreeRange } from "./coordinates.js";

/**
 * Lambert's azimuthal equal-area projection of a sphere, in kilometres from its centre. It keeps densities, and its only
 * seam is the point opposite the centre.
 */
export interface Projection {
  /** A PROJ string. Pass it to `featureMap`, and embeddings remember it. */
  readonly crs: string;
  /** Longitude and latitude. */
  readonly centre: readonly [number, number];
  project(degrees: Points): PlanarPoints;
  /** From kilometres back to longitude and latitude. */
  invert(x: number, y: number): [number, number];
}

/** The Earth's mean radius, in kilometres. */
const RADIUS = 6371.0088;
const RADIANS = Math.PI / 180;
const CRS = /^\+proj=laea \+lon_0=(\S+) \+lat_0=(\S+) \+R=6371008\.8 \+units=km$/;
// d3's types give this the signature of a factory, but it is the raw projection itself.
const raw = geoAzimuthalEqualAreaRaw as unknown as ((lambda: number, phi: number) => [number, number]) & {
  invert(x: number, y: number): [number, number];
};

function degreeColumns(points: Points, label: string): Float64Array[] {
  const [x, y] = toColumns(openPoints(points, 2, label));
  const bad = x.findIndex((longitude, i) => !inDegreeRange(longitude, y[i]));
  if (bad < 0) return [x, y];
  throw new AkmeError(
    "invalid-points",
    `${label}, point ${bad}: (${x[bad]}, ${y[bad]}) is not (longitude, latitude).`,
  );
}

export function projectionAt(longitude: number, latitude: number): Projection {
  const rotation = geoRotation([-longitude, -latitude]);
  return {
    crs: `+proj=laea +lon_0=${longitude} +lat_0=${latitude} +R=6371008.8 +units=km`,
    centre: [longitude, latitude],
    project(degrees) {
      const [longitudes, latitudes] = degreeColumns(degrees, "The pattern");
      const [x, y] = [new Float64Array(longitudes.length), new Float64Array(longitudes.length)];
      for (let i = 0; i < x.length; i++) {
        const [lambda, phi] = rotation([longitudes[i], latitudes[i]]);
        const [u, v] = raw(lambda * RADIANS, phi * RADIANS);
        x[i] = RADIUS * u;
        y[i] = RADIUS * v;
      }
      return { x, y };
    },
    invert(x, y) {
      const [lambda, phi] = raw.invert(x / RADIUS, y / RADIUS);
      return rotation.invert([lambda / RADIANS, phi / RADIANS]);
    },
  };
}

/** The mean direction of points on the sphere, gathered a part at a time. */
export class Centre {
  private readonly sum = new Float64Array(3);

  add(points: Points, label = "The pattern"): void {
    const [longitudes, latitudes] = degreeColumns(points, label);
    for (let i = 0; i < longitudes.length; i++) {
      const ring = Math.cos(latitudes[i] * RADIANS);
      this.sum[0] += ring * Math.cos(longitudes[i] * RADIANS);
      this.sum[1] += ring * Math.sin(longitudes[i] * RADIANS);
      this.sum[2] += Math.sin(latitudes[i] * RADIANS);
    }
  }

  /** Centred to a ten-thousandth of a degree, so that the order of the points does not show. */
  projection(): Projection {
    const [x, y, z] = this.sum;
    const round = (angle: number) => Math.round((angle / RADIANS) * 1e4) / 1e4 + 0;
    return projectionAt(round(Math.atan2(y, x)), round(Math.atan2(z, Math.hypot(x, y))));
  }
}

/**
 * One projection for all patterns of a comparison, centred on their points.
 *
 * @example
 * const { project } = localProjection([cases, controls]);
 * compare(project(cases), project(controls));
 */
export function localProjection(patterns: readonly Points[]): Projection {
  checkArray(patterns, "localProjection takes an array of patterns");
  const centre = new Centre();
  patterns.forEach((points, i) => centre.add(points, `Pattern ${i}`));
  return centre.projection();
}

export function isProjectionCrs(crs: string | undefined): crs is string {
  return CRS.test(crs ?? "");
}

/** The projection whose `crs` an embedding carries. */
export function projectionFromCrs(crs: string): Projection {
  const [longitude, latitude] = CRS.exec(crs)?.slice(1).map(Number) ?? [];
  if (inDegreeRange(longitude, latitude)) return projectionAt(longitude, latitude);
  throw new AkmeError("invalid-argument", `${quote(crs)} is not the crs of a projection made by akme.`);
}
