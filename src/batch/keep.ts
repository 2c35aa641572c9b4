// Where tested pairs go: all of them, or only those that may turn out to be findings.
import { AkmeError } from "../errors.js";
import type { Batch } from "./prepare.js";
import { addRemarks, noRemarks } from "./remarks.js";
import type { Remarks } from "./remarks.js";
import { MAX_ROWS, allocateRows, filterRows, placeRows } from "./rows.js";
import type { Rows } from "./rows.js";
import type { Scored } from "./score.js";

export interface Keeper {
  /** A pair with a larger p-value need not be given. */
  readonly limit?: number;
  /** Takes the slice of pairs that starts at `first`. Slices may come in any order. */
  take(first: number, scored: Scored): void;
  /** What was kept, in the order of the pairs. Undefined asks for all the slices once more. */
  finish(): Scored | undefined;
}

type Job = Pick<Batch, "pairs" | "settings" | "fdr">;

function keepAll({ pairs, settings }: Job, bands: number): Keeper {
  const whole = { rows: allocateRows(pairs.count, bands, settings), remarks: noRemarks() };
  return {
    take(first, { rows, remarks }) {
      placeRows(whole.rows, rows, first);
      addRemarks(whole.remarks, remarks);
    },
    finish: () => whole,
  };
}

const STEPS_AN_OCTAVE = 16;
const STEPS = 64 * STEPS_AN_OCTAVE;
const SPARE_ROWS = 2 ** 18;

/**
 * Benjamini and Hochberg reject the p-values up to the largest t with t ≤ fdr × N(t) / m, where N(t) of the m are at most t.
 * That cut is unknown until the end. So all p-values are counted in steps down from `fdr`, but rows are held only from some
 * step on, which moves down when they outgrow the findings so far. If the counts then allow a cut above that step, a second
 * pass gathers the rows up to it.
 */
export class FindingKeeper implements Keeper {
  readonly limit: number;
  private readonly job: Job;
  private readonly bands: number;
  private readonly spareRows: number;
  private readonly counts = new Float64Array(STEPS);
  private readonly parts = new Map<number, Rows>();
  private readonly remarks: Remarks = noRemarks();
  private firstHeld = 0;
  private held = 0;
  private room: number;
  private counting = true;

  constructor(job: Job, bands: number, spareRows = SPARE_ROWS) {
    this.job = job;
    this.bands = bands;
    this.limit = job.fdr;
    this.room = this.spareRows = spareRows;
  }

  take(first: number, { rows, remarks }: Scored): void {
    if (this.counting) {
      addRemarks(this.remarks, remarks);
      for (const p of rows.pValue) this.counts[this.stepOf(p)]++;
    }
    this.hold(first, rows);
    if (this.counting && this.held > this.room) this.makeRoom();
  }

  finish(): Scored | undefined {
    const possible = this.highestCut(this.job.pairs.count - this.remarks.failed, 1.001);
    if (possible < this.firstHeld) {
      this.counting = false;
      this.firstHeld = possible;
      this.held = 0;
      this.parts.clear();
      return undefined;
    }
    this.holdFrom(possible);
    const rows = allocateRows(this.held, this.bands, this.job.settings);
    let at = 0;
    for (const [, part] of [...this.parts].sort(([a], [b]) => a - b)) {
      placeRows(rows, part, at);
      at += part.a.length;
    }
    this.parts.clear();
    return { rows, remarks: this.remarks };
  }

  private stepOf(p: number): number {
    return Math.min(STEPS - 1, Math.floor(STEPS_AN_OCTAVE * Math.log2(this.limit / p)));
  }

  private countFrom(step: number): number {
    return this.counts.subarray(step).reduce((sum, count) => sum + count, 0);
  }

  /** The first step at which a p-value `depth` steps below its top would be a finding, with the rank of the step's last. */
  private highestCut(tested: number, depth: number): number {
    let step = 0;
    for (let rank = this.countFrom(0); step < STEPS - 1; rank -= this.counts[step++])
      if (2 ** (-(step + depth) / STEPS_AN_OCTAVE) * tested <= rank) break;
    return step;
  }

  private hold(first: number, rows: Rows): void {
    const kept = filterRows(rows, (row) => this.stepOf(rows.pValue[row]) >= this.firstHeld);
    if (kept.a.length > 0) this.parts.set(first, kept);
    this.held += kept.a.length;
  }

  private holdFrom(step: number): void {
    const parts = [...this.parts];
    this.parts.clear();
    this.firstHeld = step;
    this.held = 0;
    for (let part; (part = parts.pop());) this.hold(...part);
  }

  private makeRoom(): void {
    const findings = this.countFrom(this.highestCut(this.job.pairs.count, 0));
    if (findings > MAX_ROWS)
      throw new AkmeError(
        "limit-exceeded",
        `The batch has over ${MAX_ROWS} findings, which is the limit. Run it in parts.`,
      );
    this.room = this.spareRows + 4 * findings;
    let step = this.firstHeld;
    while (this.countFrom(step) > this.room / 2) step++;
    this.holdFrom(step);
  }
}

export function keeperFor(batch: Batch): Keeper {
  const bands = batch.map.embedder.spec.sigmas.length;
  return batch.keep === "all" ? keepAll(batch, bands) : new FindingKeeper(batch, bands);
}
