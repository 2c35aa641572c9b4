// Exported results of `akme sql` as a table, each of whose rows is an embedding.
import { checkSameMap } from "../../embedding/spec.js";
import { plural } from "../../errors.js";
import { cutColumn } from "../../io/columns/dates.js";
import { Dictionary } from "../../io/columns/labels.js";
import type { Labels } from "../../io/columns/labels.js";
import { findColumn } from "../../io/columns/names.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import type { ExportedResult } from "../../sql/exported.js";
import { indices } from "../../stats/random.js";
import { misuse } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { someOf } from "../words.js";
import { NUMBER_ROLES, parseColumn } from "./columns.js";
import { about } from "./inputs.js";
import type { Input } from "./inputs.js";
import { FILE_COLUMN } from "./requests.js";
import { handOver } from "./table.js";
import type { Table } from "./table.js";

export interface SqlResult extends ExportedResult {
  readonly input: Input;
}

/** What the statement left out. */
export function resultNotes({ input, groups: { skipped, empty } }: SqlResult): Message[] {
  const labels = empty.map((group) => Object.values(group.labels).join(" "));
  return [
    ...(skipped > 0 ? [say`Skipped ${plural(skipped, "row")} with a null or non-finite coordinate.`] : []),
    ...(empty.length > 0 ? [say`No points are left in ${someOf(labels)}.`] : []),
  ].map((note) => about(input, note));
}

/** A lone result is split by the first of its columns that has no other use. */
function impliedBy({ by }: SqlResult, { replicate, each }: AnalysisOptions): string | undefined {
  const taken = [replicate, each].flatMap((spec) =>
    spec === undefined ? [] : findColumn(by, parseColumn(spec).name),
  );
  return by.find((_, i) => !taken.includes(i));
}

export function resultsTable(results: readonly SqlResult[], options: AnalysisOptions): Table {
  const needsRows = ([...NUMBER_ROLES, "unit", "where", "bbox", "dropZero"] as const).find(
    (name) => options[name],
  );
  if (needsRows)
    throw misuse(
      say`The result of a statement holds no points, so ${option(needsRows)} cannot be used with one.`,
    );
  const [first] = results;
  for (const { input, groups } of results)
    checkSameMap(first.groups[0].embedding.map, first.input.label, groups[0].embedding.map, input.label);
  const rows = results.flatMap((result) =>
    result.groups.map((group, i) => ({ ...group, result, number: i + 1 })),
  );
  const place = (row: number) => `group ${rows[row].number} of ${rows[row].result.input.label}`;

  function labels(spec: string): Labels {
    const { name, cut } = parseColumn(spec);
    const dictionary = new Dictionary();
    const codes = Int32Array.from(rows, ({ result: { by, input }, labels: own }) => {
      const isFile = name === FILE_COLUMN && !by.includes(name);
      return dictionary.code(isFile ? input.label : String(own[by[findColumn(by, name)]]));
    });
    const column = { name, values: dictionary.values, codes };
    return cut ? cutColumn(column, cut, options.dateOrder, place) : column;
  }
  const [replicate, each] = [options.replicate, options.each].map((spec) =>
    spec === undefined ? spec : labels(spec),
  );
  const files = {
    name: FILE_COLUMN,
    values: results.map(({ input }) => input.label),
    codes: Int32Array.from(rows, ({ result }) => results.indexOf(result)),
  };
  const by = options.by ?? (results.length === 1 ? impliedBy(first, options) : undefined);
  return {
    geographic: false,
    by: by === undefined ? files : labels(by),
    groupedBy: by,
    replicate,
    each,
    dates: [],
    unnamed: [],
    warnings: [],
    saved: new Map(),
    embeddings: rows.map(({ embedding }) => embedding),
    notes: [],
    place,
    takePoints: handOver({ x: new Float64Array(), y: new Float64Array(), rows: indices(rows.length) }),
  };
}
