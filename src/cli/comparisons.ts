// Which rows are compared with which.
import type { Embedding } from "../embedding/embedding.js";
import { plural, quote } from "../errors.js";
import { keyOf } from "../io/columns.js";
import { groupRows } from "../io/labels.js";
import type { Labels } from "../io/labels.js";
import type { Dataset } from "./dataset.js";
import { BAD_DATA, BAD_USAGE, Failure } from "./failure.js";
import type { CompareFlags } from "./flags.js";
import { someOf } from "./words.js";

export interface Side {
  readonly label: string;
  /** The rows of each pattern: one, or the replicates. A saved embedding has none. */
  readonly patterns: number[][];
  readonly saved?: Embedding;
}

export interface Comparison {
  /** The value of --each. */
  readonly each?: string;
  readonly sides: Side[];
}

export interface Plan {
  /** All groups, in order. */
  readonly groups: string[];
  readonly comparisons: Comparison[];
  /** Whether the answer is a table with false discovery control. */
  readonly batch: boolean;
}

const MAX_GROUPS = 1000;
const NO_LABEL = /^(NA|N\/A|#N\/A|<NA>|NaN|nan|NULL|null)$/;

/** The label that the user means. "Tuesday" means Tue, and a file may be named without its extension. */
function findGroup(wanted: string, present: readonly string[], column: Labels): string {
  const key = keyOf(wanted);
  const found =
    present.find((label) => label === wanted) ??
    present.find((label) => keyOf(label) === key) ??
    present.find(
      (label) =>
        (column.name.endsWith(":weekday") && key.startsWith(keyOf(label))) ||
        (column.name === "file" && (keyOf(label).startsWith(`${key}.`) || key.endsWith(`/${keyOf(label)}`))),
    );
  if (found !== undefined) return found;
  throw new Failure(
    BAD_DATA,
    `no point has ${quote(wanted)} as its ${column.name}. The groups are ${someOf(present, 30)}.`,
  );
}

/** The rows that have all their labels. NA and the like mean none, unless --groups or --reference names them. */
function labelledRows(
  { rows, by, replicate, each }: Dataset,
  flags: CompareFlags,
  notes: string[],
): number[] {
  const named = [...(flags.groups ?? []), flags.reference ?? ""].map(keyOf);
  return [by, replicate, each].reduce((kept, column) => {
    if (!column) return kept;
    const blank = column.values.map(
      (value) => value === "" || (NO_LABEL.test(value) && !named.includes(keyOf(value))),
    );
    const labelled = kept.filter((row) => !blank[column.codes[row]]);
    if (labelled.length === kept.length) return kept;
    if (labelled.length === 0) throw new Failure(BAD_DATA, `the column ${quote(column.name)} is empty.`);
    const spellings = column.values.filter((_, code) => blank[code]).map((value) => quote(value));
    notes.push(
      `Left out ${plural(kept.length - labelled.length, "point")} whose ${column.name} is ${spellings.join(" or ")}.`,
    );
    return labelled;
  }, rows);
}

export function planComparisons(dataset: Dataset, flags: CompareFlags, notes: string[]): Plan {
  const { by, replicate, each, saved } = dataset;
  const rows = labelledRows(dataset, flags, notes);
  const present = flags.by === undefined ? by.values : groupRows(rows, by).map(({ label }) => label);
  const reference = flags.reference === undefined ? undefined : findGroup(flags.reference, present, by);
  const groups = flags.groups?.map((name) => findGroup(name, present, by)) ?? [...present];
  if (new Set(groups).size < groups.length)
    throw new Failure(BAD_USAGE, `--groups names a group twice: ${groups.join(", ")}.`);
  if (reference !== undefined && !groups.includes(reference)) groups.unshift(reference);
  if (groups.length < 2) {
    const hint = flags.by === undefined ? " Name a second file, or a column to split by (--by)." : "";
    throw new Failure(
      flags.by === undefined || flags.groups ? BAD_USAGE : BAD_DATA,
      `a comparison needs two groups, and there is only ${quote(groups[0])}.${hint}`,
    );
  }
  if (groups.length > MAX_GROUPS && reference === undefined) {
    throw new Failure(
      BAD_DATA,
      `${by.name} has ${groups.length} groups; the limit is ${MAX_GROUPS}. Choose some (--groups), or one to test against (--reference).`,
    );
  }

  const least = Math.max(flags.minPoints ?? 0, replicate ? 1 : 2);
  const need = replicate ? `2 replicates of ${plural(least, "point")} or more` : `${least} points`;
  const batch = each !== undefined || (reference !== undefined && groups.length > 2);
  const comparisons: Comparison[] = [];
  const untested: string[] = [];
  let [small, surplus] = [0, 0];

  function sideOf(label: string, own: number[]): Side | undefined {
    const embedding = saved.get(label);
    if (!replicate)
      return (embedding?.count ?? own.length) >= least
        ? { label, patterns: embedding ? [] : [own], saved: embedding }
        : undefined;
    const all = groupRows(own, replicate).map((group) => group.rows);
    const large = all.filter(({ length }) => length >= least);
    const patterns = large.slice(0, flags.maxReplicates);
    small += all.length - large.length;
    surplus += large.length - patterns.length;
    return patterns.length >= 2 ? { label, patterns } : undefined;
  }

  for (const stratum of each ? groupRows(rows, each) : [{ label: undefined, rows }]) {
    const members = new Map(groupRows(stratum.rows, by).map((group) => [group.label, group.rows]));
    const found = groups.map((label) => sideOf(label, members.get(label) ?? []));
    const sides = found.filter((side) => side !== undefined);
    const short = groups.filter((_, i) => !found[i]);
    const base = sides.find(({ label }) => label === reference);
    const sets =
      reference === undefined
        ? [sides]
        : sides.filter((side) => base && side !== base).map((side) => [base as Side, side]);
    const testable = sets.filter(({ length }) => length >= 2);
    if (
      !each &&
      short.length > 0 &&
      (testable.length === 0 || (!batch && (flags.groups || flags.by === undefined)))
    ) {
      throw new Failure(
        BAD_DATA,
        `each group needs at least ${need}, which is more than there is in ${someOf(short)}.`,
      );
    }
    if (short.length > 0)
      untested.push(
        !each
          ? short.join(", ")
          : testable.length === 0
            ? `${stratum.label}`
            : `${stratum.label} (${short.join(", ")})`,
      );
    comparisons.push(...testable.map((set) => ({ each: stratum.label, sides: set })));
  }

  if (small > 0) notes.push(`--min-points left out ${plural(small, "replicate")} of under ${least} points.`);
  if (surplus > 0) notes.push(`--max-replicates left out ${plural(surplus, "replicate")}.`);
  if (untested.length > 0) notes.push(`Not tested, for want of ${need}: ${someOf(untested, 40)}.`);
  if (comparisons.length === 0)
    throw new Failure(BAD_DATA, `no value of ${each?.name} has two groups with ${need}.`);
  return { groups, comparisons, batch };
}
