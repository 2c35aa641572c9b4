// All inputs of an analysis as one table.
import type { Embedding } from "../../embedding/embedding.js";
import { mergeEmbeddings } from "../../embedding/merge.js";
import { AkmeError } from "../../errors.js";
import type { Warning } from "../../errors.js";
import { cutColumn } from "../../io/columns/dates.js";
import { Dictionary, recoded } from "../../io/columns/labels.js";
import type { Labels } from "../../io/columns/labels.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { concatenate } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import { indices } from "../../stats/random.js";
import { misuse } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { checkAmounts, countingRows } from "./amounts.js";
import { Clip } from "./clip.js";
import { LABEL_ROLES, NUMBER_ROLES, parseColumn } from "./columns.js";
import type { LabelRole, NumberRole } from "./columns.js";
import { fileNotes } from "./file-notes.js";
import { openInput, within } from "./inputs.js";
import type { Input } from "./inputs.js";
import { firstWarnings, readPart } from "./part.js";
import type { Part } from "./part.js";
import { FILE_COLUMN } from "./requests.js";
import { resultNotes, resultsDataset } from "./sql-results.js";
import type { SqlResult } from "./sql-results.js";
import { SystemCheck } from "./systems.js";
import { Where } from "./where.js";

type Columns = Partial<Record<LabelRole, Labels> & Record<NumberRole, Float64Array>>;

/** To spare memory, `scheduleTests` overwrites `rows`, and `chooseSpace` overwrites `x` and `y`. */
export interface Dataset extends PlanarPoints, Columns {
  readonly geographic: boolean;
  /** The rows that `where`, `bbox` and `dropZero` leave, and that count for something. */
  readonly rows: Int32Array;
  /** Without the `by` option, the groups are the files. */
  readonly by: Labels;
  /** Columns of dates that every input has, each named as the `unit` option would. */
  readonly dates: Labels[];
  readonly warnings: Warning[];
  /** Saved embeddings, by their label in `by`. */
  readonly saved: Map<string, Embedding>;
  /** For results of `akme sql`, whose rows are not points: the embedding of each. */
  readonly embeddings?: readonly Embedding[];
  /** The column that splits such a result, which the `by` option need not name. */
  readonly impliedBy?: string;
  /** The file and line of a row. */
  place(row: number): string;
}

function joinLabels(parts: readonly Labels[]): Labels {
  if (parts.length === 1) return parts[0];
  const dictionary = new Dictionary();
  const codes = parts.map((part) =>
    recoded(
      part.codes,
      part.values.map((value) => dictionary.code(value)),
    ),
  );
  return { name: parts[0].name, values: dictionary.values, codes: concatenate(Int32Array, codes) };
}

function joinNumbers(parts: readonly Float64Array[]): Float64Array {
  return parts.length === 1 ? parts[0] : concatenate(Float64Array, parts);
}

function fileLabels(inputs: readonly Input[], parts: readonly Part[]): Labels {
  const codes = parts.map(({ input, summary }) => new Int32Array(summary.count).fill(inputs.indexOf(input)));
  return {
    name: FILE_COLUMN,
    values: inputs.map(({ label }) => label),
    codes: concatenate(Int32Array, codes),
  };
}

/** Two ways to name a row of the parts: to start a sentence, and within one. */
function placesIn(parts: readonly Part[]): Record<"leading" | "inner", (row: number) => string> {
  const files = parts.map(({ input, rows, summary }) => ({
    name: input.name,
    place: rows.place,
    count: summary.count,
  }));
  function locate(row: number): [string | undefined, string] {
    let i = 0;
    while (row >= files[i].count) row -= files[i++].count;
    return [files[i].name, files[i].place(row)];
  }
  return {
    leading(row) {
      const [name, place] = locate(row);
      return name === undefined ? place : `${name}: ${place}`;
    },
    inner(row) {
      const [name, place] = locate(row);
      return `${place.toLowerCase()}${name === undefined ? "" : ` of ${name}`}`;
    },
  };
}

async function readInputs(
  inputs: readonly Input[],
  options: AnalysisOptions,
  where: Where,
  notes: Message[],
): Promise<{ parts: Part[]; saved: Map<string, Embedding>; results: SqlResult[] }> {
  const saved = new Map<string, Embedding>();
  const parts: Part[] = [];
  const results: SqlResult[] = [];
  try {
    for (const input of inputs) {
      await within(input, async () => {
        const opened = await openInput(input);
        if ("saved" in opened) saved.set(input.label, opened.saved);
        else if ("result" in opened) results.push({ ...opened.result, input });
        else parts.push(await readPart(input, opened.source, options, where));
        if (parts.at(-1)?.summary.count === 0)
          throw new AkmeError("too-few-points", "There are no points in it.");
      });
    }
  } finally {
    notes.push(...fileNotes(parts.map(({ input, notes }) => ({ name: input.name, notes }))));
  }
  return { parts, saved, results };
}

