// One pass over files of any size.
import { checkAmounts } from "../../analysis/load/amounts.js";
import { clipNotes, clipRows } from "../../analysis/load/clip.js";
import { unusedColumns } from "../../analysis/load/columns.js";
import { fileNotes } from "../../analysis/load/file-notes.js";
import type { FileNotes } from "../../analysis/load/file-notes.js";
import { within } from "../../analysis/load/inputs.js";
import { firstWarnings, remarksOn } from "../../analysis/load/part.js";
import { Requests } from "../../analysis/load/requests.js";
import { SystemCheck, systemColumn } from "../../analysis/load/systems.js";
import { Where } from "../../analysis/load/where.js";
import type { DaySigns } from "../../analysis/load/where.js";
import { withNotes } from "../../analysis/notes.js";
import { readOptions } from "../../analysis/source-options.js";
import type { SourceOptions } from "../../analysis/source-options.js";
import { AkmeError, plural } from "../../errors.js";
import type { Warning } from "../../errors.js";
import type { Chooser, Gathered } from "../../io/gathering/gatherer.js";
import { CHUNK_POINTS, scanRows } from "../../io/scan.js";
import type { Preview, Source } from "../../io/types.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import type { AmountOptions } from "../../points/amounts.js";
import { keepRows, pickRows, pickValues } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import { indices } from "../../stats/random.js";

export interface StreamedFile {
  readonly name: string;
  /** Whether `open` may be called more than once. */
  readonly rereadable: boolean;
  open(): Source;
}

export interface Passed {
  readonly notes: Message[];
  readonly warnings: Warning[];
  readonly systems: SystemCheck;
}

type Visit = (points: PlanarPoints, geographic: boolean, amounts: AmountOptions) => void;

function addCounts(sums: readonly number[], counts: readonly number[]): number[] {
  return counts.map((count, i) => count + (sums[i] ?? 0));
}

export function requestsOf({ name }: StreamedFile, preview: Preview): Requests {
  return new Requests(preview, name.replace(/^.*[/\\]/, ""));
}

/** Streams the points that `where`, `bbox` and `dropZero` leave. */
export async function pass(
  files: readonly StreamedFile[],
  options: SourceOptions,
  days: DaySigns,
  visit: Visit,
): Promise<Passed> {
  const [where, systems] = [new Where(options, days), new SystemCheck()];
  const read: FileNotes[] = [];
  const warnings: Warning[] = [];
  let kind: boolean | undefined;
  let [weightless, kept] = [0, 0];
  const remaining = { where: [] as number[], clip: [] as number[] };

  function settle(geographic: boolean): void {
    kind ??= geographic;
    if (kind === geographic) return;
    throw new AkmeError(
      "ambiguous-input",
      say`Some coordinates seem to be degrees and some planar. Say which they are (${option("coordinates")}).`,
    );
  }

  /** Asks for a file's columns, and returns what takes its rows. */
  function taker(requests: Requests, file: StreamedFile): (rows: Gathered) => void {
    const conditions = where
      .requests(requests.preview)
      .map((own) => own.map((request) => requests.labels(request)));
    const amounts = (["count", "weight"] as const).map((role) => {
      const name = options[role];
      return name === undefined ? undefined : { role, name, get: requests.numbers(name, where.active) };
    });
    const system = systemColumn(requests.preview);
    const systemsOf = system === undefined ? undefined : requests.labels({ name: system, kind: "label" });
    return (part) => {
      const { x, y, geographic, place } = part;
      settle(geographic);
      const { rows: chosen, remaining: met } = where.filter(
        indices(x.length),
        conditions.map((own) => own.map((get) => get(part))),
        place,
      );
      if (systemsOf && !geographic)
        systems.addColumn(systemsOf(part), chosen, (row) => `${place(row).toLowerCase()} of ${file.name}`);
      const lists = amounts.map((amount) => {
        if (amount) checkAmounts(amount.role, amount.name, amount.get(part), chosen, place);
        return amount?.get(part);
      });
      const { rows: placed, remaining: inside } = clipRows(part, chosen, options);
      const rows = lists.reduce(
        (before, list) => (list ? keepRows(before, (row) => list[row] > 0) : before),
        placed,
      );
      const whole = rows.length === x.length;
      const [multiplicity, weights] = lists.map((list) => list && (whole ? list : pickValues(list, rows)));
      remaining.where = addCounts(remaining.where, met);
      remaining.clip = addCounts(remaining.clip, inside);
      weightless += placed.length - rows.length;
      kept += rows.length;
      if (rows.length > 0)
        visit(whole ? { x, y } : pickRows(part, rows), geographic, { multiplicity, weights });
    };
  }

  for (const file of files) {
    let take: ((rows: Gathered) => void) | undefined;
    const choose: Chooser = (preview) => {
      if (file === files[0]) warnings.push(...unusedColumns(preview, options).warnings);
      const requests = requestsOf(file, preview);
      take = taker(requests, file);
      return requests.list;
    };
    const summary = await within(file, () =>
      scanRows(file.open(), readOptions(options), choose, CHUNK_POINTS, (rows) => take?.(rows)),
    );
    systems.addSystem(file.name, summary.crs, summary.geographic);
    const remarks = remarksOn(file, summary);
    read.push({ name: file.name, notes: remarks.notes });
    warnings.push(...remarks.warnings);
  }
  const notes = [...fileNotes(read), ...where.notes(remaining.where), ...clipNotes(remaining.clip, options)];
  if (weightless > 0) notes.push(say`Left out ${plural(weightless, "row")} whose count or weight is 0.`);
  if (kept === 0) throw withNotes(new AkmeError("too-few-points", "There are no points to embed."), notes);
  return { notes, warnings: firstWarnings(warnings), systems };
}
