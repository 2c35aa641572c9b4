// Forms of points that other libraries use, and what to do with them. Each text continues a sentence.

type Fields = Record<string, unknown>;

const IN_DEGREES =
  'Pass such data to analyze (from "akme/analysis"), which projects it; or read it with readPoints and project it with localProjection (from "akme/io").';

const hasMethod = (value: unknown, name: string) =>
  typeof (value as Fields | undefined)?.[name] === "function";

/** For a whole pattern that is neither columns of arrays nor an array. */
export function adviceOnForm(points: unknown): string | undefined {
  const { type, x, columns } = (points ?? {}) as Fields;
  if (hasMethod(Array.isArray(columns) ? columns[0] : x, "toArray"))
    return "has vectors for columns, as Arrow does. Drop any rows with nulls, then pass x.toArray() and y.toArray().";
  if (hasMethod(points, "getChild"))
    return 'is an Arrow table. Drop any rows with nulls, then pass { x: table.getChild("x").toArray(), y: table.getChild("y").toArray() }.';
  if (typeof type === "string" && /^(Feature|Geometry|MultiPoint|Point)/.test(type))
    return `is GeoJSON, but this function takes planar x and y. ${IN_DEGREES}`;
  return undefined;
}

/** For an object in an array of points that lacks x or y. */
export function adviceOnPoint(point: Fields): string | undefined {
  if (typeof point.type === "string" && ("geometry" in point || "coordinates" in point))
    return `is a GeoJSON ${point.type}, but this function takes planar x and y. ${IN_DEGREES}`;
  const latitude = ["lat", "latitude", "Latitude"].find((name) => name in point);
  return latitude && `has ${latitude} in degrees, but this function takes planar x and y. ${IN_DEGREES}`;
}
