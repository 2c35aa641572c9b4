import { AkmeError, plural, quote } from "../errors.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { badOption, checkKeys, choice } from "../options.js";
import type { PlanarPoints } from "../points/reader.js";
import { readSource } from "./formats/index.js";
import { FORMATS } from "./formats/kinds.js";
import type { Format, Found, ReadOptions, ReadSummary, Sink, Source } from "./types.js";

/** Some of a file's points. The arrays are reused for the next chunk. */
export interface PointChunk extends PlanarPoints {
  /** The line of each point, or in GeoJSON its feature, from 1. */
  lines: Float64Array;
  format: Format;
  /** Whether they are degrees. A GeoJSON `crs` member that follows the features can still change that. */
  geographic: boolean;
  /** For each of `options.columns`, the points' values as written. */
  labels: string[][];
}

const CHUNK_POINTS = 32768;

export const READ_OPTIONS = [
  "x",
  "y",
  "coordinates",
  "delimiter",
  "quotes",
  "decimal",
  "encoding",
  "missing",
  "sheet",
] as const;

function checkOptions(options: ReadOptions): void {
  checkKeys(options, [...READ_OPTIONS, "columns"], "A reader");
  choice("coordinates", options.coordinates, ["lonlat", "planar"]);
  choice("quotes", options.quotes, ["double", "none"]);
  choice("decimal", options.decimal, [".", ","]);
  for (const name of ["x", "y", "delimiter", "encoding", "sheet"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "string")
      throw badOption(name, "text", options[name]);
  }
  for (const name of ["columns", "missing"] as const) {
    const { [name]: list = [] } = options;
    if (!Array.isArray(list) || list.some((item) => typeof item !== "string"))
      throw badOption(name, "an array of texts", list);
  }
  if (options.delimiter !== undefined && !/^[^"\r\n]$/.test(options.delimiter))
    throw badOption("delimiter", "one character", options.delimiter);
  if (options.y !== undefined && options.x === undefined)
    throw new AkmeError("invalid-option", say`The y column is named but not the x column (${option("x")}).`);
}

function describe({ format, geographic, coordinateColumns, crs }: Found): Message {
  const [x, y] = coordinateColumns.map((name) => quote(name));
  const source = FORMATS[format].geometry ?? (y ? `columns ${x} and ${y}` : `column ${x}`);
  return say`Coordinates: ${source}, as ${geographic ? "longitude and latitude" : "planar x and y"}${crs ? ` (${quote(crs)})` : ""}.`;
}

/** Reads a source into a sink. */
async function scan(source: Source, options: ReadOptions, target: Sink): Promise<ReadSummary> {
  checkOptions(options);
  const notes: Message[] = [];
  let count = 0;
  let degreeLike = 0;
  const sink: Sink = {
    format: "csv",
    geographic: false,
    columnsFor: target.columnsFor,
    add(x, y, labels, line) {
      // Far from the origin, yet within the range of degrees and given to many decimals.
      if (
        count++ < 100 &&
        Math.abs(x) <= 180 &&
        Math.abs(y) <= 90 &&
        Math.hypot(x, y) > 10 &&
        !Number.isInteger(y * 1000)
      )
        degreeLike++;
      target.format = sink.format;
      target.geographic = sink.geographic;
      target.add(x, y, labels, line);
    },
  };
  const found = await readSource(source, options, sink, notes);
  if (!found.geographic && !options.coordinates && count > 0 && degreeLike >= 0.95 * Math.min(count, 100)) {
    notes.push(
      say`If these coordinates are longitude and latitude, say so (${option("coordinates", "lonlat")}).`,
    );
  }
  if (found.skipped > 0)
    notes.push(say`Skipped ${plural(found.skipped, FORMATS[found.format].item)} with missing coordinates.`);
  const messages = [describe(found), ...notes];
  return { ...found, count, notes: messages.map(({ message }) => message), messages };
}

/**
 * Streams a CSV or GeoJSON file's points in constant memory.
 *
 * @example await scanPoints(createReadStream("big.csv"), (chunk) => accumulator.add(chunk));
 */
export async function scanPoints(
  source: Source,
  onChunk: (chunk: PointChunk) => unknown,
  options: ReadOptions = {},
): Promise<ReadSummary> {
  if (typeof onChunk !== "function")
    throw new AkmeError(
      "invalid-argument",
      `scanPoints takes a function for each chunk, not ${quote(onChunk)}.`,
    );
  return scanColumns(source, onChunk, options, () => options.columns ?? []);
}

/** `scanPoints`, with the columns chosen once the start of the table has been seen. */
export async function scanColumns(
  source: Source,
  onChunk: (chunk: PointChunk) => unknown,
  options: ReadOptions,
  columnsFor: Sink["columnsFor"],
): Promise<ReadSummary> {
  const [xs, ys] = [new Float64Array(CHUNK_POINTS), new Float64Array(CHUNK_POINTS)];
  const lines = new Float64Array(CHUNK_POINTS);
  const labels: string[][] = [];
  let size = 0;
  const flush = () => {
    if (size > 0)
      onChunk({
        x: xs.subarray(0, size),
        y: ys.subarray(0, size),
        lines: lines.subarray(0, size),
        format: sink.format,
        geographic: sink.geographic,
        labels: labels.splice(0),
      });
    size = 0;
  };
  const sink: Sink = {
    format: "csv",
    geographic: false,
    columnsFor,
    add(x, y, values, line) {
      xs[size] = x;
      ys[size] = y;
      lines[size] = line;
      for (let i = 0; i < values.length; i++) (labels[i] ??= []).push(values[i]);
      if (++size === CHUNK_POINTS) flush();
    },
  };
  const summary = await scan(source, options, sink);
  sink.geographic = summary.geographic;
  flush();
  return summary;
}
