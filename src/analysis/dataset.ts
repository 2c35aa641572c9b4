// All inputs of an analysis as one table.
import type { Embedding } from "../embedding/embedding.js";
import { AkmeError } from "../errors.js";
import type { Warning } from "../errors.js";
import { cutColumn } from "../io/dates.js";
import type { ColumnRequest } from "../io/fields/collectors.js";
import type { Rows } from "../io/gatherer.js";
import { Dictionary, recoded } from "../io/labels.js";
import type { Labels } from "../io/labels.js";
import { readTable } from "../io/read.js";
import type { ReadSummary, Source } from "../io/types.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { concatenate } from "../points/pick.js";
import type { PlanarPoints } from "../points/reader.js";
import { checkAmounts, countingRows } from "./amounts.js";
import { Clip } from "./clip.js";
import { LABEL_ROLES, NUMBER_ROLES, dateColumns, parseColumn, requestFor, unusedColumns } from "./columns.js";
import type { LabelRole, NumberRole } from "./columns.js";
import { about, openInput, within } from "./inputs.js";
import type { Input } from "./inputs.js";
import { assumesIndependence, misuse } from "./options.js";
import type { AnalysisOptions } from "./options.js";
import { readOptions } from "./source-options.js";

type Columns = Partial<Record<LabelRole, Labels> & Record<NumberRole, Float64Array>>;

/** `chooseSpace` reuses the room of `x` and `y`, which hold nothing of use afterwards. */
export interface Dataset extends PlanarPoints, Columns {
  readonly geographic: boolean;
  /** The rows that `bbox` and `dropZero` leave, and that count for something. */
  readonly rows: Int32Array;
  /** Without the `by` option, the groups are the files. */
  readonly by: Labels;
  /** Columns of dates that every input has, each named as the `unit` option would. */
  readonly dates: Labels[];
  readonly warnings: Warning[];
  /** Saved embeddings, by their label in `by`. */
  readonly saved: Map<string, Embedding>;
  /** The file and line of a row. */
  place(row: number): string;
}

type Table = Rows & ReadSummary;

interface Part {
  readonly input: Input;
  readonly table: Table;
  readonly columns: Columns;
  readonly dates: Labels[];
  readonly warnings: Warning[];
}

const ROLES = [...LABEL_ROLES, ...NUMBER_ROLES];

function joinLabels(parts: readonly Labels[]): Labels {
  if (parts.length === 1) return parts[0];
  const dictionary = new Dictionary();
  const codes = parts.map((part) => {
    const recode = part.values.map((value) => dictionary.code(value));
    return recoded(part.codes, recode);
  });
  return { name: parts[0].name, values: dictionary.values, codes: concatenate(Int32Array, codes) };
}

function checkAlike(parts: readonly Part[]): void {
  const kind = ({ geographic, crs }: Table) =>
    geographic ? "longitude and latitude" : `planar coordinates${crs ? ` (${crs})` : ""}`;
  const code = ({ geographic, crs }: Table) => (geographic ? undefined : crs?.replace(/^.*:/, ""));
  const first = parts.find(({ table }) => code(table)) ?? parts[0];
  const odd = parts.find(
    ({ table }) =>
      table.geographic !== first.table.geographic || (code(table) && code(table) !== code(first.table)),
  );
  if (!odd) return;
  const remedy =
    odd.table.geographic === first.table.geographic
      ? "Those are different coordinate systems; reproject one first."
      : say`If they are the same, say which (${option("coordinates")}).`;
  throw new AkmeError(
    "ambiguous-input",
    say`${first.input.name ?? ""} has ${kind(first.table)}, but ${odd.input.name ?? ""} has ${kind(odd.table)}. ${remedy}`,
  );
}

