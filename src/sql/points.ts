// From a source's @rawx, @rawy and @rawcount to each row's @state, its point @x, @y, and its @weight. @flaw is the
// state too, but 0 for all rows that are used.
import { MAX_COORDINATE } from "../points/reader.js";
import { double } from "./dialects.js";
import type { Step } from "./dialects.js";
import type { CheckedMap, Query } from "./options.js";

/** What became of a row. One that is refused has the offending value for both coordinates, and weight 1. */
export const STATE = { inside: 0, outside: 1, far: 2, absent: 3, skipped: 4, badCount: 5, badCoordinate: 6 };
export const USED = `@state <= ${STATE.outside}`;
export const MAX_EVENTS = 1e15;
/** Stands in for an offending value that is null or larger, on which the sums would overflow. */
export const WILD = 1e150;

const RADIUS = 6371.0088;
const RADIANS = Math.PI / 180;

/** NaN is unordered in ClickHouse and above all numbers in the others, so it fails this test everywhere. */
const finite = (value: string) => `abs(${value}) <= ${double(Number.MAX_VALUE)}`;

/** Lambert's azimuthal equal-area projection, as in io/geo/projection.ts. `near` is 1 + the cosine of the angle from the centre. */
function projection([longitude, latitude]: readonly [number, number]): Step[] {
  const [sine, cosine] = [Math.sin, Math.cos].map((fn) => double(fn(latitude * RADIANS)));
  const angle = (degrees: string) => `CASE WHEN @fault = 0 THEN ${degrees} ELSE 0 END * ${double(RADIANS)}`;
  return [
    { define: { lambda: angle(`@rawx - ${double(longitude)}`), phi: angle("@rawy") } },
    { define: { front: "cos(@phi) * cos(@lambda)", side: "cos(@phi) * sin(@lambda)", up: "sin(@phi)" } },
    { define: { near: `1 + (${cosine} * @front + ${sine} * @up)` } },
    { define: { scale: `CASE WHEN @near > 0 THEN ${RADIUS} * sqrt(2 / @near) ELSE 0 END` } },
    {
      define: {
        east: `CASE WHEN @near > 0 THEN @scale * @side ELSE ${double(2 * RADIUS)} END`,
        north: `@scale * (${cosine} * @up - ${sine} * @front)`,
      },
    },
  ];
}

export function pointSteps({ domain }: CheckedMap, { centre, count }: Query): Step[] {
  const limit = double(MAX_COORDINATE);
  const soundX = centre ? "@rawx >= -180 AND @rawx <= 360" : `abs(@rawx) <= ${limit}`;
  const soundY = `abs(@rawy) <= ${centre ? 90 : limit}`;
  const whole = `@rawcount >= 0 AND @rawcount <= ${double(MAX_EVENTS)} AND @rawcount = floor(@rawcount)`;
  const ifCounted = (text: string) => (count === undefined ? "" : text);
  const fault =
    `CASE ${ifCounted(`WHEN NOT (${whole}) THEN ${STATE.badCount} WHEN @rawcount = 0 THEN ${STATE.absent} `)}` +
    `WHEN ${soundX} AND ${soundY} THEN 0 ` +
    `WHEN ${finite("@rawx")} AND ${finite("@rawy")} THEN ${STATE.badCoordinate} ELSE ${STATE.skipped} END`;
  const tamed = (value: string) =>
    `CASE WHEN abs(${value}) < ${double(WILD)} THEN ${value} ELSE ${double(WILD)} END`;
  const orOffender = (value: string) =>
    `CASE WHEN @fault = 0 THEN ${value} ${ifCounted(`WHEN @fault = ${STATE.badCount} THEN ${tamed("@rawcount")} `)}` +
    `WHEN @fault < ${STATE.badCoordinate} THEN 0 WHEN ${soundX} THEN ${tamed("@rawy")} ELSE ${tamed("@rawx")} END`;

  const [x, y] = centre ? ["@east", "@north"] : ["@rawx", "@rawy"];
  const [left, bottom, right, top] = domain?.box.map(double) ?? [];
  const beyond = `@x < ${left} OR @x > ${right} OR @y < ${bottom} OR @y > ${top}`;
  const state = domain
    ? `CASE WHEN @flaw > 0 THEN @flaw WHEN ${beyond} THEN ${STATE.outside} ELSE ${STATE.inside} END`
    : "@flaw";
  const weight = "CASE WHEN @fault = 0 THEN @rawcount ELSE 1 END";
  return [
    { define: { fault } },
    ...(centre ? projection(centre) : []),
    {
      define: { flaw: "@fault", x: orOffender(x), y: orOffender(y), ...(count !== undefined && { weight }) },
      settled: true,
    },
    { define: { state } },
  ];
}
