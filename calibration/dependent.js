// False alarms and power where points are not independent, or a few are strays.
// A row's `trial` gives the function of one run. That returns a number or a truth for each column, or undefined to pass.
import { anova, compare, compareReplicated } from "akme";
import { analyze } from "akme/analysis";
import { maternCluster, poissonProcess } from "akme/simulate";
import { map, poisson } from "./models.js";
import { LOOK_ALIKE_NULLS, REAL_NULLS, dataset, dealDays, pickPoints, shuffled } from "./real-data.js";

export const draw = (process, random) => process(random.word() >>> 0);
export const rejects = ({ pValue }, alpha = 0.05) => pValue <= alpha;
const unwarned = (result, alpha) =>
  rejects(result, alpha) && !result.warnings.some(({ code }) => code !== "far-outliers");

/** A row for each set of dated points. `run` gets the set, and its days dealt into two groups. */
export function nullRows(folder, run) {
  return (folder ? REAL_NULLS : LOOK_ALIKE_NULLS).map((label) => ({
    label,
    async trial() {
      const set = await dataset(label, folder);
      return (random) => run(set, dealDays(set, random), random);
    },
  }));
}

export function byDay(set, { rows }) {
  return {
    patterns: rows.map((own) => pickPoints(set, own)),
    units: rows.map((own) => own.map((row) => set.dates[row])),
  };
}

/** Gaussian clumps at random places, with lognormal sizes, dealt in turn to the groups. */
export function clumps(random, count, radius, groups = 2) {
  const patterns = Array.from({ length: groups }, () => []);
  const units = patterns.map(() => []);
  for (let unit = 0; unit < count; unit++) {
    const [x, y] = [random.uniform(), random.uniform()];
    for (let left = 10 * Math.exp(1.2 * random.normal()); left > 0; left--) {
      patterns[unit % groups].push([x + radius * random.normal(), y + radius * random.normal()]);
      units[unit % groups].push(unit);
    }
  }
  return { patterns, units };
}

function strayRow(folder, label, sizesOf) {
  return {
    label,
    async trial() {
      const set = await dataset(folder ? "London" : "Borough", folder);
      const sizes = sizesOf(set);
      return (random) => {
        const patterns = shuffled(set, sizes, random);
        const [welch, pooled] = ["welch", "pooled"].map((variance) => anova(patterns, { variance }));
        const permuted = anova(patterns, {
          variance: "pooled",
          resample: { count: 19, seed: random.word() >>> 0 },
        });
        return [
          rejects(pooled),
          rejects(pooled, 0.001),
          unwarned(pooled) || unwarned(welch),
          unwarned(pooled, 0.001) || unwarned(welch, 0.001),
          rejects(permuted),
        ];
      };
    },
  };
}

const labelCounts = ({ labels }) =>
  [...new Set(labels)].map((label) => labels.filter((other) => other === label).length);

export const dependentTables = (folder) => [
  {
    title: "Days as units",
    columns: ["No units", "Welch", "Pooled"],
    rows: nullRows(folder, (set, dealt) => {
      const { patterns, units } = byDay(set, dealt);
      return [{}, { units }, { units, variance: "pooled" }].map((options) =>
        rejects(compare(...patterns, options)),
      );
    }),
  },
  {
    title: "Few and unequal units",
    columns: ["False alarms", "Without a warning"],
    rows: [
      [5, 0.3, 2],
      [10, 0.05, 2],
      [20, 0.05, 2],
      [20, 0.3, 2],
      [20, 0.3, 4],
      [60, 0.05, 2],
    ].map(([count, radius, groups]) => ({
      label: `${count} clumps of radius ${radius}, ${groups} groups`,
      trial: () => (random) => {
        const { patterns, units } = clumps(random, count, radius, groups);
        const result = anova(patterns, { units });
        return [rejects(result), unwarned(result)];
      },
    })),
  },
  {
    title: "Cells as units",
    columns: ["No range", "Range of one diameter", "Of two"],
    rows: [0.01, 0.03, 0.1].map((radius) => ({
      label: `Matérn clusters of radius ${radius}`,
      trial() {
        const process = maternCluster({ count: 400, radius, meanClusterSize: 4 });
        return (random) => {
          const patterns = [draw(process, random), draw(process, random)];
          return [undefined, 2 * radius, 4 * radius].map((dependenceRange) =>
            rejects(compare(...patterns, { map, dependenceRange })),
          );
        };
      },
    })),
  },
  {
    title: "The cost of units",
    runs: 4000,
    columns: ["No units", "60 arbitrary units", "Range 1/16"],
    rows: [1, 2].map((gamma) => ({
      label: `linear 1 v ${gamma}, 400`,
      trial() {
        const processes = [poisson("linear", 1, 400), poisson("linear", gamma, 400)];
        return (random) => {
          const patterns = processes.map((process) => draw(process, random));
          const units = patterns.map(({ x }) => x.map(() => random.below(60)));
          return [{}, { units }, { dependenceRange: 1 / 16 }].map((options) =>
            rejects(compare(...patterns, { map, ...options })),
          );
        };
      },
    })),
  },
  {
    title: "Weights and pairs",
    columns: ["False alarms"],
    rows: [
      ...[0.5, 1].map((spread) => ({
        label: `Lognormal weights, σ = ${spread}, 400 points`,
        trial: () => (random) => {
          const patterns = [0, 1].map(() => draw(poissonProcess({ count: 400 }), random));
          const weights = patterns.map(({ x }) => x.map(() => Math.exp(spread * random.normal())));
          return [rejects(compare(...patterns, { map, weights }))];
        },
      })),
      {
        label: "10 pairs, each with a slope of its own",
        trial: () => (random) => {
          const subjects = Array.from({ length: 10 }, () => {
            const slope = 3 * random.uniform();
            return poissonProcess({ count: 100, intensity: (x) => Math.exp(-slope * x), maxIntensity: 1 });
          });
          const groups = [0, 1].map(() => subjects.map((process) => draw(process, random)));
          return [rejects(compareReplicated(...groups, { map, paired: true }))];
        },
      },
    ],
  },
  {
    title: "Strays",
    runs: 2000,
    columns: ["Pooled", "At 0.001", "Either variance, without a warning", "At 0.001", "Permutation"],
    rows: [
      strayRow(folder, "14 against 715", () => [14, 715]),
      strayRow(folder, "58 against 671", () => [58, 671]),
      strayRow(folder, "All 14 types", labelCounts),
    ],
  },
  {
    title: "True findings doubted",
    columns: ["Adaptive", "The paper's"],
    rows: [
      ["linear", 1, 2, 400],
      ["linear", 1, 3, 100],
      ["sine", 1, 2, 100],
      ["sine", 2, 3, 400],
    ].map(([model, a, b, count]) => ({
      label: `${model} ${a} v ${b}, ${count}`,
      trial() {
        const processes = [poisson(model, a, count), poisson(model, b, count)];
        return async (random) => {
          const patterns = processes.map((process) => draw(process, random));
          const verdicts = [
            (await analyze(patterns)).verdict,
            (await analyze(patterns, { test: "paper" })).verdict,
          ];
          return verdicts.map((verdict) => (verdict === "no-evidence" ? undefined : verdict === "doubtful"));
        };
      },
    })),
  },
];
