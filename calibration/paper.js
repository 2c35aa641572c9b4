// The simulation tables of Rustamov and Klosowski (2020). A cell's `trial` builds its processes when called.
import { readFileSync } from "node:fs";
import { compare, compareReplicated } from "akme";
import { maternEffectiveSize } from "akme/simulate";
import { CLUSTER_SIZES, FAMILIES, map, poisson, replicates, thinned } from "./models.js";

const SETTINGS = readFileSync(new URL("../data/paper-single-pattern.csv", import.meta.url), "utf8")
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split(","))
  .map(([model, ...fields]) => [model, ...fields.map(Number)]);

function singleCells(resampled) {
  return SETTINGS.map(([model, gammaA, gammaB, count, ...rates]) => ({
    label: `${model} ${gammaA} v ${gammaB}, ${count}`,
    isNull: gammaA === gammaB,
    paper: resampled ? rates.slice(9) : rates.slice(0, 3),
    rivals: resampled ? undefined : [rates.slice(3, 6), rates.slice(6, 9)],
    trial() {
      const [a, b] = [poisson(model, gammaA, count), poisson(model, gammaB, count)];
      return (draw, seed) =>
        compare(draw(a), draw(b), { map, resample: resampled ? { count: 499, seed } : undefined });
    },
  }));
}

function againstPoisson(family, strength, paper, corrected = false) {
  return {
    label: `${family}-${strength + 1}`,
    isNull: true,
    paper,
    trial() {
      const [flat, other] = [FAMILIES.Poisson(100)[0], FAMILIES[family](100)[strength]];
      return (draw) => {
        const [a, b] = [draw(flat), draw(other)];
        const effectiveSize = corrected
          ? [a.x.length, maternEffectiveSize(b.x.length, CLUSTER_SIZES[strength])]
          : undefined;
        return compare(a, b, { map, effectiveSize });
      };
    },
  };
}

/** Each run takes two of the families' processes at random: both flat or both thinned for size, one of each for power. */
function replicated(label, families, isNull, paper) {
  return {
    label: `${isNull ? "Size" : "Power"}, ${label}`,
    isNull,
    paper,
    trial() {
      const kinds = [families.flatMap((family) => FAMILIES[family](100)), families.flatMap(thinned)];
      return (draw, seed) => {
        const group = (kind) =>
          replicates(
            draw,
            draw((pick) => kinds[kind][pick % kinds[kind].length]),
            20,
          );
        return compareReplicated(group(seed % 2), group((seed + (isNull ? 0 : 1)) % 2), { map });
      };
    },
  };
}

export const PAPER_TABLES = [
  { title: "Single patterns", cells: singleCells(false) },
  {
    title: "Poisson assumption violated",
    cells: [
      againstPoisson("Hardcore", 0, [0.012, 0.046, 0.09]),
      againstPoisson("Hardcore", 1, [0.008, 0.035, 0.073]),
      againstPoisson("Hardcore", 2, [0.002, 0.009, 0.02]),
      againstPoisson("Cluster", 0, [0.056, 0.164, 0.271]),
      againstPoisson("Cluster", 1, [0.16, 0.372, 0.508]),
      againstPoisson("Cluster", 2, [0.413, 0.686, 0.78]),
    ],
  },
  {
    title: "Effective size",
    cells: [
      againstPoisson("Cluster", 0, [0.011, 0.051, 0.086], true),
      againstPoisson("Cluster", 1, [0.014, 0.048, 0.086], true),
      againstPoisson("Cluster", 2, [0.015, 0.05, 0.078], true),
    ],
  },
  {
    title: "Replicated, assorted models",
    cells: [
      replicated("assorted", Object.keys(FAMILIES), true, [0.008, 0.054, 0.107]),
      replicated("assorted", Object.keys(FAMILIES), false, [0.976, 0.995, 0.997]),
    ],
  },
  {
    title: "Replicated, same model",
    cells: [
      replicated("Poisson", ["Poisson"], true, [0.003, 0.048, 0.101]),
      replicated("Hardcore", ["Hardcore"], true, [0.007, 0.056, 0.101]),
      replicated("Cluster", ["Cluster"], true, [0.01, 0.049, 0.088]),
      replicated("Poisson", ["Poisson"], false, [1, 1, 1]),
      replicated("Hardcore", ["Hardcore"], false, [1, 1, 1]),
      replicated("Cluster", ["Cluster"], false, [0.938, 0.982, 0.991]),
    ],
  },
  { title: "Resampling-adjusted", resampled: true, cells: singleCells(true) },
];

/** How many standard errors our rate lies from the paper's, which also comes from 2,000 runs. */
export function standardGap(ours, runs, paper) {
  const pooled = (ours * runs + paper * 2000) / (runs + 2000);
  return ours === paper ? 0 : (ours - paper) / Math.sqrt(pooled * (1 - pooled) * (1 / runs + 1 / 2000));
}
