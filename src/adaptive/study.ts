// Two sides, laid on the grid once, and then tested, retested and described.
import type { Warning } from "../errors.js";
import { GROUP_PAIR, PATTERN_PAIR, isReplicated } from "../inference/design.js";
import type { DependenceOptions } from "../inference/options.js";
import { singletons } from "../inference/units/codes.js";
import { kernelFor } from "../kernel/backend.js";
import type { Kernel } from "../kernel/kernel.js";
import { expand } from "../points/amounts.js";
import { toDomain } from "../points/window.js";
import { toLogP, toP } from "../stats/tail.js";
import { analyticTest } from "./analytic.js";
import type { Outcome } from "./analytic.js";
import { effectSize } from "./effect.js";
import type { Effect } from "./effect.js";
import { chooseFrame } from "./frame.js";
import { checkAdaptiveOptions } from "./options.js";
import type { AdaptiveOptions } from "./options.js";
import { peakScales } from "./peaks.js";
import type { PeakScale } from "./peaks.js";
import type { Region } from "./region.js";
import { findRegions } from "./regions.js";
import { resampledTest } from "./resampled.js";
import { countByCell } from "./sheet.js";
import type { Sheet } from "./sheet.js";
import { openSides, toSide, unitsOf } from "./sides.js";
import type { Side, Units } from "./sides.js";
import { surfaceOf } from "./surface.js";
import type { Surface } from "./surface.js";
import { adaptiveWarnings } from "./warnings.js";

export interface AdaptiveResult {
  pValue: number;
  logPValue: number;
  /** For a finding: up to five places, strongest first. Otherwise none. */
  regions: Region[];
  effect: Effect;
  /** Points in each pattern, or replicates in each group. */
  counts: number[];
  /** Points in each pattern or group. */
  pointCounts: number[];
  /** If the p-value is from resampling: what was moved, how many of those there are, and the draws made. */
  resampled?: { by: Units["kind"]; units: number; draws: number };
  alpha: number;
  surface?: Surface;
  warnings: Warning[];
  backend: "wasm" | "js";
}

/** With fewer events than this in all, the analytic tails are too cautious, and each event is made a unit. */
const TINY = 50;

function eachPointAlone(sides: readonly Side[]): Units {
  return { kind: "points", ...singletons(sides.map(({ x }) => x.length)) };
}

/** What `analyze` sets besides the options. */
interface Limits {
  /** The most draws, if any are made and `resample` does not say. */
  readonly draws?: number;
  /** Of a region. */
  readonly largestRadius?: number;
}

export type StudyOptions = AdaptiveOptions & Limits;

export class AdaptiveStudy {
  readonly sides: readonly Side[];
  readonly units?: Units;
  readonly sheet: Sheet;
  readonly peaks: readonly PeakScale[];
  readonly outcome: Outcome;
  private readonly kernel: Kernel;
  private readonly options: AdaptiveOptions;
  private readonly replicated: boolean;
  private readonly limits: Limits;

  constructor(
    given: readonly unknown[],
    options: AdaptiveOptions,
    labels?: readonly string[],
    limits: Limits = {},
  ) {
    checkAdaptiveOptions(options);
    const kernel = kernelFor(options.backend);
    const replicated = isReplicated(given, options.replicated);
    let sides = openSides(
      given,
      labels ?? (replicated ? GROUP_PAIR : PATTERN_PAIR),
      replicated,
      options,
      kernel,
    );
    const frame = chooseFrame(sides, options.window === undefined ? undefined : toDomain(options.window, 2));
    let units = unitsOf(sides, replicated, options, frame.bounds);
    if (!units && (options.resample || sides[0].events + sides[1].events < TINY)) {
      sides = sides.map(({ label, readers }) => toSide(label, readers.map(expand)));
      units = eachPointAlone(sides);
    }
    this.kernel = kernel;
    this.options = options;
    this.limits = limits;
    this.replicated = replicated;
    this.sides = sides;
    this.units = units;
    this.sheet = countByCell(frame, sides);
    this.peaks = peakScales(kernel, this.sheet);
    this.outcome = this.test(units, options.resample?.count ?? limits.draws);
  }

  /** The p-value if the points, which were taken for independent, are not. Labels are of the points that count. */
  retest({ units, dependenceRange }: DependenceOptions, draws: number): number {
    const counting = this.sides.map(({ label, readers }) => ({
      label,
      readers: readers.map((reader) => ({
        ...reader,
        amounts: reader.amounts && { ...reader.amounts, kept: undefined },
      })),
    }));
    return toP(
      this.test(unitsOf(counting, false, { units, dependenceRange }, this.sheet.frame.bounds), draws).tail,
    );
  }

  /** `finding` says whether to seek regions, at the level `alpha`. */
  describe(
    alpha: number,
    finding = toP(this.outcome.tail) <= alpha,
    surface = this.options.surface,
  ): AdaptiveResult {
    const { sides, units, sheet, peaks, outcome, kernel } = this;
    const dependent = units?.kind === "points" ? undefined : units;
    const found = finding
      ? findRegions({ sides, units: dependent, sheet, peaks }, outcome, alpha, this.limits.largestRadius)
      : [];
    const result: AdaptiveResult = {
      pValue: toP(outcome.tail),
      logPValue: toLogP(outcome.tail),
      regions: found,
      effect: effectSize(sides, dependent, sheet),
      counts: sides.map(({ readers, events }) => (this.replicated ? readers.length : events)),
      pointCounts: sides.map(({ events }) => events),
      alpha,
      warnings: adaptiveWarnings(this, this.options.window !== undefined),
      backend: kernel.name,
    };
    if (units) result.resampled = { by: units.kind, units: units.count, draws: outcome.draws ?? 0 };
    if (surface)
      result.surface = surfaceOf(kernel, sheet, peaks, outcome, result.regions, finding ? alpha : undefined);
    return result;
  }

  private test(units: Units | undefined, count: number | undefined): Outcome {
    const { kernel, sheet, peaks } = this;
    if (!units) return analyticTest(kernel, sheet, peaks);
    const outcome = resampledTest(kernel, this, units, { count, seed: this.options.resample?.seed });
    if (!outcome.shared || units.kind === "paired") return outcome;
    // Random signs misjudge the skew of unequal sides, which the analytic test does not. Dependence can only add doubt.
    const analytic = analyticTest(kernel, sheet, peaks).tail;
    return toP(analytic) > outcome.tail ? { ...outcome, tail: analytic } : outcome;
  }
}
