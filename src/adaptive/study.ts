// Two sides, laid on the grid once, and then tested, retested and described.
import type { Warning } from "../errors.js";
import { GROUP_PAIR, PATTERN_PAIR, isReplicated } from "../inference/design.js";
import type { DependenceOptions } from "../inference/options.js";
import { singletons } from "../inference/units/codes.js";
import { kernelFor } from "../kernel/backend.js";
import type { Kernel } from "../kernel/kernel.js";
import { expand } from "../points/amounts.js";
import { toDomain } from "../points/window.js";
import type { Domain } from "../points/window.js";
import { toLogP, toP } from "../stats/tail.js";
import type { Tail } from "../stats/tail.js";
import type { Outcome } from "./analytic.js";
import { effectSize } from "./effect.js";
import type { Effect } from "./effect.js";
import { chooseFrame } from "./frame.js";
import { checkAdaptiveOptions } from "./options.js";
import type { AdaptiveOptions } from "./options.js";
import type { Region } from "./region.js";
import { findRegions } from "./regions.js";
import { countByCell } from "./sheet.js";
import { openSides, toSide, unitsOf } from "./sides.js";
import type { Side, Units } from "./sides.js";
import { findSites } from "./sites.js";
import type { Sites } from "./sites.js";
import { surfaceOf } from "./surface.js";
import type { Surface } from "./surface.js";
import { joinRegions, strongest, testViews, viewOf } from "./views.js";
import type { View } from "./views.js";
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
  /** If the p-value is from resampling: what was moved, how many of those there are, the draws made, and whether they were all that there are. */
  resampled?: { by: Units["kind"]; units: number; draws: number; exact: boolean };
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
  readonly window?: Domain;
  readonly sites: Sites;
  /** Of the whole map, and then of each site. */
  readonly views: readonly View[];
  readonly tail: Tail;
  private readonly outcomes: readonly Outcome[];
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
    this.window = options.window === undefined ? undefined : toDomain(options.window, 2);
    const frame = chooseFrame(sides, this.window);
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
    const whole = countByCell(frame, sides);
    this.sites = findSites(sides, whole);
    const sheets = [whole, ...this.sites.frames.map((site) => countByCell(site, sides))];
    this.views = sheets.map((sheet) => viewOf(kernel, sides, sheet));
    this.outcomes = this.test(units, options.resample?.count ?? limits.draws);
    this.tail = Math.min(...this.outcomes.map(({ tail }) => tail));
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
    const allowed = unitsOf(counting, false, { units, dependenceRange }, this.views[0].sheet.frame.bounds);
    const outcomes = this.test(allowed, (draws + 1) * this.views.length - 1);
    return toP(Math.min(...outcomes.map(({ tail }) => tail)));
  }

  /** `finding` says whether to seek regions, at the level `alpha`. */
  describe(alpha: number, finding = toP(this.tail) <= alpha, surface = this.options.surface): AdaptiveResult {
    const { sides, units, views, outcomes, tail, kernel } = this;
    const dependent = units?.kind === "points" ? undefined : units;
    const found = views.map((view, v) =>
      finding ? findRegions(view, dependent, outcomes[v], alpha, this.limits.largestRadius) : [],
    );
    const best = strongest(outcomes.map((outcome) => outcome.tail));
    const regions = joinRegions(found, best, alpha);
    const sheets = views.map(({ sheet }) => sheet);
    const result: AdaptiveResult = {
      pValue: toP(tail),
      logPValue: toLogP(tail),
      regions,
      effect: effectSize(sides, dependent, sheets.length > 1 ? sheets.slice(1) : sheets),
      counts: sides.map(({ readers, events }) => (this.replicated ? readers.length : events)),
      pointCounts: sides.map(({ events }) => events),
      alpha,
      warnings: adaptiveWarnings(this),
      backend: kernel.name,
    };
    const { draws = 0, exact = false } = outcomes[best];
    if (units) result.resampled = { by: units.kind, units: units.count, draws, exact };
    if (surface) {
      const shown = regions.length > 0 ? found.findIndex((own) => own.includes(regions[0])) : 0;
      const own = regions.filter((region) => found[shown].includes(region));
      result.surface = surfaceOf(kernel, views[shown], outcomes[shown], own, finding ? alpha : undefined);
    }
    return result;
  }

  private test(units: Units | undefined, count: number | undefined): Outcome[] {
    return testViews(this.kernel, this.views, units, { count, seed: this.options.resample?.seed });
  }
}
