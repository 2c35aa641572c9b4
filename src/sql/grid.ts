// The moment grid. Each point adds 1, δ, δ², … to its bin on each line, δ being its offset from the bin's centre, in bins.
// The engine then reads every frequency from the bins by Taylor's series about each bin's mean.
import { createMoments, resetMoments } from "../kernel/anchor.js";
import { CELL } from "../kernel/capacities.js";
import { double } from "./dialects.js";
import type { Columns, Step } from "./dialects.js";
import type { CheckedMap, Query } from "./options.js";
import { STATE, USED } from "./points.js";
import { CHANGES, cellsOf, linesOf } from "./terms.js";
import type { Scan, Terms } from "./terms.js";

/** The highest power that is summed. It is even. */
const DEGREE = 8;
/** The angle across a bin at the highest frequency, in radians. */
const BIN_ANGLE = 0.16;
/** A bin, a line and a state are packed into one key, which groups much faster than three. Each line has this many states. */
const STATES = 8;

const range = (first: number, last: number) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const factorial = (k: number): number => (k < 2 ? 1 : k * factorial(k - 1));
const binomial = (n: number, k: number) => factorial(n) / (factorial(k) * factorial(n - k));
const power = (base: string, k: number) => Array<string>(k).fill(base).join(" * ");
const columns = (powers: number[], prefix: string, value: (k: number) => string): Columns =>
  Object.fromEntries(powers.map((k) => [`${prefix}${k}`, value(k)]));

/**
 * A bin's sums @c2, @c3, … about its mean, by the binomial theorem. That cancels for a tight cluster. A sum of r terms errs
 * by under rε/4 of itself, and @c2 = m₂ − m₁²/n by under (8 + r)ε m₂, which is @slack. Points in at most two places need no
 * sums: if a share q of them is at the upper place, w further on, then cₖ = n wᵏ (q (1 − q)ᵏ + (1 − q)(−q)ᵏ).
 */
function centralMoments(): Step[] {
  const shifted = (k: number) =>
    range(1, k).reduce((sum, j) => `${binomial(k, j)} * @m${j} - @mean * (${sum})`, "@n");
  const ofPair = (k: number) =>
    `@n * (@share * ${power("@above", k)} + (1 - @share) * ${power("@below", k)})`;
  return [
    { define: { mean: "least(greatest(@m1 / @n, @first), @last)", width: "@last - @first" } },
    {
      define: {
        pair: `@size <= 2 OR @width <= ${double(4 * Number.EPSILON)} * (1 + abs(@bin))`,
        share: "CASE WHEN @width > 0 THEN (@mean - @first) / @width ELSE 0 END",
        above: "@last - @mean",
        below: "@first - @mean",
      },
    },
    {
      define: {
        ...columns(range(2, DEGREE), "c", (k) => `CASE WHEN @pair THEN ${ofPair(k)} ELSE ${shifted(k)} END`),
        slack: `CASE WHEN @pair THEN 0 ELSE ${double(Number.EPSILON)} * (8 + @size) * @m2 END`,
        radius: "greatest(@above, -@below)",
        extent: "greatest(abs(@first), abs(@last))",
      },
    },
  ];
}

/** Σ coefficient(k) ± @turnᵏ @cₖ / k! over every second k from `first`, by Horner's rule. The signs alternate from +. */
function series(first: number, coefficient: (k: number) => number): string {
  const terms = range(first, DEGREE)
    .filter((k) => (k - first) % 2 === 0)
    .map((k) => `${double(coefficient(k) / factorial(k))} * @c${k}`);
  return `${power("@turn", first)} * (${terms.reduceRight((rest, term) => `${term} - @turn * @turn * (${rest})`)})`;
}

/** With u = 1 − cos θ and v = sin θ for a point's angle θ from its bin's mean: Σu, Σv, Σu², Σv² and Σuv. */
const SERIES: Columns = {
  u: series(2, () => 1),
  v: series(3, () => -1),
  uu: series(4, (k) => 2 ** (k - 1) - 2),
  vv: series(2, (k) => 2 ** (k - 1)),
  uv: series(3, (k) => 2 ** (k - 1) - 1),
};

/**
 * A feature with the value f and the slope g at a bin's mean is f − fu + gv at a point. An error in @c2 counts g² times, and
 * those in the higher sums as if g were larger by twice the angle from the bin's centre. With P = DEGREE, the first terms
 * left out of Σd² are under |θ|ᴾ⁺¹ (|g| + |θ|/(P + 2)) 2ᴾ⁺¹/(P + 1)!, where |θ| is at most @span.
 */
function part(change: string, value: string, slope: string): Terms["parts"][number] {
  const within = `(${slope} * @v - ${value} * @u)`;
  const steepness = `(abs(${slope}) + 2 * @turn * @extent)`;
  const tail = `${double(2 ** (DEGREE + 1) / factorial(DEGREE + 1))} * @span * ${power("@turn", DEGREE)} * abs(@c${DEGREE})`;
  return {
    sum: `@n * ${change} + ${within}`,
    squares:
      `${change} * (@n * ${change} + 2 * ${within}) + ${value} * ${value} * @uu` +
      ` + ${slope} * (${slope} * @vv - 2 * ${value} * @uv)`,
    doubt:
      `@slack * @turn * @turn * ${power(steepness, 2)}` +
      ` + CASE WHEN @pair THEN 0 ELSE ${tail} * (abs(${slope}) + @span / ${DEGREE + 2}) END`,
  };
}

