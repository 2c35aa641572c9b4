// How results are observed whose numbers are free to move: by their fields, and by what those mean.
import { holding } from "../observation.js";
import { SPOT } from "./inputs.js";

/** Statements about a result. The test checks that the release made each one true. */
export const claims = (statements) => ({ $claims: statements });

/** A later release may have nothing to put in these lists. */
const MAY_BE_EMPTY = /\.(warnings|notes|signs)$/;
/** JSON writes an infinite ratio as null. */
const MAY_BE_INFINITE = /\.ratio(Interval\[\]|High)?$/;

/** The type at each path within a value. Of a list, it gives what all the entries have. */
export function fields(value, path = "") {
  if (value === undefined) return {};
  if (value === null) return { [path]: MAY_BE_INFINITE.test(path) ? "number" : "null" };
  if (ArrayBuffer.isView(value)) return { [path]: value.constructor.name };
  if (typeof value !== "object") return { [path]: Number.isNaN(value) ? "NaN" : typeof value };
  if (!Array.isArray(value))
    return Object.assign({}, ...Object.entries(value).map(([name, item]) => fields(item, `${path}.${name}`)));
  const [first = {}, ...others] = MAY_BE_EMPTY.test(path)
    ? []
    : value.map((item) => fields(item, `${path}[]`));
  const shared = Object.entries(first).filter(([at, type]) => others.every((other) => other[at] === type));
  return { [path]: "array", ...Object.fromEntries(shared) };
}

export const near = (a, b, tolerance = 1e-9) =>
  a === b || Math.abs(a - b) <= tolerance * Math.min(Math.abs(a), Math.abs(b));
export const isSvg = (text) => text.startsWith("<svg") && text.trimEnd().endsWith("</svg>");
export const isPage = (text) => /^<!doctype html>.*<svg/is.test(text);
export const areWarnings = (list) =>
  list.every(({ code, message }) => typeof code === "string" && typeof message === "string");
export const hasWarning = ({ warnings }, code) => warnings.some((warning) => warning.code === code);

/** The absolute term lets a p-value underflow. */
export const logMatches = ({ pValue, logPValue }) =>
  pValue >= 0 && pValue <= 1 && Math.abs(Math.exp(logPValue) - pValue) <= 1e-9 * pValue + 1e-300;

const sum = (values) => values.reduce((total, value) => total + value, 0);
const edges = (ring) => ring.slice(1).map((end, i) => [ring[i], end]);

/** By the even-odd rule. */
export function encloses(ring, [x, y]) {
  const crossed = edges(ring).filter(
    ([[x0, y0], [x1, y1]]) => y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0),
  );
  return crossed.length % 2 === 1;
}

/** Whether a region's counts and shares are those of the points within its outline. One on the line may go either way. */
function talliesMatch({ centre, outline, counts, shares }, { sides, multiplicity, weights }) {
  const rings = [0.9999, 1.0001].map((factor) =>
    outline.map((vertex) => vertex.map((value, axis) => centre[axis] + factor * (value - centre[axis]))),
  );
  return sides.every((side, s) => {
    const patterns = Array.isArray(side[0][0]) ? side : [side];
    const events = (i) => multiplicity?.(i) ?? 1;
    const mass = (i) => events(i) * (weights?.(i) ?? 1);
    const [least, most] = rings.map((ring) => {
      const within = (points, amount) =>
        sum(points.map((point, i) => (encloses(ring, point) ? amount(i) : 0)));
      const share = (points) => within(points, mass) / sum(points.map((_, i) => mass(i)));
      return {
        count: sum(patterns.map((points) => within(points, events))),
        share: sum(patterns.map(share)) / patterns.length,
      };
    });
    const counted = least.count <= counts[s] && counts[s] <= most.count;
    return counted && least.share - 1e-9 <= shares[s] && shares[s] <= most.share + 1e-9;
  });
}

/** On the sphere that degrees are projected from. */
const KM_PER_DEGREE = (6371.0088 * Math.PI) / 180;

/** Whether a region's outline is a closed, anticlockwise ring of its radius and area. */
function isDisc({ centre, radius, area, outline }, geographic) {
  const scales = geographic ? [KM_PER_DEGREE * Math.cos((centre[1] * Math.PI) / 180), KM_PER_DEGREE] : [1, 1];
  const ring = outline.map((vertex) => vertex.map((value, axis) => scales[axis] * (value - centre[axis])));
  const signedArea = sum(edges(ring).map(([[x0, y0], [x1, y1]]) => x0 * y1 - x1 * y0)) / 2;
  return (
    String(outline[0]) === String(outline.at(-1)) &&
    ring.every((vertex) => near(Math.hypot(...vertex), radius, 0.01)) &&
    near(signedArea, area, 0.01)
  );
}

