// All inputs of `akme compare` as one table.
import { basename } from "node:path";
import type { Embedding } from "../embedding/embedding.js";
import { concatenate } from "../io/bytes.js";
import { DATE_UNITS, cutDates } from "../io/dates.js";
import type { DateUnit } from "../io/dates.js";
import { Dictionary, placeOf } from "../io/labels.js";
import type { Labels } from "../io/labels.js";
import { readPoints } from "../io/read.js";
import type { PointTable } from "../io/read.js";
import type { PlanarPoints } from "../points/reader.js";
import { Clip } from "./area.js";
import { BAD_DATA, BAD_USAGE, Failure, within } from "./failure.js";
import { nameOf, openAny, readOptions } from "./files.js";
import type { CompareFlags } from "./flags.js";

export interface Dataset extends PlanarPoints {
  readonly geographic: boolean;
  /** The rows that --bbox and --drop-zero leave. */
  readonly rows: number[];
  /** The columns of --by, --replicate and --each. Without --by, the groups are the files. */
  readonly by: Labels;
  readonly replicate?: Labels;
  readonly each?: Labels;
  /** Saved embeddings, by their label in `by`. */
  readonly saved: Map<string, Embedding>;
  /** The file and line of a row. */
  place(row: number): string;
}

/** Splits "Date:weekday" into a column and a unit. */
function parseColumn(spec: string): { name: string; unit?: DateUnit } {
  const unit = DATE_UNITS.find((each) => spec.toLowerCase().endsWith(`:${each}`));
  return { name: unit ? spec.slice(0, -unit.length - 1) : spec, unit };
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

/** The shortest of a file's name, its path and its position that tells it from the others. */
function fileLabels(paths: readonly string[]): string[] {
  const choices = [paths.map((path) => basename(nameOf(path))), paths.map(nameOf)];
  return (
    choices.find((labels) => new Set(labels).size === paths.length) ??
    paths.map((path, i) => `${nameOf(path)} (${i + 1})`)
  );
}

function checkAlike(files: readonly { path: string; table: PointTable }[]): void {
  const kind = ({ geographic, crs }: PointTable) =>
    geographic ? "longitude and latitude" : `planar coordinates${crs ? ` (${crs})` : ""}`;
  const code = ({ geographic, crs }: PointTable) => (geographic ? undefined : crs?.replace(/^.*:/, ""));
  const first = files.find(({ table }) => code(table)) ?? files[0];
  const odd = files.find(
    ({ table }) =>
      table.geographic !== first.table.geographic || (code(table) && code(table) !== code(first.table)),
  );
  if (!odd) return;
  throw new Failure(
    BAD_DATA,
    `${nameOf(first.path)} has ${kind(first.table)}, but ${nameOf(odd.path)} has ${kind(odd.table)}. If they are the same, say which (--coordinates).`,
  );
}

export async function loadDataset(
  paths: readonly string[],
  flags: CompareFlags,
  notes: string[],
): Promise<Dataset> {
  const specs = [flags.by, flags.replicate, flags.each].map((spec) =>
    spec === undefined ? undefined : parseColumn(spec),
  );
  const columns = [...new Set(specs.flatMap((spec) => spec?.name ?? []))];
  const labels = fileLabels(paths);
  const saved = new Map<string, Embedding>();
  const files: { path: string; table: PointTable; columns: (Labels | undefined)[] }[] = [];
  for (const [i, path] of paths.entries()) {
    await within(nameOf(path), async () => {
      const input = await openAny(path);
      if ("mean" in input) return saved.set(labels[i], input);
      const table = await readPoints(input, { ...readOptions(flags), columns });
      notes.push(...table.notes.map((note) => `${nameOf(path)}: ${note}`));
      if (table.count === 0) throw new Failure(BAD_DATA, `${nameOf(path)}: there are no points in it.`);
      const cut = specs.map(
        (spec) =>
          spec &&
          (spec.unit
            ? cutDates(table.columns[spec.name], spec.unit, flags.dateOrder)
            : table.columns[spec.name]),
      );
      cut[0] ??= { name: "file", values: labels, codes: new Int32Array(table.count).fill(i) };
      return files.push({ path, table, columns: cut });
    });
  }
  const clip = new Clip(flags);
  if (saved.size > 0 && (columns.length > 0 || clip.active)) {
    throw new Failure(
      BAD_USAGE,
      "a saved embedding holds no rows, so --by, --each, --replicate, --bbox and --drop-zero cannot be used with one.",
    );
  }
  checkAlike(files);

  const [x, y] = (["x", "y"] as const).map((axis) =>
    concatenate(
      Float64Array,
      files.map(({ table }) => table[axis]),
    ),
  );
  const geographic = files[0]?.table.geographic ?? false;
  const rows: number[] = [];
  for (let row = 0; row < x.length; row++) if (clip.keeps(x[row], y[row], geographic)) rows.push(row);
  notes.push(...clip.notes());
  if (rows.length === 0 && x.length > 0)
    throw new Failure(BAD_DATA, `no points are left; the first was at ${x[0]},${y[0]}.`);

  const parts = (i: number) => files.flatMap((file) => file.columns[i] ?? []);
  const [by, replicate, each] = specs.map((spec, i) => spec && joinLabels(parts(i)));
  return {
    x,
    y,
    geographic,
    rows,
    by: by ?? {
      name: "file",
      values: labels,
      codes: concatenate(
        Int32Array,
        parts(0).map(({ codes }) => codes),
      ),
    },
    replicate,
    each,
    saved,
    place(row) {
      let i = 0;
      while (row >= files[i].table.count) row -= files[i++].table.count;
      return `${placeOf(files[i].table, row).toLowerCase()} of ${nameOf(files[i].path)}`;
    },
  };
}
