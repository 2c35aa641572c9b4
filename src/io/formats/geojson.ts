import { JSONParser, TokenType } from "@streamparser/json";
import { AkmeError, quote } from "../../errors.js";
import { option, say } from "../../message.js";
import { matchColumn, missingColumn } from "../columns.js";
import { inDegreeRange, isGeographicCrs } from "../coordinates.js";
import { missingNumbers } from "../numbers.js";
import { MAX_ROW_LENGTH } from "../table/records.js";
import type { Found, ReadOptions, Sink } from "../types.js";
import { cellText } from "./cells.js";

const MAX_DEPTH = 64;
const MAX_FEATURE_LENGTH = 50_000_000;
const PREVIEW_FEATURES = 20;
const MAX_PROPERTIES = 10_000;

const GEOJSON_TYPE = /^(Feature|FeatureCollection|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/;

type Json = Record<string, unknown> | null | undefined;

/** Hands over each feature of some GeoJSON, and its `crs` member. */
type FeatureWalk = (
  onFeature: (feature: unknown) => void,
  onCrs: (crs: unknown) => void,
) => void | Promise<void>;

/** Whether a value is a GeoJSON object. A record may have a `type` of "Point" too, but not the members that go with it. */
export function isGeoJson(value: unknown): boolean {
  const object = value as Json;
  if (typeof object?.type !== "string" || !GEOJSON_TYPE.test(object.type)) return false;
  return ["geometry", "features", "coordinates", "geometries"].some((member) => member in object);
}

/** Streams JSON, handing over each feature and then forgetting it. Several documents may follow one another. */
async function eachFeature(
  text: AsyncIterable<string>,
  onFeature: (feature: unknown) => void,
  onCrs: (crs: unknown) => void,
): Promise<void> {
  const parser = new JSONParser({ separator: "" });
  let [depth, read, lastToken, lastFeature] = [0, 0, 0, 0];
  const limit = (what: string) => new AkmeError("limit-exceeded", `Near character ${read}: ${what}.`);
  parser.onToken = ({ token }) => {
    lastToken = read;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if ((token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) && ++depth > MAX_DEPTH) {
      throw limit(`the JSON nests deeper than the limit of ${MAX_DEPTH} levels`);
    }
  };
  parser.onValue = ({ value, key, parent, stack }) => {
    if (stack.length > 2) return;
    if (stack.length === 1 && key === "crs") onCrs(value);
    const listed = Array.isArray(parent) && (stack.length === 1 || stack[1].key === "features");
    const alone = stack.length === 0 && !Array.isArray(value) && !Array.isArray((value as Json)?.features);
    if (!listed && !alone) return;
    onFeature(value);
    lastFeature = read;
    if (listed) parent.length = 0;
  };
  try {
    for await (const chunk of text) {
      read += chunk.length;
      // GeoJSON text sequences put a record separator before each document.
      parser.write(chunk.replaceAll("\x1e", " "));
      if (read - lastToken > MAX_ROW_LENGTH)
        throw limit(`a value is longer than the limit of ${MAX_ROW_LENGTH} characters`);
      if (read - lastFeature > MAX_FEATURE_LENGTH)
        throw limit(`a feature is longer than the limit of ${MAX_FEATURE_LENGTH} characters`);
    }
    if (depth > 0) throw new Error("it ends too early");
    parser.end();
  } catch (error) {
    if (error instanceof AkmeError || (error as { code?: unknown }).code) throw error;
    throw new AkmeError(
      "unreadable-file",
      `The file is not valid JSON: ${(error as Error).message.slice(0, 200)}.`,
      { cause: error },
    );
  }
}

export function readGeoJson(text: AsyncIterable<string>, options: ReadOptions, sink: Sink): Promise<Found> {
  return readFeatures((onFeature, onCrs) => eachFeature(text, onFeature, onCrs), options, sink);
}

export async function readFeatures(walk: FeatureWalk, options: ReadOptions, sink: Sink): Promise<Found> {
  let wanted: readonly string[] = [];
  const missing = missingNumbers(options.missing);
  let labels: string[] = [];
  /** The first features are held back, until the columns have been chosen from them. */
  let held: unknown[] | undefined = [];
  /** For each property seen, which of the wanted columns it is. */
  const properties = new Map<string, number[]>();
  let [number, skipped] = [0, 0];
  let crs: string | undefined;
  let firstBeyondDegrees: string | undefined;
  const fault = (cause: string) => new AkmeError("unreadable-value", `Feature ${number}: ${cause}.`);
  // A crs member may follow the features, so coordinates that cannot be degrees are judged only at the end.
  const declared = () =>
    options.coordinates
      ? options.coordinates === "lonlat"
      : crs === undefined
        ? undefined
        : isGeographicCrs(crs);
  const update = () => (sink.geographic = declared() ?? !firstBeyondDegrees);

  function takePosition(position: unknown): void {
    if (
      position === null ||
      (Array.isArray(position) && (position.length === 0 || position[0] === null || position[1] === null))
    ) {
      skipped++;
      return;
    }
    const numeric = (value: unknown) =>
      typeof value === "string" && /^\s*-?[\d.]+\s*$/.test(value) ? Number(value) : value;
    const [x, y] = (Array.isArray(position) ? position.map(numeric) : []) as number[];
    if (!Number.isFinite(x) || !Number.isFinite(y))
      throw fault(`the position ${quote(position)} is not [x, y]`);
    if (missing.includes(x) || missing.includes(y)) return takePosition(null);
    if (!inDegreeRange(x, y)) {
      firstBeyondDegrees ??= `Feature ${number}: [${x}, ${y}]`;
      update();
    }
    sink.add(x, y, labels, number);
  }

  function takeGeometry(geometry: Json, depth = 0): void {
    if (depth > MAX_DEPTH) throw fault(`its geometry nests deeper than the limit of ${MAX_DEPTH} levels`);
    if (geometry === null || geometry === undefined) return takePosition(null);
    if (geometry.type === "Point") return takePosition(geometry.coordinates ?? null);
    const parts =
      geometry.type === "MultiPoint"
        ? (geometry.coordinates ?? [])
        : geometry.type === "GeometryCollection" && geometry.geometries;
    if (!Array.isArray(parts))
      throw fault(
        `its geometry is ${quote(geometry.type ?? geometry)}, and only Point and MultiPoint can be read`,
      );
    if (parts.length === 0) skipped++;
    for (const part of parts) {
      if (geometry.type === "MultiPoint") takePosition(part);
      else takeGeometry(part, depth + 1);
    }
  }

  function takeFeature(value: unknown): void {
    const feature = value as Json;
    number++;
    if (
      typeof feature !== "object" ||
      !(feature && ("geometry" in feature || GEOJSON_TYPE.test(String(feature.type))))
    )
      throw fault(`it is ${quote(value)}, not a GeoJSON feature`);
    labels.fill("");
    for (const [name, label] of Object.entries(feature.properties ?? {})) {
      const matches =
        properties.get(name) ??
        [...wanted.keys()].filter(
          (i) =>
            wanted[i] === name || (!/^\d+$/.test(wanted[i]) && matchColumn([name], wanted[i]).length > 0),
        );
      if (properties.size < MAX_PROPERTIES || matches.length > 0) properties.set(name, matches);
      for (const i of matches)
        if (label !== null && (labels[i] === "" || wanted[i] === name)) labels[i] = cellText(label);
    }
    takeGeometry(feature.type === "Feature" || "geometry" in feature ? (feature.geometry as Json) : feature);
  }

  function release(): void {
    if (!held) return;
    const features = held;
    const rows = features.map((feature) => ((feature as Json)?.properties ?? {}) as Record<string, unknown>);
    const names = [...new Set(rows.flatMap((row) => Object.keys(row)))].slice(0, MAX_PROPERTIES);
    held = undefined;
    wanted = sink.columnsFor({
      names,
      sample: rows.map((row) => names.map((name) => cellText(row[name]))),
      taken: [],
    });
    labels = wanted.map(() => "");
    features.forEach(takeFeature);
  }

  function offer(feature: unknown): void {
    if (!held) takeFeature(feature);
    else if (held.push(feature) === PREVIEW_FEATURES) release();
  }

  sink.format = "geojson";
  update();
  await walk(offer, (member) => {
    const details = (member as Json)?.properties as Json;
    const name = typeof member === "string" ? member : (details?.name ?? details?.code);
    if (name !== undefined) crs = String(name);
    update();
  });
  release();
  if (firstBeyondDegrees && declared() !== false) {
    throw new AkmeError(
      "ambiguous-input",
      say`${firstBeyondDegrees} is not [longitude, latitude], and no projected crs is named. If the coordinates are planar, say so (${option("coordinates", "planar")}).`,
    );
  }
  const columnNames = [...properties.keys()];
  const absent = wanted.find((_, i) => ![...properties.values()].some((matches) => matches.includes(i)));
  if (absent !== undefined) throw missingColumn(columnNames, absent);
  return {
    format: "geojson",
    geographic: sink.geographic,
    crs,
    coordinateColumns: ["geometry"],
    columnNames,
    skipped,
  };
}
