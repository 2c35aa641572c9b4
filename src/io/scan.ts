import { AkmeError, plural, quote } from "../errors.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { badOption, checkKeys, choice } from "../options.js";
import type { PlanarPoints } from "../points/reader.js";
import { peek, readBytes } from "./bytes.js";
import { readCsv } from "./csv.js";
import { readGeoJson } from "./geojson.js";
import { isParsed, readParsed } from "./parsed.js";
import { MAX_ROW_LENGTH, countLines } from "./records.js";
import { readText } from "./text.js";
import type { Content, Format, Found, ReadOptions, ReadSummary, Sink, Source } from "./types.js";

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
/** The layout is found from this much text, and from more if that holds only a few rows. */
const HEAD_LENGTH = 65536;

export const READ_OPTIONS = [
  "x",
  "y",
  "coordinates",
  "delimiter",
  "quotes",
  "decimal",
  "encoding",
  "missing",
] as const;

function checkOptions(options: ReadOptions): void {
  checkKeys(options, [...READ_OPTIONS, "columns"], "A reader");
  choice("coordinates", options.coordinates, ["lonlat", "planar"]);
  choice("quotes", options.quotes, ["double", "none"]);
  choice("decimal", options.decimal, [".", ","]);
  for (const name of ["x", "y", "delimiter", "encoding"] as const) {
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
  const source = format === "geojson" ? "the GeoJSON geometry" : y ? `columns ${x} and ${y}` : `column ${x}`;
  return say`Coordinates: ${source}, as ${geographic ? "longitude and latitude" : "planar x and y"}${crs ? ` (${quote(crs)})` : ""}.`;
}

async function readContent(
  source: Content,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  const stream = readText(readBytes(source), options.encoding, notes);
  try {
    const { head, ended, all } = await peek(stream, (chunks) => {
      const text = chunks.join("");
      return (
        text.length >= HEAD_LENGTH &&
        (text.length > 2 * MAX_ROW_LENGTH || /^\s*\{/.test(text) || countLines(text) >= 10)
      );
    });
    const text = head.join("");
    // eslint-disable-next-line no-control-regex
    const json = /^[\s\x1e]*(\{\s*["}]|\[\s*[[{\]])/.test(text);
    const long = json ? -1 : text.split("\n").findIndex(({ length }) => length > MAX_ROW_LENGTH);
    if (long >= 0)
      throw new AkmeError(
        "limit-exceeded",
        `Line ${long + 1} is longer than the limit of ${MAX_ROW_LENGTH} characters.`,
      );
    return await (json
      ? readGeoJson(all, options, sink)
      : readCsv({ head: text, whole: ended, all }, options, sink, notes));
  } finally {
    await stream.return(undefined);
  }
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
  const found = await (isParsed(source)
    ? readParsed(source, options, sink, notes)
    : readContent(source, options, sink, notes));
  if (!found.geographic && !options.coordinates && count > 0 && degreeLike >= 0.95 * Math.min(count, 100)) {
    notes.push(
      say`If these coordinates are longitude and latitude, say so (${option("coordinates", "lonlat")}).`,
    );
  }
  const holder = { csv: "row", geojson: "feature", records: "record" }[found.format];
  if (found.skipped > 0) notes.push(say`Skipped ${plural(found.skipped, holder)} with missing coordinates.`);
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
