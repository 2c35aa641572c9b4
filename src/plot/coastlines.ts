/** Land as GeoJSON in degrees. As d3-geo wants it, outer rings run clockwise. */
export interface Coastlines {
  type: "MultiPolygon";
  coordinates: number[][][][];
}

/** A map shows coastlines if its longer side is at least this many kilometres. On a smaller one they are too coarse. */
export const CONTINENTAL = 600;

/**
 * The world's coastlines, from Natural Earth, for the `coastlines` option of a map. They are part of the package, in a
 * module that is loaded by the first call.
 *
 * @example plotRatio(result, { projection, coastlines: await loadCoastlines() })
 */
export async function loadCoastlines(): Promise<Coastlines> {
  const { LAND, STEPS_A_DEGREE } = await import("./coastline-data.js");
  function toRing(steps: number[]): number[][] {
    const ring: number[][] = [];
    let [x, y] = [0, 0];
    for (let i = 0; i < steps.length; i += 2) {
      x += steps[i];
      y += steps[i + 1];
      ring.push([x / STEPS_A_DEGREE, y / STEPS_A_DEGREE]);
    }
    return [...ring, ring[0]];
  }
  const polygons = JSON.parse(LAND) as number[][][];
  return { type: "MultiPolygon", coordinates: polygons.map((rings) => rings.map(toRing)) };
}