async function readPart(
  input: Input,
  source: Source,
  options: AnalysisOptions,
  notes: Message[],
): Promise<Part> {
  const named = ROLES.flatMap((role) => (options[role] === undefined ? [] : { role, spec: options[role] }));
  let dates: ReturnType<typeof dateColumns> = [];
  let unused: ReturnType<typeof unusedColumns> = { warnings: [], notes: [] };
  const requests: ColumnRequest[] = [];
  /** The position of a column among the requests. One that serves twice is read once. */
  const ask = (request: ColumnRequest) => {
    const known = requests.findIndex(({ name, kind }) => name === request.name && kind === request.kind);
    return known >= 0 ? known : requests.push(request) - 1;
  };
  const { rows, summary } = await readTable(source, readOptions(options), (preview) => {
    if (assumesIndependence(options)) dates = dateColumns(preview);
    unused = unusedColumns(preview, options);
    for (const { role, spec } of named) ask(requestFor(role, spec));
    for (const { name } of dates) ask({ name, kind: "day" });
    return requests;
  });
  const table = { ...rows, ...summary };
  notes.push(...[...table.messages, ...unused.notes].map((note) => about(input, note)));
  if (table.count === 0) throw new AkmeError("too-few-points", "There are no points in it.");
  const columns = named.map(({ role, spec }) => {
    const [column, { cut }] = [
      table.columns[ask(requestFor(role, spec))] as Labels | Float64Array,
      parseColumn(spec),
    ];
    if (!("codes" in column)) return [role, checkAmounts(role, spec, column, table.place)];
    return [role, cut ? cutColumn(column, cut, options.dateOrder, table.place) : column];
  });
  return {
    input,
    table,
    columns: Object.fromEntries(columns),
    dates: dates.map(({ name, cut }) => ({
      ...(table.columns[ask({ name, kind: "day" })] as Labels),
      name: `${name}:${cut}`,
    })),
    warnings: unused.warnings,
  };
}

export async function loadDataset(
  inputs: readonly Input[],
  options: AnalysisOptions,
  notes: Message[],
): Promise<Dataset> {
  const saved = new Map<string, Embedding>();
  const parts: Part[] = [];
  for (const input of inputs) {
    await within(input, async () => {
      const opened = await openInput(input);
      if ("saved" in opened) saved.set(input.label, opened.saved);
      else parts.push(await readPart(input, opened.source, options, notes));
    });
  }
  const needsRows = [...ROLES, "bbox" as const, "dropZero" as const].find((name) => options[name]);
  if (saved.size > 0 && needsRows)
    throw misuse(say`A saved embedding holds no rows, so ${option(needsRows)} cannot be used with one.`);
  checkAlike(parts);

  const [x, y] = (["x", "y"] as const).map((axis) =>
    parts.length === 1
      ? parts[0].table[axis]
      : concatenate(
          Float64Array,
          parts.map(({ table }) => table[axis]),
        ),
  );
  const geographic = parts[0]?.table.geographic ?? false;
  const clip = new Clip(options);
  const rows = clip.rows({ x, y }, geographic);
  notes.push(...clip.notes());
  if (rows.length === 0 && x.length > 0)
    throw new AkmeError(
      "too-few-points",
      `Of ${x.length}, no points are left; the first was at ${x[0]},${y[0]}.`,
    );

  const joined = (role: LabelRole) =>
    options[role] === undefined ? undefined : joinLabels(parts.flatMap(({ columns }) => columns[role] ?? []));
  const numbers = (role: NumberRole) =>
    options[role] === undefined
      ? undefined
      : concatenate(
          Float64Array,
          parts.flatMap(({ columns }) => columns[role] ?? []),
        );
  const [count, weight] = [numbers("count"), numbers("weight")];
  const dated = (parts[0]?.dates ?? []).map(({ name }) =>
    parts.flatMap(({ dates }) => dates.filter((column) => column.name === name)),
  );
  const files = () => ({
    name: "file",
    values: inputs.map(({ label }) => label),
    codes: concatenate(
      Int32Array,
      parts.map(({ input, table }) => new Int32Array(table.count).fill(inputs.indexOf(input))),
    ),
  });
  return {
    x,
    y,
    geographic,
    rows: countingRows(rows, count, weight, notes),
    by: joined("by") ?? files(),
    replicate: joined("replicate"),
    each: joined("each"),
    unit: joined("unit"),
    count,
    weight,
    z: numbers("z"),
    dates: dated.filter(({ length }) => length === parts.length).map(joinLabels),
    warnings: parts.flatMap(({ warnings }) => warnings).slice(0, 1),
    saved,
    place(row) {
      let i = 0;
      while (row >= parts[i].table.count) row -= parts[i++].table.count;
      const { table, input } = parts[i];
      return `${table.place(row).toLowerCase()}${input.name === undefined ? "" : ` of ${input.name}`}`;
    },
  };
}
