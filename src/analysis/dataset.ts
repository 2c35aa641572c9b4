// All inputs of an analysis as one table.
import type { Embedding } from "../embedding/embedding.js";
import { AkmeError } from "../errors.js";
import { concatenate } from "../io/bytes.js";
import { DATE_UNITS, cutDates } from "../io/dates.js";
import type { DateUnit } from "../io/dates.js";
import { Dictionary, placeOf } from "../io/labels.js";
import type { Labels } from "../io/labels.js";
import { readPoints } from "../io/read.js";
import type { PointTable } from "../io/read.js";
import type { Source } from "../io/types.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import type { PlanarPoints } from "../points/reader.js";
import { Clip } from "./clip.js";
import { about, openInput, within } from "./inputs.js";
import type { Input } from "./inputs.js";
import { misuse, readOptions } from "./options.js";
import type { AnalysisOptions } from "./options.js";

/** The options that name a column of labels. */
const ROLES = ["by", "replicate", "each"] as const;
type Role = (typeof ROLES)[number];

export interface Dataset extends PlanarPoints, Partial<Record<Role, Labels>> {
  readonly geographic: boolean;
  /** The rows that `bbox` and `dropZero` leave. */
  readonly rows: Int32Array;
  /** Without the `by` option, the groups are the files. */
  readonly by: Labels;
  /** Saved embeddings, by their label in `by`. */
  readonly saved: Map<string, Embedding>;
  /** The file and line of a row. */
  place(row: number): string;
}

interface Part {
  readonly input: Input;
  readonly table: PointTable;
  readonly columns: Partial<Record<Role, Labels>>;
}

/** Splits "Date:weekday" into a column and a cut. */
function parseColumn(spec: string): { name: string; cut?: DateUnit } {
  const cut = DATE_UNITS.find((each) => spec.toLowerCase().endsWith(`:${each}`));
  return { name: cut ? spec.slice(0, -cut.length - 1) : spec, cut };
}

function joinLabels(parts: readonly Labels[]): Labels {
  if (parts.length === 1) return parts[0];
  const dictionary = new Dictionary();
  const codes = parts.map((part) => {
    const recode = part.values.map((value) => dictionary.code(value));
    return part.codes.map((code) => recode[code]);
  });
  return { name: parts[0].name, values: dictionary.values, codes: concatenate(Int32Array, codes) };
}

function checkAlike(parts: readonly Part[]): void {
  const kind = ({ geographic, crs }: PointTable) =>
    geographic ? "longitude and latitude" : `planar coordinates${crs ? ` (${crs})` : ""}`;
  const code = ({ geographic, crs }: PointTable) => (geographic ? undefined : crs?.replace(/^.*:/, ""));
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
  const specs = ROLES.flatMap((role) =>
    options[role] === undefined ? [] : { role, ...parseColumn(options[role]) },
  );
  const table = await readPoints(source, {
    ...readOptions(options),
    columns: [...new Set(specs.map(({ name }) => name))],
  });
  notes.push(...table.messages.map((note) => about(input, note)));
  if (table.count === 0) throw new AkmeError("too-few-points", "There are no points in it.");
  const columns = specs.map(({ role, name, cut }) => [
    role,
    cut ? cutDates(table.columns[name], cut, options.dateOrder) : table.columns[name],
  ]);
  return { input, table, columns: Object.fromEntries(columns) };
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
    concatenate(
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

  const joined = (role: Role) =>
    options[role] === undefined ? undefined : joinLabels(parts.flatMap(({ columns }) => columns[role] ?? []));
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
    rows,
    by: joined("by") ?? files(),
    replicate: joined("replicate"),
    each: joined("each"),
    saved,
    place(row) {
      let i = 0;
      while (row >= parts[i].table.count) row -= parts[i++].table.count;
      const { table, input } = parts[i];
      return `${placeOf(table, row).toLowerCase()}${input.name === undefined ? "" : ` of ${input.name}`}`;
    },
  };
}
