// The adaptive test in words, for someone who is no statistician.
import { geoDistance } from "d3-geo";
import type { Region } from "../../adaptive/describe/region.js";
import type { AdaptiveResult } from "../../adaptive/describe/result.js";
import { brief } from "../../plot/markup.js";
import { assumptionSentences } from "./assumptions.js";
import { REST } from "../design/questions.js";
import { strongestFirst } from "../test/ranking.js";
import type { Comparison, Findings, Words } from "../types.js";
import { fromLog, someOf } from "../words.js";
import {
  batchHeadline,
  batchTable,
  groupSizes,
  inUnit,
  labelOf,
  singleHeadline,
  tableOf,
  titleOf,
  weightFacts,
} from "./verdict.js";
import type { Column } from "./verdict.js";

type Row = Comparison<AdaptiveResult>;

const twoDigits = (value: number) => brief(Number(value.toPrecision(2)));
const percent = (share: number) => `${share > 0.99 && share < 1 ? "over 99" : twoDigits(100 * share)}%`;
const ratioText = (ratio: number) => (ratio === Infinity ? "∞" : twoDigits(ratio));

const timesText = (ratio: number) =>
  ratio < 1 && ratio > 0 ? `1/${ratioText(1 / ratio)}` : `${ratioText(ratio)}×`;

/** To a twentieth of the radius or so. Degrees are latitude first, as maps take them. */
function placeOf({ centre, radius }: Region, { geographic }: Findings): string {
  const decimals = Math.max(
    0,
    Math.min(20, Math.ceil(-Math.log10((geographic ? radius / 111 : radius) / 20))),
  );
  const [x, y] = centre.map((value) => String(Number(value.toFixed(decimals))).replace("-", "−"));
  return geographic ? `${y}, ${x}` : `(${x}, ${y})`;
}

function lengthOf(length: number, findings: Findings): string {
  const metres = findings.lengthUnit === "km" && length < 0.995;
  return metres ? `${twoDigits(1000 * length)} m` : inUnit(Number(length.toPrecision(2)), findings);
}

/** Far from the centre of a projection, a disc keeps its area but is drawn out on the globe. */
function isRound({ centre, outline }: Region, { geographic }: Findings): boolean {
  if (!geographic) return true;
  const distances = outline.map((vertex) => geoDistance(centre, vertex));
  return Math.max(...distances) <= 1.25 * Math.min(...distances);
}

function extentOf(region: Region, findings: Findings): string {
  const place = placeOf(region, findings);
  return isRound(region, findings)
    ? `within ${lengthOf(region.radius, findings)} of ${place}`
    : `in ${twoDigits(region.area)} km² around ${place}`;
}

/** The side that has the larger share there comes first. */
function regionSentence(region: Region, { groups }: Row, findings: Findings): string {
  const [more, less] = region.ratio >= 1 ? [0, 1] : [1, 0];
  const { shares, ratioInterval } = region;
  const extent = extentOf(region, findings);
  const names = groups.map((label) => labelOf(label, findings.by));
  const start = `${extent[0].toUpperCase()}${extent.slice(1)} lie ${percent(shares[more])} of ${names[more]} and`;
  if (shares[less] === 0) return `${start} none of ${names[less]}.`;
  const [low, high] = more === 0 ? ratioInterval : [1 / ratioInterval[1], 1 / ratioInterval[0]];
  return `${start} ${percent(shares[less])} of ${names[less]}: ${twoDigits(shares[more] / shares[less])} times the share (${ratioText(low)} to ${ratioText(high)}).`;
}

/** Above this, a bound on what would have to move rules out nothing that could be called small. */
const SMALL_SHARE = 0.3;

function effectSentence({ groups, result, rejected }: Row, { by }: Findings): string {
  const { share, interval, areas } = result.effect;
  if (areas === 1) return "The points lie too close together for the map to be cut into areas.";
  const [a, b] = groups.map((label) => labelOf(label, by));
  const move = `of ${a} would have to move, between ${areas} areas of the map, to match ${b}`;
  const most = percent(interval[1]);
  if (!rejected)
    return interval[1] <= SMALL_SHARE
      ? `Small or very local differences remain possible, but at most ${most} ${move}.`
      : `There is too little data to rule out a large difference: up to ${most} ${move}.`;
  if (share === 0) return `Little of the difference shows on a coarse map: at most ${most} ${move}.`;
  const about = share > 0.99 ? "" : "about ";
  return `Overall, ${about}${percent(share)} (${percent(interval[0])} to ${most}) ${move}. Finer differences would add to that.`;
}

/** On a finding's first region. */
function placeSentences(row: Row, findings: Findings): string[] {
  const [first] = row.result.regions;
  if (!first) return [];
  const alone =
    first.pValue <= row.result.alpha ? [] : ["No one place stands out by itself; this is the strongest."];
  return [...alone, regionSentence(first, row, findings)];
}

