// What a form needs to know of a file before it can offer choices.
import { AkmeError, unlessRefused } from "../../errors.js";
import { cutDates } from "../../io/columns/dates.js";
import type { Labels } from "../../io/columns/labels.js";
import { readPoints } from "../../io/read.js";
import { READ_OPTIONS } from "../../io/scan.js";
import type { ReadOptions, Source } from "../../io/types.js";
import { checkKeys } from "../../options.js";
import { listInputs } from "./inputs.js";
import { isNoLabel } from "./missing-labels.js";

export interface ColumnSummary {
  name: string;
  /** Whether it holds dates, so that it can be cut by day, weekday, month or year. */
  dates: boolean;
}

export interface Inspection {
  columnNames: string[];
  coordinateColumns: string[];
  /** The columns that could label points. */
  columns: ColumnSummary[];
  /** The likeliest column of groups, if any. */
  by?: string;
  /** For a list of files: how many sources they are. The files of a Shapefile are one. */
  sourceCount?: number;
}

/** Only so many columns are looked into. */
const MOST_COLUMNS = 24;
const MOST_GROUPS = 200;

/** Plain numbers are passed over: any of them could be a year or a spreadsheet's day. */
function holdsDates(column: Labels): boolean {
  if (column.values.every((value) => Number.isFinite(Number(value)))) return false;
  return (["dmy", "mdy"] as const).some((order) => unlessRefused(() => cutDates(column, "year", order)));
}

/** The size of a column's second largest group. Words are likelier group names than numbers. */
function groupScore({ values, codes }: Labels): number {
  if (values.length > Math.min(MOST_GROUPS, codes.length / 2)) return 0;
  const sizes = values.map(() => 0);
  for (const code of codes) sizes[code]++;
  const second = sizes.filter((_, code) => !isNoLabel(values[code])).sort((a, b) => b - a)[1] ?? 0;
  return values.every((value) => Number.isFinite(Number(value))) ? second / codes.length : second;
}

function isStream(source: unknown): boolean {
  return (
    typeof source === "object" && source !== null && (Symbol.asyncIterator in source || "getReader" in source)
  );
}

/**
 * A source's columns, and a guess at the one that holds its groups. It reads the source twice, so that cannot be a stream.
 * Of a list of files, it looks at the first source.
 *
 * @example const { by } = await inspect(file);
 */
export async function inspect(
  given: Source | readonly Source[],
  options: Omit<ReadOptions, "columns"> = {},
): Promise<Inspection> {
  checkKeys(options, READ_OPTIONS, "inspect");
  if (Array.isArray(given) ? given.some(isStream) : isStream(given))
    throw new AkmeError(
      "invalid-argument",
      "inspect reads its source twice, so it takes a Blob or bytes, not a stream.",
    );
  const inputs = listInputs(given);
  const source = inputs[0].source as Source;
  const { columnNames, coordinateColumns } = await readPoints(source, options);
  const names = columnNames.filter(
    (name) =>
      name &&
      !coordinateColumns.includes(name) &&
      columnNames.indexOf(name) === columnNames.lastIndexOf(name),
  );
  const read = Object.values(
    (await readPoints(source, { ...options, columns: names.slice(0, MOST_COLUMNS) })).columns,
  );
  const dated = read.filter(holdsDates).map(({ name }) => name);
  const [best] = read
    .filter(({ name }) => !dated.includes(name))
    .map((column) => ({ name: column.name, score: groupScore(column) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  return {
    columnNames,
    coordinateColumns,
    columns: names.map((name) => ({ name, dates: dated.includes(name) })),
    by: best?.name,
    ...(source !== given && { sourceCount: inputs.length }),
  };
}
