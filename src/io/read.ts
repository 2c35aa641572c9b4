import { concatenate } from "../points/pick.js";
import type { PlanarPoints } from "../points/reader.js";
import { dayText } from "./date-text.js";
import { Dictionary, placeOf } from "./labels.js";
import type { Labels, Origin } from "./labels.js";
import { NumberColumn } from "./number-column.js";
import { tidy } from "./numbers.js";
import { scanColumns } from "./scan.js";
import type { Preview, ReadOptions, ReadSummary, Source } from "./types.js";

/** A file's points, as written: project them first if they are `geographic`. */
export interface PointTable extends PlanarPoints, ReadSummary {
  /** The line of each point, or in GeoJSON its feature, from 1. */
  lines: Float64Array;
  /** The columns asked for, under the names they were asked by. */
  columns: Record<string, Labels>;
}

/** A column to keep: as labels, as dates without their times, or as numbers that must all be there. */
export interface ColumnRequest {
  readonly name: string;
  readonly kind: "label" | "day" | "number";
}

export interface Table extends Omit<PointTable, "columns"> {
  /** One for each request, in order. */
  columns: (Labels | Float64Array)[];
}

interface Collector {
  add(texts: readonly string[], origin: Origin): void;
  finish(origin: Origin): Labels | Float64Array;
}

function labelCollector({ name, kind }: ColumnRequest): Collector {
  const dictionary = new Dictionary();
  const parts: Int32Array[] = [];
  const code = (text: string) => dictionary.code(kind === "day" ? dayText(tidy(text)) : text);
  return {
    add: (texts) => parts.push(new Int32Array(texts.length).map((_, row) => code(texts[row]))),
    finish: (origin) => ({ name, values: dictionary.values, codes: concatenate(Int32Array, parts), origin }),
  };
}

function numberCollector({ name }: ColumnRequest, options: ReadOptions): Collector {
  const parts: Float64Array[] = [];
  const column = new NumberColumn(name, options);
  return {
    add: (texts, origin) => parts.push(column.read(texts, (row) => placeOf(origin, row))),
    finish: () => concatenate(Float64Array, parts),
  };
}

/** Reads a source whole, with the columns that `choose` asks for once it has seen the start. */
export async function readTable(
  source: Source,
  options: ReadOptions,
  choose: (preview: Preview) => readonly ColumnRequest[],
): Promise<Table> {
  const [xs, ys, places]: Float64Array[][] = [[], [], []];
  let collectors: Collector[] = [];
  const summary = await scanColumns(
    source,
    ({ x, y, lines, labels, format }) => {
      xs.push(x.slice());
      ys.push(y.slice());
      places.push(lines.slice());
      labels.forEach((texts, i) => collectors[i].add(texts, { format, lines }));
    },
    options,
    (preview) => {
      const requests = choose(preview);
      collectors = requests.map((request) =>
        request.kind === "number" ? numberCollector(request, options) : labelCollector(request),
      );
      return requests.map(({ name }) => name);
    },
  );
  const lines = concatenate(Float64Array, places);
  const columns = collectors.map((collector) => collector.finish({ format: summary.format, lines }));
  return { ...summary, x: concatenate(Float64Array, xs), y: concatenate(Float64Array, ys), lines, columns };
}

/**
 * Reads a CSV or GeoJSON file, gzipped or not, finding its encoding, layout and coordinates.
 *
 * @example const table = await readPoints(file, { columns: ["cancer"] });
 */
export async function readPoints(source: Source, options: ReadOptions = {}): Promise<PointTable> {
  const table = await readTable(source, options, () =>
    (options.columns ?? []).map((name) => ({ name, kind: "label" })),
  );
  return {
    ...table,
    columns: Object.fromEntries((table.columns as Labels[]).map((column) => [column.name, column])),
  };
}
