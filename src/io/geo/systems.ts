// Coordinate systems, by the names that files give them.
import { COMPOUNDS, LIKE_WGS84, OTHER_DEGREES } from "./epsg-codes.js";

const OGC_CODES: Record<string, number> = { 84: 4326, 83: 4269, 27: 4267 };
/** Web Mercator's older codes. */
const WEB_MERCATOR = [3785, 102100, 102113, 900913];

/** In the name of a system in degrees that has no code, these words mark a datum that is far from WGS 84. */
export const ON_ELLIPSOID = "on the ellipsoid";

/** The code of a name's horizontal part: in "EPSG:4326+5773", and in a URN or URL of several parts, the first. */
function horizontalCode(name: string): number | undefined {
  const ogc = /CRS:?(84|83|27)/i.exec(name)?.[1] ?? (/^WGS ?84$/i.test(name) ? "84" : undefined);
  if (ogc) return OGC_CODES[ogc];
  const digits = /(?:^|(?:EPSG|ESRI|SRID)(?:[:/][\d.]*(?=[:/])|\.xml)?[:/=# ]*)(\d+)\s*(?:$|[+,&])/i.exec(
    name,
  )?.[1];
  if (digits === undefined) return undefined;
  const code = Number(digits);
  const compound = COMPOUNDS.findIndex((each, i) => each === code && i % 2 === 0);
  return compound >= 0 ? COMPOUNDS[compound + 1] : WEB_MERCATOR.includes(code) ? 3857 : code;
}

/** Whether a coordinate system, named as in GeoJSON or by its EPSG code, is in degrees. */
export function isGeographicCrs(name: string): boolean {
  const code = horizontalCode(name.slice(0, 500));
  return code === undefined
    ? /longlat/i.test(name)
    : LIKE_WGS84.includes(code) || OTHER_DEGREES.includes(code);
}

/** One name for all systems whose coordinates can be mixed. A name that tells nothing, such as SRID 0, gives none. */
export function systemOf(name: string | undefined, geographic: boolean): string | undefined {
  const text = name?.trim().slice(0, 500);
  if (!text) return undefined;
  const code = horizontalCode(text);
  if (code === undefined) return geographic && !text.includes(ON_ELLIPSOID) ? undefined : text;
  return code === 0 ? undefined : `EPSG:${LIKE_WGS84.includes(code) ? 4326 : code}`;
}
