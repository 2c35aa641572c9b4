import { plural } from "../../errors.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { keepRows } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import { longitudeSpan } from "../design/area.js";
import { misuse } from "../options.js";
import type { SourceOptions } from "../source-options.js";

function inBox(box: readonly number[], x: number, y: number, geographic: boolean): boolean {
  const across =
    (x >= box[0] && x <= box[2]) || (geographic && (x - box[0] + 720) % 360 <= longitudeSpan(box));
  return across && y >= box[1] && y <= box[3];
}

/** Applies `bbox` and `dropZero`, and counts what they drop. */
export class Clip {
  private outside = 0;
  private zeros = 0;
  private seen = 0;
  private readonly options: SourceOptions;

  constructor(options: SourceOptions) {
    this.options = options;
  }

  /** Those of some rows that are left. */
  rows({ x, y }: PlanarPoints, all: Int32Array, geographic: boolean): Int32Array {
    const { bbox, dropZero } = this.options;
    if (bbox && !geographic && bbox[0] > bbox[2])
      throw misuse(say`${option("bbox", bbox)} has xmin above xmax.`);
    const placed = dropZero ? keepRows(all, (row) => x[row] !== 0 || y[row] !== 0) : all;
    const kept = bbox ? keepRows(placed, (row) => inBox(bbox, x[row], y[row], geographic)) : placed;
    this.seen += all.length;
    this.zeros += all.length - placed.length;
    this.outside += placed.length - kept.length;
    return kept;
  }

  notes(): Message[] {
    const dropped = (name: "dropZero" | "bbox", count: number) =>
      this.options[name] ? [say`${option(name)} dropped ${count} of ${plural(this.seen, "point")}.`] : [];
    return [...dropped("dropZero", this.zeros), ...dropped("bbox", this.outside)];
  }
}