function testName({ result: { resampled }, unit: own }: Row, { unit }: Findings): string {
  if (!resampled) return "adaptive";
  const moved = {
    units: `units of ${own ?? unit}`,
    dependenceRange: "cells",
    paired: "pairs",
    replicates: "replicates",
    points: "points",
  };
  const { by, units, draws, exact } = resampled;
  if (draws === 0) return by === "points" ? "adaptive" : `adaptive, between ${units} ${moved[by]}`;
  return `adaptive, by ${exact ? "every arrangement of" : "resampling"} ${units} ${moved[by]}`;
}

export function regionTable({ groups, result }: Row, findings: Findings): string[][] {
  const side = (g: number): Column<Region> => [
    labelOf(groups[g], findings.by) || " ",
    ({ counts, shares }) => `${Number(counts[g].toFixed(1))} (${percent(shares[g])})`,
  ];
  return tableOf(result.regions, [
    ["Region", (_, i) => String(i + 1)],
    ["Centre", (region) => placeOf(region, findings)],
    ["Radius", ({ radius }) => lengthOf(radius, findings)],
    side(0),
    side(1),
    [
      "Ratio (95% interval)",
      ({ ratio, ratioInterval }) => `${ratioText(ratio)} (${ratioInterval.map(ratioText).join(" to ")})`,
    ],
    ["Adjusted p", ({ logPValue }) => fromLog(logPValue)],
  ]);
}

/** A batch's summary tells of this many findings. */
const MOST_TOLD = 5;

/** One sentence for each group that explains others, up to a few. */
function explanationSentences({ comparisons, by, each: column }: Findings): string[] {
  const explained = new Map<string, { start: string; cause: string; groups: string[] }>();
  for (const { each, groups, explainedBy } of comparisons) {
    if (!explainedBy) continue;
    const start = each === undefined ? "" : `${labelOf(each, column)}: `;
    const cause = someOf(
      explainedBy.map((label) => labelOf(label, by)),
      3,
    );
    const entry = explained.get(start + cause) ?? { start, cause, groups: [] };
    entry.groups.push(labelOf(groups[0], by));
    explained.set(start + cause, entry);
  }
  return [...explained.values()]
    .slice(0, MOST_TOLD)
    .map(
      ({ start, cause, groups }) =>
        `${start}${someOf(groups, 6)} ${groups.length > 1 ? "differ" : "differs"} from the rest only while the rest includes ${cause}, so that is not counted as a finding.`,
    );
}

function batchWords(findings: Findings<AdaptiveResult>): Words {
  const { comparisons } = findings;
  const told = strongestFirst(comparisons)
    .filter(({ result }) => result.regions.length > 0)
    .slice(0, MOST_TOLD);
  const summary = told.map((row) => `${titleOf(row, findings)}. ${placeSentences(row, findings).join(" ")}`);
  const top = ({ result: { regions } }: Row) =>
    regions[0] && `${timesText(regions[0].ratio)} ${extentOf(regions[0], findings)}`;
  const kind = testName(
    comparisons.find(({ unit }) => unit === findings.unit) ?? comparisons[0],
    findings,
  ).replace(/ \d+ /, " ");
  const units = new Set(comparisons.map(({ unit }) => unit));
  return {
    headline: batchHeadline(findings),
    summary: [...summary, ...explanationSentences(findings), ...assumptionSentences(findings)],
    facts: [
      [
        "Test",
        comparisons.some(({ groups }) => groups[1] === REST) ? `${kind}, each group against the rest` : kind,
      ],
      ...weightFacts(findings),
    ],
    table: batchTable(findings, [
      [
        "Would move",
        ({ result: { effect }, rejected }) =>
          rejected && effect.share > 0 ? percent(effect.share) : `≤ ${percent(effect.interval[1])}`,
      ],
      [units.size > 1 && "Unit", ({ unit }) => unit ?? "point"],
      [
        comparisons.some(({ largestBunch }) => largestBunch) && "Largest bunch",
        ({ largestBunch }) => String(largestBunch ?? ""),
      ],
      [
        "First region",
        (row) => top(row) ?? (row.explainedBy ? `explained by ${someOf(row.explainedBy, 2)}` : ""),
      ],
    ]),
  };
}

export function adaptiveWords(findings: Findings<AdaptiveResult>): Words {
  if (findings.batch) return batchWords(findings);
  const [row] = findings.comparisons;
  const { regions, resampled, pValue } = row.result;
  const floor =
    resampled?.draws && !resampled.exact && pValue <= 1 / resampled.draws
      ? `, the least that ${resampled.draws} draws can give`
      : "";
  return {
    headline: singleHeadline(row, findings),
    summary: [
      ...placeSentences(row, findings),
      effectSentence(row, findings),
      ...assumptionSentences(findings),
    ],
    facts: [
      ["Groups", groupSizes(row, findings)],
      ["Test", testName(row, findings)],
      ...weightFacts(findings),
      ["p-value", `${fromLog(row.result.logPValue)}${floor}`],
    ],
    table: regions.length > 0 ? regionTable(row, findings) : [],
  };
}
