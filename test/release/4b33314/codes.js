// A cause for each error code and each warning code that is new, and the adaptive test's use of older ones.
import { checkIndependence, compare, compareAdaptive, featureMap } from "akme";
import { analyze, toCsv } from "akme/analysis";
import { readPoints } from "akme/io";
import { embeddingQuery, embeddingsFromRows } from "akme/sql";
import { A, B, SMALL, UNIT, scatter, times } from "../inputs.js";
import { attempt } from "../observation.js";
import { TABLES } from "./files.js";
import * as given from "./inputs.js";
import { claims, hasWarning } from "./meaning.js";

const { CASES, CONTROLS, REPEATED, perPoint, records, stored } = given;

export async function observeErrors() {
  const map = featureMap({ ...SMALL, window: UNIT });
  const rows = JSON.parse(stored("release-4b33314/duckdb-rows.json"));
  const each = (make) => perPoint([A, B], make);
  const causes = {
    "invalid-amount": () => compare(A, B, { weights: each(() => -1) }),
    "invalid-unit": () => compare(A, B, { units: each(() => null) }),
    "too-few-units": () => compare(A, B, { units: each((_, side) => side) }),
    "compareAdaptive with a negative count": () => compareAdaptive(A, B, { multiplicity: each(() => -1) }),
    "compareAdaptive with no label": () => compareAdaptive(A, B, { units: each(() => null) }),
    "compareAdaptive with one unit a side": () => compareAdaptive(A, B, { units: each((_, side) => side) }),
    "compareAdaptive with no points": () => compareAdaptive([], B),
    "compareAdaptive with NaN": () => compareAdaptive([...A, [NaN, 0]], B),
    "compareAdaptive with embeddings": () => compareAdaptive(map.embed(A), map.embed(B)),
    "compareAdaptive with a bad level": () => compareAdaptive(A, B, { alpha: 2 }),
    "compareAdaptive with an unknown option": () => compareAdaptive(A, B, { colour: "red" }),
    "analyze with an unknown option": () => analyze(TABLES.study, { colour: "red" }),
    "analyze with an absent column": () => analyze(TABLES.study, { by: "colour" }),
    "toCsv of no analysis": () => toCsv({}),
    "embeddingQuery with no table": () => embeddingQuery(map, { dialect: "duckdb", x: "x", y: "y" }),
    "rows of another map": () => embeddingsFromRows(featureMap({ window: UNIT }), rows),
    "rows cut short": () => embeddingsFromRows(map, rows.slice(0, -1)),
  };
  const observed = {};
  for (const [name, cause] of Object.entries(causes)) observed[name] = await attempt(cause);
  return observed;
}

/** Twenty distant sites, which differ only within the smallest. */
function manySites() {
  const site = (i) => {
    const even = scatter(i < 19 ? 50 : 40, 500 + i);
    const other = i < 19 ? given.twin(even) : given.spotted(40, 9, 1);
    return [other, even].map((points) =>
      points.map(([x, y]) => [x + 1000 * (i % 5), y + 1000 * Math.floor(i / 5)]),
    );
  };
  const sites = times(20, site);
  return compareAdaptive(...[0, 1].map((side) => sites.flatMap((sides) => sides[side])));
}

export async function observeWarnings() {
  const strayed = scatter(715, 1).map(([x, y], i) => (i < 5 ? [30 * x, 30 * y] : [x, y]));
  const heavy = { weights: perPoint([A, B], (i) => (i < 4 ? 200 : 1)) };
  const byKind = (rows, options) => analyze(rows, { by: "kind", ...options });
  const causes = {
    strays: [compare(scatter(14, 2), strayed, { window: [0, 0, 30, 30] })],
    "few-units": [
      compare(A, B, { units: perPoint([A, B], (i, side) => 3 * side + (i % 3)) }),
      compareAdaptive(given.spottedSlides(3), given.evenSlides(3), { resample: {} }),
    ],
    "few-draws": [await byKind(TABLES.study, { resample: { count: 9 } })],
    "uneven-weights": [compare(A, B, heavy), compareAdaptive(A, B, heavy)],
    "effective-size-too-large": [compare(A, B, { effectiveSize: [500, 500] })],
    "maybe-dependent": [checkIndependence(...REPEATED)],
    "unused-count": [await byKind(records({ a: A, b: B }, (i) => ({ count: 1 + (i % 3) })))],
    "shared-replicates": [await byKind(TABLES.pairs, { replicate: "slide" })],
    "points-outside-window": [compareAdaptive(CASES, CONTROLS, { window: [0, 0, 0.9, 1] })],
    "far-outliers": [compareAdaptive([...CASES, [9999, 9999]], CONTROLS)],
    "guessed-degrees": [await readPoints('place\n"[101.6, 47.1]"\n"[105.4, 30.7]"\n')],
    "rival-coordinates": [await readPoints("global_x,global_y,x,y\n307,851,10,51\n751,956,15,16\n")],
    "signed-hemisphere": [await readPoints("Longitude (°W),Latitude\n-87.7,41.9\n-87.6,41.8\n")],
    "doubtful-encoding": [await readPoints(Buffer.from("x,y,kind\n1,2,\xf1\xee\xf1\xed\xe0\n", "latin1"))],
  };
  const sites = manySites();
  return claims({
    ...Object.fromEntries(
      Object.entries(causes).map(([code, results]) => [
        code,
        results.every((result) => hasWarning(result, code)),
      ]),
    ),
    // It owns up to a limit, so a release that finds the difference need not give it.
    "many-sites": hasWarning(sites, "many-sites") || sites.pValue <= 0.05,
  });
}
