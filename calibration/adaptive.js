// Power and size of the adaptive test. Rows are as in dependent.js.
import { readFileSync } from "node:fs";
import { compareAdaptive } from "akme";
import { analyze } from "akme/analysis";
import { poissonProcess } from "akme/simulate";
import { byDay, clumps, draw, nullRows, rejects } from "./dependent.js";
import { dataset, shuffled } from "./real-data.js";

export const { cases: CASES } = JSON.parse(
  readFileSync(new URL("../data/power.json", import.meta.url), "utf8"),
);

/** A process whose density is one of power.json's formulas. */
function processOf(formula, count) {
  const { exp, sin, cos, hypot, PI } = Math;
  const bump = (distance, sigma) => exp(-((distance / sigma) ** 2) / 2);
  const density = new Function(
    "x",
    "y",
    "exp",
    "sin",
    "hypot",
    "PI",
    "bump",
    "spot",
    "along",
    `return ${formula}`,
  );
  const intensity = (x, y) => {
    const spot = (a, b, sigma) => exp(-((x - a) ** 2 + (y - b) ** 2) / (2 * sigma * sigma));
    const along = (degrees) => x * cos((degrees * PI) / 180) + y * sin((degrees * PI) / 180);
    return density(x, y, exp, sin, hypot, PI, bump, spot, along);
  };
  return poissonProcess({ count, exact: true, intensity });
}

function caseSampler({ base, risk, counts }) {
  const processes = [processOf(`(${base}) * (${risk})`, counts[0]), processOf(base, counts[1])];
  return (random) => processes.map((process) => draw(process, random));
}

function rotated({ x, y }, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return { x: x.map((u, i) => cos * u - sin * y[i]), y: x.map((u, i) => sin * u + cos * y[i]) };
}

/** Whether the first region is hot, holds the case's one spot, and is centred within two of its bandwidths, or 0.02. */
function inPlace({ risk }, [region]) {
  const spots = [...risk.matchAll(/spot\(([^)]*)\)/g)];
  if (spots.length !== 1 || !region) return undefined;
  const [x, y, sigma] = spots[0][1].split(",").map(Number);
  const distance = Math.hypot(region.centre[0] - x, region.centre[1] - y);
  return region.ratio > 1 && distance <= Math.min(region.radius, Math.max(0.02, 2 * sigma));
}

const levels = (result) => [rejects(result), rejects(result, 0.001)];

/** Both groups are dealt from one large sample, which is much quicker than drawing them afresh. */
function baseRow(label, formula, sizes) {
  return {
    label: `${label}, ${sizes.join(" v ")}`,
    trial() {
      const set = processOf(formula, 20 * (sizes[0] + sizes[1]))(1);
      return (random) => levels(compareAdaptive(...shuffled(set, sizes, random)));
    },
  };
}

function shuffleRow(name, folder, sizes) {
  return {
    label: `${name}, ${sizes.join(" v ")}`,
    async trial() {
      const set = await dataset(name, folder);
      return (random) => levels(compareAdaptive(...shuffled(set, sizes, random)));
    },
  };
}

const baseOf = (start) => CASES.find(({ name }) => name.startsWith(start)).base;

export const adaptiveTables = (folder) => [
  {
    title: "Power",
    columns: ["Power", "Rotated", "Doubted", "First region in place"],
    given: ["The paper's test", "Best listed"],
    mean: true,
    rows: CASES.map((each) => ({
      label: `${each.name}, ${each.counts.join(" v ")}`,
      given: [each.power.paper, Math.max(...Object.values(each.power))],
      trial() {
        const sample = caseSampler(each);
        return async (random) => {
          const patterns = sample(random);
          const { verdict, regions } = await analyze(patterns);
          const angle = Math.PI * random.uniform();
          const turned = compareAdaptive(...patterns.map((pattern) => rotated(pattern, angle)));
          const found = verdict !== "no-evidence";
          return [found, rejects(turned), found ? verdict === "doubtful" : undefined, inPlace(each, regions)];
        };
      },
    })),
  },
  {
    title: "Size",
    runs: 10000,
    columns: ["At 0.05", "At 0.001"],
    rows: [
      baseRow("Flat", "1", [400, 400]),
      baseRow("Linear", baseOf("the paper's linear"), [400, 400]),
      baseRow("Sine", baseOf("the paper's sine"), [400, 400]),
      baseRow("One town", baseOf("wider"), [400, 400]),
      baseRow("Three towns", baseOf("spot in a suburb"), [1000, 1000]),
      baseRow("Flat", "1", [15, 978]),
      shuffleRow("Chorley", folder, [58, 978]),
      shuffleRow(folder ? "London" : "Borough", folder, [14, 715]),
      ...(folder ? [shuffleRow("Chicago burglary", folder, [1000, 3000])] : []),
    ],
  },
  {
    title: "Size with days as units",
    columns: ["At 0.05"],
    rows: [
      ...nullRows(folder, (set, dealt) => {
        const { patterns, units } = byDay(set, dealt);
        return [rejects(compareAdaptive(...patterns, { units }))];
      }),
      {
        label: "20 clumps of radius 0.05",
        trial: () => (random) => {
          const { patterns, units } = clumps(random, 20, 0.05);
          return [rejects(compareAdaptive(...patterns, { units }))];
        },
      },
    ],
  },
  {
    title: "Distant sites",
    columns: ["False alarms", "Power"],
    rows: [2, 5].map((sites) => ({
      label: `${sites} sites, 400 v 400 in each`,
      trial() {
        const [flat, spotted] = ["1", CASES.find(({ name }) => name.startsWith("broad")).risk].map(
          (formula) => processOf(formula, 400),
        );
        const spread = (first, random) =>
          Array.from({ length: sites }, (_, site) => draw(site === 0 ? first : flat, random)).flatMap(
            ({ x, y }, site) => Array.from(x, (u, i) => [u + 1000 * site, y[i]]),
          );
        return (random) => {
          const b = spread(flat, random);
          return [flat, spotted].map((first) => rejects(compareAdaptive(spread(first, random), b)));
        };
      },
    })),
  },
];
