// Reading one input of an analysis.
import type { Warning } from "../../errors.js";
import type { Labels } from "../../io/columns/labels.js";
import type { Gathered } from "../../io/gathering/gatherer.js";
import { readTable } from "../../io/read.js";
import type { Preview, ReadSummary, Source } from "../../io/types.js";
import { say } from "../../message.js";
import type { Message } from "../../message.js";
import { seeksDependence } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { readOptions } from "../source-options.js";
import {
  LABEL_ROLES,
  NUMBER_ROLES,
  dateColumns,
  labelColumns,
  labelRequest,
  unnamedRequest,
  unusedColumns,
} from "./columns.js";
import type { LabelRole, NumberRole } from "./columns.js";
import { about } from "./inputs.js";
import type { Input } from "./inputs.js";
import { Requests } from "./requests.js";
import { systemColumn } from "./systems.js";
import type { Where } from "./where.js";

interface PartColumns {
  /** Dates are not yet cut: the order of day and month is settled over all parts. */
  readonly labels: Partial<Record<LabelRole, Labels>>;
  /** The roles whose column is the file's name. */
  readonly fileRoles: LabelRole[];
  readonly numbers: Partial<Record<NumberRole, Float64Array>>;
  /** Columns of dates, each named as the `unit` option would. */
  readonly dates: Labels[];
  /** Columns that no option names, but that may name units. */
  readonly unnamed: Labels[];
  /** The columns of each condition. */
  readonly conditions: Labels[][];
  /** Each row's coordinate system. */
  readonly systems?: Labels;
  readonly notes: Message[];
  readonly warnings: Warning[];
}

export interface Part extends PartColumns {
  readonly input: Input;
  readonly rows: Gathered;
  readonly summary: ReadSummary;
}

/** What a reader has to say of a file, as its notes and as warnings that name it. */
export function remarksOn(
  file: Pick<Input, "name">,
  { messages, warnings }: ReadSummary,
): Pick<Part, "notes" | "warnings"> {
  return {
    notes: messages.filter((note) => !("code" in note)),
    warnings: warnings.map((warning) => ({ code: warning.code, ...about(file, warning) })),
  };
}

/** The first warning of each kind, which says in how many more files it holds. */
export function firstWarnings(warnings: readonly Warning[]): Warning[] {
  return [...new Set(warnings.map(({ code }) => code))].map((code) => {
    const [first, ...more] = warnings.filter((warning) => warning.code === code);
    return more.length === 0 ? first : { code, ...say`In ${more.length + 1} files, first in ${first}` };
  });
}

/** Asks for all the columns that the options need, and returns the way to find them once they are read. */
function plan(requests: Requests, options: AnalysisOptions, where: Where): (rows: Gathered) => PartColumns {
  const { preview } = requests;
  const named = <Role extends LabelRole | NumberRole>(roles: readonly Role[]) =>
    roles.flatMap((role) => (options[role] === undefined ? [] : { role, spec: options[role] as string }));
  const labels = named(LABEL_ROLES).map(({ role, spec }) => ({
    role,
    get: requests.labels(labelRequest(spec)),
  }));
  const numbers = named(NUMBER_ROLES).map(({ role, spec }) => ({
    role,
    get: requests.numbers(spec, where.active),
  }));
  const dates = (seeksDependence(options) ? dateColumns(preview) : []).map(({ name, cut }) => ({
    name: `${name}:${cut}`,
    get: requests.labels({ name, kind: "day" }),
  }));
  const unnamed = (seeksDependence(options) ? labelColumns(preview, options) : []).map((name) =>
    requests.labels(unnamedRequest(name)),
  );
  const conditions = where.requests(preview).map((own) => own.map((request) => requests.labels(request)));
  const system = systemColumn(preview);
  const systems = system === undefined ? undefined : requests.labels({ name: system, kind: "label" });
  return (rows) => ({
    labels: Object.fromEntries(labels.map(({ role, get }) => [role, get(rows)])),
    fileRoles: named(LABEL_ROLES).flatMap(({ role, spec }) => (requests.meansFile(spec) ? role : [])),
    numbers: Object.fromEntries(numbers.map(({ role, get }) => [role, get(rows)])),
    dates: dates.map(({ name, get }) => ({ ...get(rows), name })),
    unnamed: unnamed.map((get) => get(rows)),
    conditions: conditions.map((own) => own.map((get) => get(rows))),
    systems: systems?.(rows),
    ...unusedColumns(preview, options),
  });
}

export async function readPart(
  input: Input,
  source: Source,
  options: AnalysisOptions,
  where: Where,
): Promise<Part> {
  const planned: ((rows: Gathered) => PartColumns)[] = [];
  const { rows, summary } = await readTable(source, readOptions(options), (preview: Preview) => {
    const requests = new Requests(preview, input.label);
    planned.push(plan(requests, options, where));
    return requests.list;
  });
  const remarks = remarksOn(input, summary);
  // A file without points may have shown no columns.
  const columns = planned[0]?.(rows) ?? {
    labels: {},
    fileRoles: [],
    numbers: {},
    dates: [],
    unnamed: [],
    conditions: [],
    notes: [],
    warnings: [],
  };
  return {
    ...columns,
    input,
    rows,
    summary,
    notes: [...remarks.notes, ...columns.notes],
    warnings: [
      ...remarks.warnings,
      ...columns.warnings.map((warning) => ({ code: warning.code, ...about(input, warning) })),
    ],
  };
}
