/** Longitudes may run from −180 to 180, or from 0 to 360. */
export function inDegreeRange(longitude: number, latitude: number): boolean {
  return longitude >= -180 && longitude <= 360 && Math.abs(latitude) <= 90;
}
