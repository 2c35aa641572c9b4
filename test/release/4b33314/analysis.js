// akme/analysis.
import { Readable } from "node:stream";
import { isDeepStrictEqual } from "node:util";
import { featureMap } from "akme";
import { analyze, inspect, spell, toCsv, toGeoJson, toHtml } from "akme/analysis";
import { PENTAGON, SMALL, UNIT, geoJson, table } from "../inputs.js";
import { holding } from "../observation.js";
import { AWKWARD, KNOWN, TABLES, WRAPPED } from "./files.js";
import { CASES, CONTROLS, REPEATED, csv, records, stored } from "./inputs.js";
import * as meaning from "./meaning.js";

const { analysisMeaning, anyVerdict, claims, csvMeaning, csvRows, fields, geoJsonMeaning, isPage } = meaning;

const byKind = (source, options) => analyze(source, { by: "kind", ...options });
const run = async (source, options, ...known) => analysisMeaning(await byKind(source, options), ...known);
const paper = (source, options, ...known) => run(source, { test: "paper", ...SMALL, ...options }, ...known);

const DEGREES = { dropZero: true, bbox: [-90, -1, 1, 45] };
const READING = {
  x: "lon",
  y: "2",
  coordinates: "planar",
  delimiter: "!",
  quotes: "none",
  decimal: ",",
  encoding: "windows-1250",
  missing: ["-9999"],
};

async function adaptive() {
  const { study, none } = KNOWN;
  const polygon = { type: "Polygon", coordinates: [[...PENTAGON, PENTAGON[0]]] };
  const settings = { test: "adaptive", alpha: 0.01, backend: "js", lengthUnit: "m", window: polygon };
  const doubted = await byKind(records({ a: REPEATED[0], b: REPEATED[1] }));
  return {
    "a spot": await run(TABLES.study, {}, study),
    "no difference": await run(TABLES.none, { window: UNIT }, none),
    "repeated rows": {
      verdict: doubted.verdict,
      ...claims({ warn: meaning.hasWarning(doubted, "maybe-dependent") }),
    },
    settings: await run(TABLES.study, settings, study),
    resample: await run(TABLES.study, { resample: { count: 199, seed: 4 } }, { ...study, draws: 199 }),
    unit: await run(TABLES.animals, { unit: "animal" }, study),
    "days as units": await run(TABLES.dated, { unit: "seen:day", dateOrder: "dmy" }, study),
    dependenceRange: await run(TABLES.study, { dependenceRange: 0.01 }, study),
    "count and weight": await run(TABLES.animals, { count: "events", weight: "mass" }, KNOWN.amounts),
    replicate: await run(TABLES.slides, { replicate: "slide" }, KNOWN.slides),
    paired: await run(TABLES.pairs, { replicate: "slide", paired: true }, KNOWN.slides),
    "some replicates": await run(
      TABLES.slides,
      { replicate: "slide", minPoints: 70, maxReplicates: 8 },
      KNOWN.someSlides,
    ),
    groups: await run(TABLES.three, { groups: ["twin", "control"] }, none),
    reference: await run(TABLES.three, { reference: "case", fdr: 0.01 }, study, KNOWN.twin),
    "each against the rest": await run(TABLES.three, {}, { truth: "hot" }),
    each: await run(TABLES.towns, { each: "town" }, study, none),
    where: await run(TABLES.towns, { where: "town=Bath" }, none),
    degrees: await run(TABLES.degrees, DEGREES, KNOWN.degrees),
    "every reading option": await run(AWKWARD, { ...READING, groups: ['"tall', "č"] }, study),
    sheet: await run(WRAPPED, { sheet: "main" }, study),
  };
}

/** 4b33314 gives these to the paper's test. */
async function fallbacks() {
  const embeddings = featureMap({ window: UNIT }).embedAll([CASES, CONTROLS]);
  return {
    "three replicates a side": anyVerdict(await byKind(TABLES.threeSlides, { replicate: "slide" })),
    "five pairs": anyVerdict(await byKind(TABLES.fivePairs, { replicate: "slide", paired: true })),
    z: anyVerdict(await byKind(TABLES.solid, { z: "depth" })),
    embeddings: anyVerdict(await analyze(embeddings)),
  };
}

