import { isList } from "../errors.js";
import { READ_OPTIONS } from "../io/scan.js";
import type { ReadOptions } from "../io/types.js";
import type { DateOrder } from "../io/values/date-text.js";
import { badOption, flag } from "../options.js";

/** How sources become rows. */
export interface SourceOptions extends Omit<ReadOptions, "columns"> {
  /** What to call each source. Default: a file's own name, or "source 1", "source 2", … */
  names?: readonly string[];
  /** Keeps only the rows that meet every condition, such as "type=theft", "depth<70" or "Date:weekday!=Sun". */
  where?: string | readonly string[];
  /** The order within dates such as 01/02/2024, where the data leaves it open. */
  dateOrder?: DateOrder;
  /** Keeps only the points in [xmin, ymin, xmax, ymax]. In degrees, xmin above xmax crosses the antimeridian. */
  bbox?: readonly number[];
  /** Drops the points at exactly 0, 0. */
  dropZero?: boolean;
  /** The column that says how many independent events each row stands for. */
  count?: string;
  /** The column that says how much each row matters. */
  weight?: string;
}

export const SOURCE_OPTIONS = [
  ...READ_OPTIONS,
  "names",
  "where",
  "bbox",
  "dropZero",
  "count",
  "weight",
] as const;

export function readOptions(options: SourceOptions): ReadOptions {
  return Object.fromEntries(READ_OPTIONS.map((name) => [name, options[name]]));
}

export function checkBox(name: string, box: unknown): number[] {
  const edges = isList(box) ? Array.from(box as ArrayLike<number>) : [];
  if (edges.length === 4 && edges.every(Number.isFinite) && edges[0] !== edges[2] && edges[1] < edges[3])
    return edges;
  throw badOption(name, "[xmin, ymin, xmax, ymax]", box);
}

export function checkSourceOptions(options: SourceOptions): void {
  if (options.bbox !== undefined) checkBox("bbox", options.bbox);
  flag("dropZero", options.dropZero);
  for (const name of ["count", "weight"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "string")
      throw badOption(name, "text", options[name]);
  }
}