function surfaceClaims({ width, height, extent, box, sigma, logRatio, mass, significance }, { truth }) {
  const cell = (extent[2] - extent[0]) / width;
  const [column, row] = SPOT.map((value, axis) => Math.floor((value - extent[axis]) / cell));
  const at = row * width + column;
  return {
    "the grids have a value for each cell": [logRatio, mass, significance].every(
      ({ length }) => length === width * height,
    ),
    "cells are square": near(cell, (extent[3] - extent[1]) / height, 1e-6),
    "the box is within the extent": [0, 1].every((i) => extent[i] <= box[i] && box[i + 2] <= extent[i + 2]),
    "the bandwidth is positive": sigma > 0,
    "there is data at the spot": mass[at] >= 0.5,
    ...(truth === "none" && { "no cell is significant": significance.every((value) => !(value >= 1)) }),
    ...(truth === "hot" && { "the spot is high and significant": logRatio[at] > 0 && significance[at] >= 1 }),
  };
}

function truthClaims({ pValue, alpha, regions: [first], effect }, { truth, spot = SPOT }) {
  if (truth === undefined) return {};
  if (truth === "none") return { "there is no finding": pValue > alpha && first === undefined };
  return {
    "there is a finding": pValue <= alpha,
    "the first region holds the spot": first !== undefined && encloses(first.outline, spot),
    "its ratio is on the right side of 1": truth === "hot" ? first?.ratio > 1 : first?.ratio < 1,
    "some points would have to move": effect.share > 0,
  };
}

/**
 * A result of the adaptive test.
 *
 * @param known What is known of the input:
 * - `truth`: the first side is `"hot"` or `"cold"` at the `spot`, or there is `"none"` of a difference. If it is not given,
 *   either verdict will do.
 * - `sides`: the points or replicates, with their `multiplicity(i)` and `weights(i)`, and whether they are `geographic`.
 * - `draws`: the count of `resample`, if that was given.
 */
export function adaptiveMeaning(result, known) {
  const { regions, effect, counts, pointCounts, alpha, backend, resampled, surface, warnings } = result;
  const asked = known.draws !== undefined;
  return {
    fields: fields(known.truth ? result : { ...result, regions: [] }),
    counts,
    pointCounts,
    alpha,
    backend,
    resampled: resampled && {
      by: resampled.by,
      units: resampled.units,
      exact: asked ? resampled.exact : undefined,
    },
    offMap: surface?.offMap,
    ...claims({
      "each logPValue is the log of its pValue": [result, ...regions].every(logMatches),
      "the effect is a share, with an interval":
        [effect.share, ...effect.interval].every((share) => share >= 0 && share <= 1) &&
        effect.interval[0] <= effect.interval[1],
      "warnings have a code and a message": areWarnings(warnings),
      "regions are discs": regions.every((region) => isDisc(region, known.geographic)),
      "a ratio is the first share over the second": regions.every(({ ratio, shares }) =>
        near(ratio ?? Infinity, shares[0] / shares[1]),
      ),
      "a ratio's interval is in order": regions.every(
        ({ ratioInterval: [low, high] }) => low >= 0 && low <= (high ?? Infinity),
      ),
      ...(known.sides && {
        "regions tally the points within them": regions.every((region) => talliesMatch(region, known)),
      }),
      ...(asked && {
        "draws were made, up to the count": resampled?.draws > 0 && resampled.draws <= known.draws,
        "the draws bound the p-value": result.pValue * (resampled?.draws + 1) >= 1 - 1e-9,
      }),
      ...truthClaims(result, known),
      ...(surface && surfaceClaims(surface, known)),
    }),
  };
}

/** A result of the paper's test keeps its numbers. Whether it is doubted is for the check of independence to say. */
export const paperNumbers = (result) => ({
  ...result,
  warnings: result.warnings.filter(({ code }) => code !== "maybe-dependent"),
});

const VERDICTS = ["differ", "doubtful", "no-evidence"];

