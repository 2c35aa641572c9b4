// Data that is already in memory: parsed GeoJSON, arrays of records or of rows, and objects of columns.
import { AkmeError, isList, quote } from "../../errors.js";
import type { Message } from "../../message.js";
import type { Found, Parsed, ReadOptions, Sink } from "../types.js";
import { readCells } from "./cells.js";
import type { CellTable } from "./cells.js";
import { isGeoJson, readFeatures } from "./geojson.js";

type Fields = Record<string, unknown>;

const MAX_COLUMNS = 10_000;

/** Whether a source is data to be taken as it is, rather than bytes or text to be parsed. */
export function isParsed(source: unknown): source is Parsed {
  if (Array.isArray(source) || isGeoJson(source)) return true;
  if (typeof source !== "object" || source === null || ArrayBuffer.isView(source)) return false;
  return !(Symbol.asyncIterator in source) && Object.values(source).filter(isList).length >= 2;
}

function ofRows(rows: readonly unknown[]): CellTable {
  const lists = isList(rows[0]);
  const keys = new Set<string>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (typeof row !== "object" || row === null || isList(row) !== lists) {
      const expected = lists ? "a list like the first" : "an object";
      throw new AkmeError("unreadable-value", `Record ${i + 1} is ${quote(row)}, not ${expected}.`);
    }
    for (const key in row) keys.add(key);
    if (keys.size > MAX_COLUMNS)
      throw new AkmeError(
        "limit-exceeded",
        `By record ${i + 1} there are more fields than the limit of ${MAX_COLUMNS}.`,
      );
  }
  const fields = [...keys];
  const pairs = lists && fields.length === 2;
  return {
    names: pairs ? ["x", "y"] : lists ? fields.map((_, i) => String(i + 1)) : fields,
    hasHeader: !lists,
    rowCount: rows.length,
    column: (index) => (row) => (rows[row] as Fields)[fields[index]],
  };
}

function ofColumns(object: object): CellTable {
  const columns = Object.entries(object).filter(([, value]) => isList(value)) as [
    string,
    ArrayLike<unknown>,
  ][];
  const [firstName, { length }] = columns[0];
  const odd = columns.find(([, values]) => values.length !== length);
  if (odd) {
    throw new AkmeError(
      "length-mismatch",
      `Column ${quote(firstName)} has ${length} values but ${quote(odd[0])} has ${odd[1].length}.`,
    );
  }
  return {
    names: columns.map(([name]) => name),
    hasHeader: true,
    rowCount: length,
    column(index) {
      const [, values] = columns[index];
      return (row) => values[row];
    },
  };
}

export function readParsed(
  source: object,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  if (Array.isArray(source) && source.length === 0)
    throw new AkmeError("unreadable-file", "The array is empty.");
  if (!isGeoJson(Array.isArray(source) ? source[0] : source))
    return readCells(Array.isArray(source) ? ofRows(source) : ofColumns(source), options, sink, notes);
  return readFeatures(
    (onFeature, onCrs) => {
      const { features, crs } = source as Fields;
      if (crs) onCrs(crs);
      for (const feature of Array.isArray(source) ? source : Array.isArray(features) ? features : [source])
        onFeature(feature);
    },
    options,
    sink,
  );
}
