// A pass over streamed files that reads only their dates, so that the order of day and month is settled over all of them.
import { within } from "../../analysis/load/inputs.js";
import { Where } from "../../analysis/load/where.js";
import type { DaySigns } from "../../analysis/load/where.js";
import { readOptions } from "../../analysis/source-options.js";
import type { SourceOptions } from "../../analysis/source-options.js";
import type { Labels } from "../../io/columns/labels.js";
import type { Chooser, Gathered } from "../../io/gathering/gatherer.js";
import { CHUNK_POINTS, scanRows } from "../../io/scan.js";
import { indices } from "../../stats/random.js";
import { requestsOf } from "./pass.js";
import type { StreamedFile } from "./pass.js";

/** Each distinct day of a column, and the place where it first comes. */
type Days = Map<string, string>;

function addDays(days: Days, { values, codes }: Labels, place: (row: number) => string): void {
  for (let row = 0; row < codes.length; row++)
    if (codes[row] !== codes[row - 1] && !days.has(values[codes[row]]))
      days.set(values[codes[row]], place(row));
}

/** Nothing is read if no condition is on dates, if their order is given, or if a file can be read only once. */
export async function settleDays(files: readonly StreamedFile[], options: SourceOptions): Promise<DaySigns> {
  const where = new Where(options);
  const dated = where.onDays().map((condition) => ({ ...condition, days: new Map() as Days }));
  if (dated.length === 0 || options.dateOrder || files.some(({ rereadable }) => !rereadable))
    return new Map();
  for (const file of files) {
    let take: ((rows: Gathered) => void) | undefined;
    const choose: Chooser = (preview) => {
      const requests = requestsOf(file, preview);
      const getters = dated.map(({ name }) => requests.labels({ name, kind: "day" }));
      take = (rows) =>
        dated.forEach(({ days }, i) =>
          addDays(days, getters[i](rows), (row) => `${file.name}: ${rows.place(row)}`),
        );
      return requests.list;
    };
    await within(file, () =>
      scanRows(file.open(), readOptions(options), choose, CHUNK_POINTS, (rows) => take?.(rows)),
    );
  }
  return new Map(
    dated.map(({ text, name, days, signs }) => {
      const [values, places] = [[...days.keys()], [...days.values()]];
      const sign = signs({ name, values, codes: indices(values.length) }, (day) => places[day]);
      return [text, new Map(values.map((value, day) => [value, sign(day)]))];
    }),
  );
}
