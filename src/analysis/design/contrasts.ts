// Which rows are compared with which.
import type { Embedding } from "../../embedding/embedding.js";
import { AkmeError, plural, quote } from "../../errors.js";
import type { Warning } from "../../errors.js";
import { countLabels, groupRows } from "../../io/columns/labels.js";
import type { Labels } from "../../io/columns/labels.js";
import { keyOf } from "../../io/columns/names.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { keepRows } from "../../points/pick.js";
import type { Dataset } from "../load/index.js";
import { isNoLabel, missingLabels } from "../load/missing-labels.js";
import { misuse } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import { someOf } from "../words.js";
import { pairingWarnings, sharedReplicates, withReplicates } from "./pairing.js";

export { isNoLabel } from "../load/missing-labels.js";

export interface Side {
  readonly label: string;
  /** The rows of each pattern: one, or the replicates. A saved embedding has none. */
  readonly patterns: Int32Array[];
  /** The replicates' labels. */
  readonly replicates?: string[];
  readonly saved?: Embedding;
}

export interface Contrast {
  /** The value of the `each` column. */
  readonly each?: string;
  readonly sides: Side[];
  readonly warnings: Warning[];
}

export interface Schedule {
  /** The groups that were asked for, in order, and all that there are. */
  readonly groups: string[];
  readonly allGroups: string[];
  readonly contrasts: Contrast[];
  /** Whether the answer is a table with false discovery control. */
  readonly batch: boolean;
  /** Whether the rows are embeddings, and not points. */
  readonly embedded: boolean;
}

const MAX_GROUPS = 1000;

/** The label that the user means. "Tuesday" means Tue, and a file may be named without its extension. */
function findGroup(wanted: string, present: readonly string[], column: Labels): string {
  const key = keyOf(wanted);
  const found =
    present.find((label) => label === wanted) ??
    present.find((label) => keyOf(label) === key) ??
    present.find(
      (label) =>
        (column.name.endsWith(":weekday") && key.startsWith(keyOf(label))) ||
        (column.name.endsWith(":hour") && key.padStart(2, "0") === label) ||
        (column.name === "file" && (keyOf(label).startsWith(`${key}.`) || key.endsWith(`/${keyOf(label)}`))),
    );
  if (found !== undefined) return found;
  throw new AkmeError(
    "too-few-groups",
    `No point has ${quote(wanted)} as its ${column.name}. The groups are ${someOf(present, 30)}.`,
  );
}

/** The rows that have all their labels. NA and the like mean none, unless `groups` or `reference` names them. */
function labelledRows(
  { rows, by, replicate, each, unit, embeddings }: Dataset,
  options: AnalysisOptions,
  notes: Message[],
): Int32Array {
  const named = [...(options.groups ?? []), options.reference ?? ""].map((label) => keyOf(String(label)));
  return [by, replicate, each, unit].reduce((kept, column) => {
    if (!column) return kept;
    const blank = missingLabels(column.values).map(
      (missing, code) =>
        missing && (column.values[code] === "" || !named.includes(keyOf(column.values[code]))),
    );
    if (!blank.includes(true)) return kept;
    const labelled = keepRows(kept, (row) => !blank[column.codes[row]]);
    if (labelled.length === kept.length) return kept;
    if (labelled.length === 0)
      throw new AkmeError("too-few-groups", `The column ${quote(column.name)} is empty.`);
    const spellings = column.values.filter((_, code) => blank[code]).map((value) => quote(value));
    const wordy = column === by && column.values.some((value, code) => blank[code] && !isNoLabel(value));
    const remedy = wordy ? say` If that is a group, name it (${option("groups")}).` : "";
    notes.push(
      say`Left out ${plural(kept.length - labelled.length, embeddings ? "embedding" : "point")} whose ${column.name} is ${spellings.join(" or ")}.${remedy}`,
    );
    return labelled;
  }, rows);
}

