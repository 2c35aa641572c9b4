import { concatenate } from "./bytes.js";
import { Dictionary } from "./labels.js";
import type { Labels } from "./labels.js";
import { scanPoints } from "./scan.js";
import type { PlanarPoints } from "../points/reader.js";
import type { ReadOptions, ReadSummary, Source } from "./types.js";

/** A file's points, as written: project them first if they are `geographic`. */
export interface PointTable extends PlanarPoints, ReadSummary {
  /** The line of each point, or in GeoJSON its feature, from 1. */
  lines: Float64Array;
  /** The columns asked for, under the names they were asked by. */
  columns: Record<string, Labels>;
}

/**
 * Reads a CSV or GeoJSON file, gzipped or not, finding its encoding, layout and coordinates.
 *
 * @example const table = await readPoints(file, { columns: ["cancer"] });
 */
export async function readPoints(source: Source, options: ReadOptions = {}): Promise<PointTable> {
  const [xs, ys, places]: Float64Array[][] = [[], [], []];
  const dictionaries: Dictionary[] = [];
  const codes: Int32Array[][] = [];
  const summary = await scanPoints(
    source,
    ({ x, y, lines, labels }) => {
      xs.push(x.slice());
      ys.push(y.slice());
      places.push(lines.slice());
      labels.forEach((texts, i) => {
        const dictionary = (dictionaries[i] ??= new Dictionary());
        (codes[i] ??= []).push(new Int32Array(texts.length).map((_, row) => dictionary.code(texts[row])));
      });
    },
    options,
  );
  const lines = concatenate(Float64Array, places);
  const origin = { format: summary.format, lines };
  const columns = (options.columns ?? []).map((name, i) => [
    name,
    { name, values: dictionaries[i]?.values ?? [], codes: concatenate(Int32Array, codes[i] ?? []), origin },
  ]);
  return {
    ...summary,
    x: concatenate(Float64Array, xs),
    y: concatenate(Float64Array, ys),
    lines,
    columns: Object.fromEntries(columns),
  };
}
