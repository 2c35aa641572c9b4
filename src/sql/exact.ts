// Sums over distinct points, with angles measured from one of them, as in the direct kernel.
import { productError } from "../kernel/anchor.js";
import { double } from "./dialects.js";
import type { Step } from "./dialects.js";
import type { CheckedMap, Query } from "./options.js";
import { USED } from "./points.js";
import { CHANGES, cellsOf } from "./terms.js";
import type { Scan, Terms } from "./terms.js";

/** With s = 2²⁷ + 1, sa − (sa − a) is the upper 26 bits of a (Veltkamp). The product of two such halves is exact. */
const SPLITTER = 2 ** 27 + 1;

/** rate × component as its upper 26 bits and the rest. */
function halves(rate: number, component: number): [number, number] {
  const product = rate * component;
  const upper = SPLITTER * product - (SPLITTER * product - product);
  return [upper, product - upper + productError(rate, component, product)];
}

/** The anchor's phase along an axis, in turns. Whole turns are dropped from the exact product, before any rounding. */
function turns(axis: string): string {
  const [home, top, upper, lower] = ["home", "top", "upper", "lower"].map((name) => `@${name}${axis}`);
  return `(${upper} * ${top} - floor(${upper} * ${top} + 5e-1) + (${upper} * (${home} - ${top}) + ${lower} * ${home}))`;
}

export function exactTerms(
  { plan }: CheckedMap,
  { dialect, count }: Query,
  scan: Scan,
  labels: string[],
): Terms {
  const cells = cellsOf(plan);
  const [alongX, alongY] = (["x", "y"] as const).map((axis) =>
    cells.map((cell) => halves(cell.rate, cell[axis])),
  );
  const places = scan([], ["@state", "@x", "@y"], {
    n: count === undefined ? dialect.toDouble("count(*)") : "sum(@weight)",
  });
  const used = (name: string) => `CASE WHEN ${USED} THEN ${name} ELSE 0 END`;
  const anchored = dialect.withBest(
    dialect.apply(places, { define: { px: used("@x"), py: used("@y") } }),
    labels,
    ["@state", "@x", "@y", "@px", "@py", "@n"],
    used("@n + 1 / (2 + abs(@px) + abs(@py))"),
    { homex: "@px", homey: "@py" },
  );
  const top = (name: string) => `${double(SPLITTER)} * ${name} - (${double(SPLITTER)} * ${name} - ${name})`;
  const steps: Step[] = [
    { define: { topx: top("@homex"), topy: top("@homey") } },
    {
      times: {
        cell: cells.map((_, i) => i),
        axis: cells.map(({ axis }) => axis),
        halfturn: cells.map(({ rate }) => Math.PI * rate),
        alongx: cells.map(({ x }) => x),
        alongy: cells.map(({ y }) => y),
        upperx: alongX.map(([upper]) => upper),
        lowerx: alongX.map(([, lower]) => lower),
        uppery: alongY.map(([upper]) => upper),
        lowery: alongY.map(([, lower]) => lower),
      },
    },
    {
      define: {
        low: "CASE WHEN @axis = 0 THEN @x ELSE @y END",
        high: "CASE WHEN @axis = 0 THEN @x ELSE @y END",
        phase: `${double(2 * Math.PI)} * (${turns("x")} + ${turns("y")})`,
        half: "@halfturn * ((@px - @homex) * @alongx + (@py - @homey) * @alongy)",
      },
    },
    ...CHANGES,
  ];
  return {
    rows: steps.reduce(dialect.apply, anchored),
    parts: ["@dcos", "@dsin"].map((d) => ({ sum: `@n * ${d}`, squares: `@n * ${d} * ${d}`, doubt: "0" })),
    reach: "0",
  };
}