export function gridTerms(
  { plan, domain }: CheckedMap,
  { dialect, count }: Query,
  scan: Scan,
  labels: string[],
): Terms {
  // Positions are measured from the window's centre, whose own phases are found here to the last digit.
  const origin = createMoments(plan);
  if (domain) origin.anchor.set([0, 1].map((axis) => (domain.box[axis] + domain.box[axis + 2]) / 2));
  resetMoments(plan, origin);
  const topRate = Math.max(...plan.rates);
  const binsPerUnit = (2 * Math.PI * topRate) / BIN_ANGLE;
  const [lines, cells] = [linesOf(plan), cellsOf(plan)];

  // A point's @run along an axis is its own coordinate, so one pair of extremes gives both the bounds and a bin's width.
  const [originX, originY] = origin.anchor;
  const frames = {
    fromx: lines.map(({ axis }) => (axis < 0 ? originX : 0)),
    fromy: lines.map(({ axis }) => (axis < 0 ? originY : 0)),
    alongx: lines.map(({ x }) => x),
    alongy: lines.map(({ y }) => y),
    zero: lines.map(({ axis }) => (axis < 0 ? 0 : origin.anchor[axis])),
    lane: lines.map(({ line }) => STATES * line),
  };
  const place = (run: string, zero: string) => `(${run} - ${zero}) * ${double(binsPerUnit)}`;
  // The key must be an exact integer, so a point too far out for that is set aside, like the rows that are not used.
  const stride = 2 ** Math.ceil(Math.log2(STATES * lines.length));
  const limit = 2 ** 51 / stride / binsPerUnit / Math.max(1, ...plan.lines.map(Math.abs));
  const near = [0, 1].map((axis) => {
    const [low, high] = [-limit, limit].map((side) => double(origin.anchor[axis] + side));
    return `@${"xy"[axis]} >= ${low} AND @${"xy"[axis]} <= ${high}`;
  });
  const weighted = (term: string) => (count === undefined ? term : `@weight * ${term}`);
  const size = dialect.toDouble("count(*)");
  const sums = {
    size,
    n: count === undefined ? `${size} + 0` : "sum(@weight)",
    ...columns(range(1, DEGREE), "m", (k) => `sum(${weighted(`@d${k}`)})`),
    low: "min(@run)",
    high: "max(@run)",
  };
  const product = (k: number) => `@d${k >> 1} * @d${k - (k >> 1)}`;
  const binning: Step[] = [
    { define: { stride: `CASE WHEN @flaw = 0 AND ${near.join(" AND ")} THEN ${double(stride)} ELSE 0 END` } },
    { define: { kind: `CASE WHEN @stride = 0 AND @flaw = 0 THEN ${double(STATE.far)} ELSE @state END` } },
    { times: frames },
    { define: { run: "(@x - @fromx) * @alongx + (@y - @fromy) * @alongy" } },
    { define: { place: place("@run", "@zero") } },
    { define: { bin: "floor(@place)" } },
    { define: { d1: "@place - @bin - 5e-1", key: "@bin * @stride + @lane + @kind" } },
    ...[[2], [3, 4], range(5, DEGREE)].map((powers) => ({ define: columns(powers, "d", product) })),
  ];
  const bins = scan(binning, ["@key"], sums);

  const onAxes = lines.filter(({ axis }) => axis >= 0);
  const zero = `CASE ${onAxes.map(({ line }) => `WHEN @line = ${line} THEN ${double(frames.zero[line])} `).join("")}ELSE 0 END`;
  const offset = (run: string) => `CASE WHEN ${USED} THEN ${place(run, zero)} - @bin - 5e-1 ELSE 0 END`;
  const unpacking: Step[] = [
    { define: { bin: `floor(@key / ${stride})` } },
    {
      define: {
        line: `floor((@key - ${stride} * @bin) / ${STATES})`,
        state: `@key - ${STATES} * floor(@key / ${STATES})`,
      },
    },
    { define: { first: offset("@low"), last: offset("@high") } },
  ];
  const kept = ["state", "bin", "n", "mean", "radius", "extent", "pair", "slack", "low", "high"];
  // The anchor is the mean of the fullest bin, or of the nearest among equals.
  const anchored = dialect.withBest(
    [...unpacking, ...centralMoments()].reduce(dialect.apply, bins),
    [...labels, "@line"],
    [...kept, ...range(2, DEGREE).map((k) => `c${k}`)].map((name) => `@${name}`),
    `CASE WHEN ${USED} THEN @n + 1 / (2 + abs(@bin)) ELSE 0 END`,
    { homebin: "@bin", homemean: "@mean" },
  );
  const crossed = dialect.apply(anchored, {
    times: {
      cell: cells.map((_, i) => i),
      cellline: cells.map(({ line }) => line),
      axis: cells.map(({ axis }) => axis),
      turn: cells.map(({ rate }) => (BIN_ANGLE * rate) / topRate),
      start: cells.map(({ line, r }) => {
        if (line >= plan.lineCount) return 0;
        const at = (line * plan.rates.length + r) * CELL;
        return Math.atan2(origin.cells[at + 1], origin.cells[at]);
      }),
    },
  });
  const reading: Step[] = [
    {
      define: {
        phase: "@start + @turn * (@homebin + 5e-1 + @homemean)",
        half: "@turn * ((@bin - @homebin) + (@mean - @homemean)) / 2",
        span: "@turn * @radius",
        ...SERIES,
      },
    },
    ...CHANGES,
    { define: { cos: "cos(@phase + 2 * @half)", sin: "sin(@phase + 2 * @half)" } },
  ];
  return {
    rows: reading.reduce(dialect.apply, `${crossed}\nWHERE @cellline = @line`),
    parts: [part("@dcos", "@cos", "(-@sin)"), part("@dsin", "@sin", "@cos")],
    reach: "@turn * (1 + abs(@homebin))",
  };
}