export function scheduleTests(dataset: Dataset, options: AnalysisOptions, notes: Message[]): Schedule {
  const { by, replicate, each, saved, embeddings } = dataset;
  const count = embeddings?.map((embedding) => embedding.count) ?? dataset.count;
  const rows = labelledRows(dataset, options, notes);
  const present =
    options.by === undefined ? by.values : countLabels(rows, by).present.map((code) => by.values[code]);
  const reference =
    options.reference === undefined ? undefined : findGroup(String(options.reference), present, by);
  const groups = options.groups?.map((name) => findGroup(String(name), present, by)) ?? [...present];
  if (new Set(groups).size < groups.length)
    throw misuse(say`${option("groups")} names a group twice: ${groups.join(", ")}.`);
  if (reference !== undefined && !groups.includes(reference)) groups.unshift(reference);
  if (groups.length < 2) {
    throw new AkmeError(
      options.groups ? "invalid-option" : "too-few-groups",
      `A comparison needs two groups, and there is only ${quote(groups[0])}.`,
    );
  }
  if (groups.length > MAX_GROUPS && reference === undefined) {
    throw new AkmeError(
      "limit-exceeded",
      say`${by.name} has ${groups.length} groups; the limit is ${MAX_GROUPS}. Choose some (${option("groups")}), or one to test against (${option("reference")}).`,
    );
  }

  const least = Math.max(options.minPoints ?? 0, replicate ? 1 : 2);
  const need = replicate ? `2 replicates of ${plural(least, "point")} or more` : `${least} points`;
  const batch = each !== undefined || (reference !== undefined && groups.length > 2);
  const contrasts: Contrast[] = [];
  const untested: string[] = [];
  let [small, surplus, unpaired] = [0, 0, 0];
  const events = (some: Int32Array) => (count ? some.reduce((sum, row) => sum + count[row], 0) : some.length);

  function sideOf(label: string, own: Int32Array): Side | undefined {
    const embedding = saved.get(label);
    if (!replicate)
      return (embedding?.count ?? events(own)) >= least
        ? { label, patterns: embedding ? [] : [own], saved: embedding }
        : undefined;
    const all = groupRows(own, replicate);
    const large = all.filter((group) => events(group.rows) >= least);
    // Pairs are counted once they have been made.
    const kept = options.paired ? large : large.slice(0, options.maxReplicates);
    small += all.length - large.length;
    surplus += large.length - kept.length;
    return kept.length >= 2
      ? { label, patterns: kept.map((group) => group.rows), replicates: kept.map((group) => group.label) }
      : undefined;
  }

  function paired(sides: Side[]): Side[] {
    const shared = sharedReplicates(sides);
    const kept = shared.slice(0, options.maxReplicates);
    for (const { patterns } of sides) unpaired += patterns.length - shared.length;
    surplus += sides.length * (shared.length - kept.length);
    return kept.length >= 2 ? sides.map((side) => withReplicates(side, kept)) : [];
  }

  for (const stratum of each ? groupRows(rows, each) : [{ label: undefined, rows }]) {
    const members = new Map(groupRows(stratum.rows, by, true).map((group) => [group.label, group.rows]));
    const found = groups.map((label) => sideOf(label, members.get(label) ?? new Int32Array()));
    const sides = found.filter((side) => side !== undefined);
    const short = groups.filter((_, i) => !found[i]);
    const base = sides.find(({ label }) => label === reference);
    const sets =
      reference === undefined
        ? [sides]
        : sides.filter((side) => base && side !== base).map((side) => [base as Side, side]);
    const testable = (options.paired ? sets.map(paired) : sets).filter(({ length }) => length >= 2);
    if (options.paired && !each && short.length === 0 && testable.length === 0)
      throw new AkmeError(
        "too-few-replicates",
        say`${option("paired")} needs at least 2 values of ${replicate?.name ?? ""} that every group has.`,
      );
    if (options.paired && short.length === 0 && testable.length < sets.length)
      untested.push(`${stratum.label ?? "some groups"} (too few pairs)`);
    if (
      !each &&
      short.length > 0 &&
      (testable.length === 0 || (!batch && (options.groups || options.by === undefined)))
    ) {
      throw new AkmeError(
        replicate ? "too-few-replicates" : "too-few-points",
        `Each group needs at least ${need}, which is more than there is in ${someOf(short)}.`,
      );
    }
    if (!each) for (const label of short) untested.push(label);
    else if (short.length > 0)
      untested.push(testable.length === 0 ? `${stratum.label}` : `${stratum.label} (${someOf(short, 6)})`);
    contrasts.push(
      ...testable.map((set) => ({
        each: stratum.label,
        sides: set,
        warnings: options.paired ? [] : pairingWarnings(set),
      })),
    );
  }

  if (small > 0)
    notes.push(say`${option("minPoints")} left out ${plural(small, "replicate")} of under ${least} points.`);
  if (unpaired > 0)
    notes.push(say`${option("paired")} left out ${plural(unpaired, "replicate")} without a partner.`);
  if (surplus > 0) notes.push(say`${option("maxReplicates")} left out ${plural(surplus, "replicate")}.`);
  if (untested.length > 0) notes.push(say`Not tested, for want of ${need}: ${someOf(untested, 40)}.`);
  if (contrasts.length === 0)
    throw new AkmeError("too-few-groups", `No value of ${each?.name} has two groups with ${need}.`);
  return { groups, allGroups: [...present], contrasts, batch, embedded: embeddings !== undefined };
}
