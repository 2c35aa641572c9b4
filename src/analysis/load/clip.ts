// Applying `dropZero` and `bbox`.
import { plural } from "../../errors.js";
import { longitudeSpan } from "../../io/geo/degrees.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { keepRows } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import { misuse } from "../options.js";
import type { SourceOptions } from "../source-options.js";
import { filterInTurn } from "./filtered.js";
import type { Filtered } from "./filtered.js";

function inBox(box: readonly number[], x: number, y: number, geographic: boolean): boolean {
  const across =
    (x >= box[0] && x <= box[2]) || (geographic && (x - box[0] + 720) % 360 <= longitudeSpan(box));
  return across && y >= box[1] && y <= box[3];
}

export function clipRows(
  { x, y, geographic }: PlanarPoints & { geographic: boolean },
  given: Int32Array,
  { bbox, dropZero }: SourceOptions,
): Filtered {
  if (bbox && !geographic && bbox[0] > bbox[2])
    throw misuse(say`${option("bbox", bbox)} has xmin above xmax.`);
  return filterInTurn(given, [
    (rows) => (dropZero ? keepRows(rows, (row) => x[row] !== 0 || y[row] !== 0) : rows),
    (rows) => (bbox ? keepRows(rows, (row) => inBox(bbox, x[row], y[row], geographic)) : rows),
  ]);
}

export function clipNotes(
  [given = 0, placed = 0, kept = 0]: Filtered["remaining"],
  options: SourceOptions,
): Message[] {
  const dropped = (name: "dropZero" | "bbox", count: number) =>
    options[name] ? [say`${option(name)} dropped ${count} of ${plural(given, "point")}.`] : [];
  return [...dropped("dropZero", given - placed), ...dropped("bbox", placed - kept)];
}