async function paperTests() {
  const all = { combine: "cauchy", variance: "pooled", bayesFactor: true, effectiveSize: [200, 300] };
  const where = ["seen>=2024-02-01", "seen:weekday!=Sun", "x<0.9"];
  return {
    "the paper's test": await paper(TABLES.study, { figures: true }, { truth: "hot" }),
    "the paper's test with its options": await paper(TABLES.study, { ...all, window: PENTAGON }),
    "the paper's test, resampled": await paper(TABLES.none, { resample: { method: "bootstrap", count: 99 } }),
    "the paper's ANOVA": await paper(TABLES.three),
    "the paper's test with conditions": await paper(TABLES.dated, {
      where,
      dateOrder: "mdy",
      unit: "seen:week",
    }),
    "the paper's test of a stored embedding": analysisMeaning(
      await analyze([stored("release-4b33314/weighted.akme"), table("x,y", CASES)], { test: "paper" }),
    ),
  };
}

async function sources() {
  const text = csv(TABLES.study);
  const collection = JSON.parse(
    geoJson(KNOWN.degrees.sides.flat(), (i) => ({ kind: i < CASES.length ? "case" : "control" })),
  );
  const forms = [
    text,
    Buffer.from(text),
    new Blob([text]),
    Readable.from([text]),
    collection,
    collection.features,
  ];
  const files = [CASES, CONTROLS].map((points, i) => new File([table("x,y", points)], `${"ab"[i]}.csv`));
  const brief = (analysis) => ({ verdict: analysis.verdict, ...anyVerdict(analysis) });
  return {
    "forms of a source": await Promise.all(forms.map(async (source) => brief(await byKind(source)))),
    "a group for each source": brief(await analyze(files)),
    "named sources": brief(await analyze(files, { names: ["ill", "well"], by: "file" })),
  };
}

async function outputs() {
  const study = await byKind(TABLES.study, { figures: { width: 400 } });
  const [{ figures }] = study.comparisons;
  const anova = await byKind(TABLES.three, { test: "paper", ...SMALL });
  const advised = await byKind(TABLES.pairs, { replicate: "slide" });
  const advice = advised.warnings.find(({ code }) => code === "shared-replicates");
  const shout = ({ option }) => `${option.toUpperCase()}!`;
  const refusal = await analyze("x,y,d\n1,2,01/02/2024", { by: "d:day" }).catch((error) => error);
  const named = ({ parts }) =>
    holding(parts.filter(({ option }) => option).map((part) => JSON.stringify(part)));
  return {
    figures: analysisMeaning(study, KNOWN.study),
    "a result": claims({
      "survives structuredClone": isDeepStrictEqual(structuredClone(study), study),
      "survives JSON": toHtml(JSON.parse(JSON.stringify(study))) === toHtml(study),
      "has figures of the given width": /^<svg[^>]*\swidth="400"/.test(figures.ratio),
    }),
    toHtml: claims({
      "is a page with figures": isPage(toHtml(study)),
      "spells advice as told": toHtml(advised, shout).includes("PAIRED!"),
    }),
    toCsv: csvMeaning(toCsv(study)),
    "toCsv of the paper's test": csvRows(toCsv(anova)),
    toGeoJson: geoJsonMeaning(toGeoJson(study)),
    "toGeoJson of degrees": geoJsonMeaning(
      toGeoJson(await byKind(TABLES.degrees, DEGREES)),
      KNOWN.degrees.spot,
    ),
    "toGeoJson of a batch": geoJsonMeaning(toGeoJson(await byKind(TABLES.towns, { each: "town" }))),
    "toGeoJson of no finding": toGeoJson(await byKind(TABLES.none)),
    advice: {
      warning: named(advice),
      error: named(refusal),
      code: refusal.code,
      fields: fields({ notes: refusal.notes }),
    },
    spell: [
      spell({ message: "Plain." }, shout),
      spell({ message: "", parts: ["Add ", { option: "paired", value: true }, "."] }, shout),
      spell(advice) === advice.message,
    ],
    inspect: [
      await inspect(csv(TABLES.dated)),
      await inspect(AWKWARD, READING),
      await inspect([new File([WRAPPED], "trial.json")], { sheet: "main" }),
    ],
  };
}

export async function observeAnalysis() {
  const observed = {};
  for (const part of [adaptive, fallbacks, paperTests, sources, outputs])
    Object.assign(observed, await part());
  return observed;
}
