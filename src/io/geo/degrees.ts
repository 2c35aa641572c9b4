/** Longitudes may run from −180 to 180, or from 0 to 360. */
export function inDegreeRange(longitude: number, latitude: number): boolean {
  return longitude >= -180 && longitude <= 360 && Math.abs(latitude) <= 90;
}

/** Degrees from a box's west edge to its east edge, which may lie across the antimeridian. */
export function longitudeSpan([west, , east]: readonly number[]): number {
  return east > west ? east - west : east + 360 - west;
}
