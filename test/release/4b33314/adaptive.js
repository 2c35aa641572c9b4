// compareAdaptive, checkIndependence, and the figures that go with them.
import { checkIndependence, compare, compareAdaptive, differenceMap } from "akme";
import { localProjection } from "akme/io";
import { loadCoastlines, plotDifference, plotPatterns, plotRatio } from "akme/plot";
import { A, B, C, PENTAGON, SMALL, UNIT, columns, scatter } from "../inputs.js";
import * as given from "./inputs.js";
import { adaptiveMeaning, areWarnings, claims, fields, isSvg, near } from "./meaning.js";

const { CASES, CONTROLS, TWINS, REPEATED, animalOf, eventsOf, perPoint, twin, visitOf, weightOf } = given;

/** Runs the test, with any option for each point given as a function of its position and its side. */
function run(sides, truth, options = {}) {
  const replicated = Array.isArray(sides[0][0][0]);
  const spread = (make) => (replicated ? sides.map((group) => perPoint(group, make)) : perPoint(sides, make));
  const lists = Object.entries(options).map(([name, value]) => [
    name,
    typeof value === "function" ? spread(value) : value,
  ]);
  const { multiplicity, weights, resample } = options;
  const known = { sides, truth, multiplicity, weights, draws: resample && (resample.count ?? 999) };
  return adaptiveMeaning(compareAdaptive(...sides, Object.fromEntries(lists)), known);
}

export function observeAdaptive() {
  const slides = given.evenSlides(12);
  const few = scatter(24, 14);
  const points = { hot: [CASES, CONTROLS], none: [TWINS, CONTROLS] };
  const groups = { hot: [given.spottedSlides(12), slides], none: [slides.map(twin).reverse(), slides] };
  const tiny = { hot: [given.spotted(22, 13, 1), few], none: [twin(few), few] };
  const designs = {
    points: [points],
    "a surface": [points, { surface: true }],
    "a box": [points, { window: UNIT, alpha: 0.01, backend: "js", replicated: false }],
    "a polygon": [points, { window: PENTAGON, backend: "wasm" }],
    multiplicity: [points, { multiplicity: eventsOf, backend: "auto" }],
    weights: [points, { weights: weightOf }],
    "units within a side": [points, { units: animalOf }],
    "units across sides": [points, { units: visitOf }],
    "units with amounts": [points, { units: animalOf, multiplicity: eventsOf, weights: weightOf }],
    dependenceRange: [points, { dependenceRange: 0.01 }],
    replicates: [groups],
    "replicates with weights": [groups, { replicated: true, weights: weightOf }],
    pairs: [groups, { paired: true }],
    "tiny samples": [tiny],
    "resampled points": [points, { resample: { method: "permutation", count: 99, seed: 5 } }],
    "resampled units": [points, { units: animalOf, resample: { count: 199 } }],
    "resampled pairs": [groups, { paired: true, resample: {} }],
  };
  const observed = Object.entries(designs).flatMap(([name, [sides, options]]) => [
    [`${name}, with a spot`, run(sides.hot, "hot", options)],
    [`${name}, with no difference`, run(sides.none, "none", options)],
  ]);
  const threeEach = groups.hot.map((group) => group.slice(0, 3));
  const seeded = () => compareAdaptive(A, C, { resample: { count: 49, seed: 2 } }).pValue;
  const logP = (a, b, options) => compareAdaptive(a, b, options).logPValue;
  const objects = CONTROLS.map(([x, y]) => ({ x, y }));
  return {
    ...Object.fromEntries(observed),
    "a spot on the second side": run([CONTROLS, CASES], "cold"),
    "three replicates a side": run(threeEach),
    "three replicates a side, resampled": run(threeEach, undefined, { resample: { count: 99 } }),
    "one test": claims({
      "a seed gives one p-value": seeded() === seeded(),
      "the form of the points does not matter": near(logP(columns(CASES), objects), logP(CASES, CONTROLS)),
      "nor does the backend": near(logP(A, B, { backend: "js" }), logP(A, B), 1e-6),
      "null stands for no amounts": near(logP(A, B, { multiplicity: [null, null] }), logP(A, B)),
    }),
  };
}

/** The plain test's p-value is the paper's. How dependence is measured is free to change. */
export function observeIndependence() {
  const meaning = (check) => ({
    fields: fields(check),
    pValue: check.pValue,
    logPValue: check.logPValue,
    doubtful: check.doubtful,
    warnings: check.warnings,
    patterns: check.effectiveSize.length,
    ...claims({
      "the design effect is at least 1": check.designEffect >= 1,
      "warnings have a code and a message": areWarnings(check.warnings),
    }),
  });
  const repeated = checkIndependence(...REPEATED);
  const ties = repeated.signs.find(({ kind }) => kind === "ties");
  const all = [CASES, CONTROLS, TWINS];
  return {
    "repeated rows": meaning(repeated),
    "their ties": {
      fields: fields(ties),
      ...claims({
        "are present": ties.present,
        "cost most of the points": repeated.effectiveSize.every((size) => size < REPEATED[0].length / 2),
      }),
    },
    "a true difference": meaning(checkIndependence(CASES, CONTROLS)),
    "no difference": meaning(checkIndependence(TWINS, CONTROLS)),
    "a list, with every option": meaning(
      checkIndependence(all, {
        ...SMALL,
        window: UNIT,
        crs: "plot",
        backend: "js",
        combine: "cauchy",
        variance: "pooled",
        alpha: 0.01,
        units: perPoint(all, visitOf),
        multiplicity: perPoint(all, eventsOf),
        weights: perPoint(all, weightOf),
      }),
    ),
    "the plain test": claims({ "is compare": near(repeated.logPValue, compare(...REPEATED).logPValue) }),
  };
}

/** Figures may be redrawn, so only this is observed: each option is accepted, and takes effect. */
export async function observePlot() {
  const result = compareAdaptive(CASES, CONTROLS, { surface: true });
  const texts = { title: "Herons", unit: "furlong", labels: ["nests", "roosts"] };
  const ratio = plotRatio(result, { width: 700, ...texts });

  const inEurope = [CASES, CONTROLS].map((points) => points.map(([x, y]) => [20 * x, 40 + 15 * y]));
  const projection = localProjection(inEurope);
  const sides = inEurope.map((points) => projection.project(points));
  const coastlines = await loadCoastlines();
  const [continental, map] = [
    compareAdaptive(...sides, { surface: true }),
    differenceMap(...sides, { resolution: 32 }),
  ];
  const maps = {
    plotRatio: (options) => plotRatio(continental, options),
    plotPatterns: (options) => plotPatterns(sides, options),
    plotDifference: (options) => plotDifference(map, options),
  };
  const geographic = Object.entries(maps).map(([name, draw]) => [
    `${name} of degrees`,
    claims({
      "a projection gives degrees": draw({ projection }).includes("°"),
      "coastlines are drawn": draw({ projection, coastlines }).length > draw({ projection }).length,
    }),
  ]);
  return {
    plotRatio: {
      widths: [plotRatio(result), ratio].map((svg) => Number(/^<svg[^>]*\swidth="([\d.]+)"/.exec(svg)?.[1])),
      ...claims({
        "is SVG": isSvg(ratio),
        "shows its texts": Object.values(texts)
          .flat()
          .every((text) => ratio.includes(text)),
        "draws a window": plotRatio(result, { window: PENTAGON }) !== plotRatio(result),
      }),
    },
    plotDifference: claims({
      "counts what is off the map": plotDifference(map, { offMap: 7 }) !== plotDifference(map),
    }),
    ...Object.fromEntries(geographic),
  };
}