/** `rows` are in order, and `place` names one. */
function checkSystems(
  parts: readonly Part[],
  saved: Map<string, Embedding>,
  rows: Int32Array,
  place: (row: number) => string,
): void {
  const check = new SystemCheck();
  let end = 0;
  for (const { input, summary, systems } of parts) {
    const start = end;
    end += summary.count;
    check.addKind(input.name ?? input.label, summary.geographic);
    check.addSystem(input.name ?? input.label, summary.crs, summary.geographic);
    if (!systems || summary.geographic) continue;
    const own = rows.filter((row) => row >= start && row < end).map((row) => row - start);
    check.addColumn(systems, own, (row) => place(start + row));
  }
  for (const [label, { map }] of saved) check.addSystem(label, map?.system);
}

export async function loadDataset(
  inputs: readonly Input[],
  options: AnalysisOptions,
  notes: Message[],
): Promise<Dataset> {
  const where = new Where(options);
  const { parts, saved, results } = await readInputs(inputs, options, where, notes);
  notes.push(...results.flatMap(resultNotes));
  if (results.length > 0 && results.length === inputs.length) return resultsDataset(results, options);
  // Beside other inputs, a result is one group.
  for (const { input, groups } of results)
    saved.set(input.label, mergeEmbeddings(groups.map(({ embedding }) => embedding)));
  const needsRows = where.active
    ? "where"
    : ([...LABEL_ROLES, ...NUMBER_ROLES, "bbox", "dropZero"] as const).find((name) => options[name]);
  if (saved.size > 0 && needsRows)
    throw misuse(say`A saved embedding holds no rows, so ${option(needsRows)} cannot be used with one.`);

  const [x, y] = (["x", "y"] as const).map((axis) => joinNumbers(parts.map(({ rows }) => rows[axis])));
  const place = placesIn(parts);
  const conditions = (parts[0]?.conditions ?? []).map((columns, i) =>
    columns.map((_, j) => joinLabels(parts.map((part) => part.conditions[i][j]))),
  );
  const chosen = where.rows(indices(x.length), conditions, place.leading);
  notes.push(...where.notes());
  if (chosen.length === 0 && x.length > 0)
    throw new AkmeError(
      "too-few-points",
      say`Of ${x.length} rows, none meets every condition of ${option("where")}.`,
    );
  checkSystems(parts, saved, chosen, place.inner);

  function labels(role: LabelRole): Labels | undefined {
    if (options[role] === undefined) return undefined;
    if (parts.every(({ fileRoles }) => fileRoles.includes(role))) return fileLabels(inputs, parts);
    const column = joinLabels(parts.flatMap((part) => part.labels[role] ?? []));
    const { cut } = parseColumn(options[role]);
    if (cut === "hour") return { ...column, name: `${column.name}:${cut}` };
    return cut ? cutColumn(column, cut, options.dateOrder, place.leading) : column;
  }
  function numbers(role: NumberRole): Float64Array | undefined {
    if (options[role] === undefined) return undefined;
    const column = joinNumbers(parts.flatMap((part) => part.numbers[role] ?? []));
    checkAmounts(role, options[role], column, chosen, place.leading);
    return column;
  }
  const [by, replicate, each, unit] = LABEL_ROLES.map(labels);
  const [count, weight, z] = NUMBER_ROLES.map(numbers);

  const geographic = parts[0]?.summary.geographic ?? false;
  const clip = new Clip(options);
  const rows = clip.rows({ x, y }, chosen, geographic);
  notes.push(...clip.notes());
  if (rows.length === 0 && x.length > 0)
    throw new AkmeError(
      "too-few-points",
      `Of ${chosen.length}, no points are left; the first was at ${x[chosen[0]]},${y[chosen[0]]}.`,
    );
  const dated = (parts[0]?.dates ?? []).map(({ name }) =>
    parts.flatMap(({ dates }) => dates.filter((column) => column.name === name)),
  );
  return {
    x,
    y,
    geographic,
    rows: countingRows(rows, count, weight, notes),
    by: by ?? fileLabels(inputs, parts),
    replicate,
    each,
    unit,
    count,
    weight,
    z,
    dates: dated.filter(({ length }) => length === parts.length).map(joinLabels),
    warnings: firstWarnings(parts.flatMap(({ warnings }) => warnings)),
    saved,
    place: place.inner,
  };
}