/** For a call on which `analyze` may come to choose another test. */
export const anyVerdict = (analysis) => ({
  groups: analysis.groups,
  pointCounts: analysis.comparisons.map(({ result }) => result.pointCounts),
  ...claims({ "there is a verdict": VERDICTS.includes(analysis.verdict) && logMatches(analysis) }),
});

function comparisonMeaning({ result, ...comparison }, { test, fdr }, known = {}) {
  const { each, groups, verdict, adjustedP, rejected, figures = {} } = comparison;
  const drawn = Object.values(figures).filter((figure) => typeof figure === "string");
  return {
    each,
    groups,
    ...(known.truth && { fields: fields(comparison), verdict, rejected }),
    ...(test === "paper"
      ? { adjustedP, rejected, result: paperNumbers(result) }
      : { result: adaptiveMeaning(result, known) }),
    ...claims({
      "there is a verdict": VERDICTS.includes(verdict),
      "adjusting does not lower the p-value": adjustedP >= result.pValue * (1 - 1e-9),
      "only what passes the rate is rejected": !rejected || adjustedP <= fdr,
      "figures are SVG": drawn.every(isSvg),
    }),
  };
}

const USED =
  "test batch alpha fdr by replicate each unit weight geographic lengthUnit groups allGroups".split(" ");

/** A result of `analyze`, given what is `known` of each of its comparisons in turn, as for `adaptiveMeaning`. */
export function analysisMeaning(analysis, ...known) {
  const { comparisons, regions, ...rest } = analysis;
  const clear = known.some(({ truth }) => truth);
  const found = known.some(({ truth }) => truth && truth !== "none");
  const isOf = ({ each, groups, rank, centre }) =>
    comparisons.some(
      (comparison) =>
        comparison.each === each &&
        String(comparison.groups) === String(groups) &&
        String(comparison.result.regions[rank - 1]?.centre) === String(centre),
    );
  return {
    fields: fields({ ...rest, regions: found ? regions : [], ...(!found && { summary: [], table: [] }) }),
    ...Object.fromEntries(USED.map((name) => [name, analysis[name]])),
    ...(clear && { verdict: analysis.verdict }),
    ...(analysis.test === "paper" && { pValue: analysis.pValue, logPValue: analysis.logPValue }),
    comparisons: comparisons.map((comparison, i) => comparisonMeaning(comparison, analysis, known[i])),
    ...claims({
      "the p-value is the least adjusted one":
        logMatches(analysis) &&
        near(analysis.pValue, Math.min(...comparisons.map(({ adjustedP }) => adjustedP))),
      "each region is its comparison's, at its rank": regions.every(isOf),
      "warnings have a code and a message": areWarnings(analysis.warnings),
      "notes have a message": analysis.notes.every(({ message }) => typeof message === "string"),
    }),
  };
}

/** The rows of a table in which nothing needs quoting. */
export function csvRows(text) {
  const [names, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cell = (value) => (value === "" || Number.isNaN(Number(value)) ? value : Number(value));
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, cell(row[i])])));
}

/** The CSV of one adaptive comparison that finds the spot. */
export function csvMeaning(text) {
  const [first] = csvRows(text);
  const { a, b, patternsA, patternsB, pointsA, pointsB, rejected, verdict, region, x, y, radius } = first;
  return {
    columns: holding(Object.keys(first)),
    first: { a, b, patternsA, patternsB, pointsA, pointsB, rejected, verdict, region },
    ...claims({
      "logPValue is the log of pValue": logMatches(first),
      "the first region holds the spot": Math.hypot(x - SPOT[0], y - SPOT[1]) < radius,
      "its ratio is that of its shares": first.ratio > 1 && near(first.ratio, first.shareA / first.shareB),
    }),
  };
}

/** The GeoJSON of an analysis that finds a `spot`. */
export function geoJsonMeaning(collection, spot = SPOT) {
  const [{ type, geometry, properties }] = collection.features;
  return {
    fields: fields(collection),
    types: [collection.type, type, geometry.type],
    generator: collection.generator,
    first: { a: properties.a, b: properties.b, region: properties.region, each: properties.each },
    ...claims({
      "the first feature holds the spot and its own centre": [spot, [properties.x, properties.y]].every(
        (point) => encloses(geometry.coordinates[0], point),
      ),
      "its ratio is that of its shares": near(
        properties.ratio ?? Infinity,
        properties.shareA / properties.shareB,
      ),
    }),
  };
}
