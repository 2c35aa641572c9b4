// Coordinate systems, as files name them.
import { isGeographicCrs } from "../coordinates.js";

export interface Crs {
  readonly name?: string;
  readonly geographic: boolean;
}

export const WGS84: Crs = { name: "EPSG:4326", geographic: true };
/** Coordinates that a file does not explain are not taken for degrees. */
export const UNKNOWN: Crs = { geographic: false };

export function namedCrs(name: string): Crs {
  return { name, geographic: isGeographicCrs(name) };
}

/** One spelling for the many names of a system. */
export function crsKey(name: string): string {
  if (/CRS:?84h?$|^WGS ?84$/i.test(name)) return "EPSG:4326";
  const code = /^(?:.*EPSG.*[:/#])?(\d+)$/i.exec(name.slice(-200))?.[1];
  return code ? `EPSG:${code}` : name;
}

/** Esri's WKT gives no code, only a name. These are the common ones, without punctuation. */
const CODES = new Map([
  ["gcswgs1984", 4326],
  ["wgs84", 4326],
  ["gcsnorthamerican1983", 4269],
  ["gcsetrs1989", 4258],
  ["wgs1984webmercatorauxiliarysphere", 3857],
  ["britishnationalgrid", 27700],
  ["etrs1989laea", 3035],
  ["rgf1993lambert93", 2154],
  ["rdnew", 28992],
]);
/** A UTM zone's code is its number plus this, up to the last zone that follows the rule. */
const UTM: [RegExp, number, number][] = [
  [/^wgs(?:19)?84utmzone(\d+)n$/, 32600, 60],
  [/^wgs(?:19)?84utmzone(\d+)s$/, 32700, 60],
  [/^nad(?:19)?83utmzone(\d+)n$/, 26900, 23],
  [/^etrs(?:19)?89utmzone(\d+)n$/, 25800, 38],
];

function codeOfName(name: string): number | undefined {
  const key = name.toLowerCase().replace(/[^a-z\d]/g, "");
  for (const [pattern, base, last] of UTM) {
    const zone = Number(pattern.exec(key)?.[1]);
    if (zone <= last) return base + zone;
  }
  return CODES.get(key);
}

/** A system in well-known text, as in a .prj file. */
export function wktCrs(wkt: string): Crs | undefined {
  const name = /^\s*\w+\s*\[\s*"([^"]*)"/.exec(wkt)?.[1];
  if (name === undefined) return undefined;
  const code = /(?:AUTHORITY|ID)\["EPSG",\s*"?(\d+)"?\]\s*\]\s*$/i.exec(wkt)?.[1] ?? codeOfName(name);
  const geographic =
    !/PROJ(CS|CRS|ECTEDCRS)\s*\[/i.test(wkt) && /GEOG(CS|CRS)\s*\[|CS\[ellipsoidal/i.test(wkt);
  return { name: code === undefined ? name : `EPSG:${code}`, geographic };
}

export interface ProjJson {
  type?: string;
  name?: string;
  id?: { authority: string; code: string | number };
  source_crs?: ProjJson;
  components?: ProjJson[];
}

/** A system in PROJJSON, as in GeoParquet. Of a compound one, only the horizontal part matters. */
export function projJsonCrs(json: ProjJson): Crs {
  const { type, name, id } = json.source_crs ?? json.components?.[0] ?? json;
  const known = id && crsKey(`${id.authority}:${id.code}`);
  return { name: known ?? name, geographic: type ? type === "GeographicCRS" : isGeographicCrs(known ?? "") };
}
