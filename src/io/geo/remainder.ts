import { chunkLength } from "../../kernel/kernel.js";
import type { PlanarPoints } from "../../points/reader.js";

/** A table's points without some of its rows. They are read a run at a time, so that a large table is never copied. */
export class Remainder {
  readonly count: number;
  private readonly table: PlanarPoints;
  private readonly without: readonly number[];
  private readonly room: PlanarPoints;

  /** `without` is in order. */
  constructor(table: PlanarPoints, without: readonly number[]) {
    this.table = table;
    this.without = without;
    this.count = table.x.length - without.length;
    const size = Math.min(this.count, chunkLength(2));
    this.room = { x: new Float64Array(size), y: new Float64Array(size) };
  }

  /** How many of the rows that are left out come before a point. */
  gapsBefore(point: number): number {
    let [low, high] = [0, this.without.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.without[middle] - middle <= point) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A copy of some points, which the next call overwrites. */
  run(first: number, size: number): PlanarPoints {
    const [x, y] = [this.room.x.subarray(0, size), this.room.y.subarray(0, size)];
    for (let done = 0, gaps = this.gapsBefore(first); done < size; gaps++) {
      const from = first + done + gaps;
      const to = Math.min(this.without[gaps] ?? Infinity, from + size - done);
      x.set(this.table.x.subarray(from, to), done);
      y.set(this.table.y.subarray(from, to), done);
      done += to - from;
    }
    return { x, y };
  }

  forEachRun(visit: (points: PlanarPoints, first: number) => void): void {
    for (let first = 0; first < this.count; first += chunkLength(2))
      visit(this.run(first, Math.min(chunkLength(2), this.count - first)), first);
  }
}
