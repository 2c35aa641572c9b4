// Size and power of what the paper did not simulate.
import * as akme from "akme";
import { maternCluster, poissonProcess } from "akme/simulate";
import { FAMILIES, INTENSITIES, map, poisson, replicates, thinned, window } from "./models.js";

const linear = (gamma, count = 400) => poisson("linear", gamma, count);
const sine = (count) => poisson("sine", 3, count, true);
const VARIANCES = ["welch", "pooled"];

/** A cell that draws once from each of `processes()`, and hands the patterns to `run`. */
function cell(label, processes, run) {
  return {
    label,
    trial() {
      const list = processes();
      return (draw, seed) =>
        run(
          list.map((process) => (Array.isArray(process) ? replicates(draw, ...process) : draw(process))),
          seed,
        );
    },
  };
}

/** Size and power cells: `processes(0)` is the null, and `processes(1)` the alternative. */
function sizeAndPower(label, processes, run) {
  return ["size", "power"].map((kind, effect) => cell(`${label}: ${kind}`, () => processes(effect), run));
}

const compare =
  (options) =>
  ([a, b]) =>
    akme.compare(a, b, { map, ...options });
const compareReplicated =
  (options) =>
  ([a, b]) =>
    akme.compareReplicated(a, b, { map, ...options });
const resampled = (run, method) => (patterns, seed) =>
  run({ resample: { method, count: 199, seed } })(patterns);
const linearPair =
  (count, step = 1) =>
  (effect) => [linear(1, count), linear(1 + step * effect, count)];
const clusterGroups =
  (...sizes) =>
  (effect) =>
    sizes.map((size, i) => [(effect && i === 0 ? thinned("Cluster") : FAMILIES.Cluster(100))[1], size]);

const solid = akme.randomFourierMap({ window: [0, 0, 0, 1, 1, 1] });
/** Uniform in x and y, with intensity exp(−γz). */
function cloud(gamma) {
  const [plane, heights] = [poissonProcess({ count: 400, exact: true }), poisson("linear", gamma, 400, true)];
  return (seed) => ({ ...plane(seed), z: heights(seed + 1).x });
}

function hotSpot(count) {
  const intensity = (x, y) => 1 + 3 * Math.exp(-((x - 0.7) ** 2 + (y - 0.25) ** 2) / (2 * 0.05 ** 2));
  return poissonProcess({ count, intensity });
}
const drawMap = ([a, b]) => akme.differenceMap(a, b, { window, resolution: 64 });
const anyCell = (patterns) => Math.min(...drawMap(patterns).adjustedP);
/** The adjusted p-value of the map's highest z, if that lies within 0.05 of the hot spot. */
function peakInPlace(patterns) {
  const { z, adjustedP, width } = drawMap(patterns);
  const peak = z.indexOf(Math.max(...z));
  const distance = Math.hypot(
    ((peak % width) + 0.5) / width - 0.7,
    (Math.floor(peak / width) + 0.5) / width - 0.25,
  );
  return distance < 0.05 ? adjustedP[peak] : 1;
}

export const BEYOND_TABLES = [
  {
    title: "Welch and pooled",
    // These sizes decide a warning's boundary, so they are measured more finely.
    runsFactor: 10,
    cells: [
      ...[
        [10, 10],
        [30, 30],
        [30, 60],
        [15, 978],
        [30, 978],
        [58, 978],
        [100, 978],
        [200, 978],
      ].flatMap(([small, large]) =>
        VARIANCES.map((variance) =>
          cell(
            `${small} v ${large} points, ${variance}: size`,
            () => [sine(small), sine(large)],
            compare({ variance }),
          ),
        ),
      ),
      ...VARIANCES.map((variance) =>
        cell(`400 v 400 points, ${variance}: power`, () => linearPair(400)(1), compare({ variance })),
      ),
      ...[
        [5, 40],
        [10, 20],
      ].flatMap(([few, more]) =>
        VARIANCES.map((variance) =>
          cell(
            `${few} v ${more} replicates, ${variance}: size`,
            () => clusterGroups(few, more)(0),
            compareReplicated({ variance }),
          ),
        ),
      ),
    ],
  },
  {
    title: "Other tests",
    cells: [
      ...["cauchy", "bonferroni", "harmonic-worst-case"].flatMap((combine) =>
        sizeAndPower(combine, linearPair(400), compare({ combine })),
      ),
      ...VARIANCES.flatMap((variance) => [
        ...sizeAndPower(
          `anova, 3 × 400 points, ${variance}`,
          (effect) => [linear(1), linear(1), linear(1 + effect)],
          (list) => akme.anova(list, { map, variance }),
        ),
        cell(
          `anova, 10 × 30 points, ${variance}: size`,
          () => Array(10).fill(sine(30)),
          (list) => akme.anova(list, { map, variance }),
        ),
        ...sizeAndPower(`anovaReplicated, 3 × 10, ${variance}`, clusterGroups(10, 10, 10), (list) =>
          akme.anovaReplicated(list, { map, variance }),
        ),
        ...sizeAndPower(
          `goodnessOfFit, uniform, 100 points, ${variance}`,
          (effect) => [linear(effect, 100)],
          ([a]) => akme.goodnessOfFit(a, { map, variance }),
        ),
      ]),
      ...sizeAndPower(
        "goodnessOfFit, intensity, 400 points",
        (effect) => [linear(1 + effect / 2)],
        ([a]) => akme.goodnessOfFit(a, { map, intensity: INTENSITIES.linear(1) }),
      ),
      ...sizeAndPower(
        "goodnessOfFit, sample of 10,000",
        (effect) => [linear(1 + effect / 2), linear(1, 10000)],
        ([a, sample]) => akme.goodnessOfFit(a, { map, sample }),
      ),
      ...sizeAndPower(
        "randomFourierMap, 3 dimensions",
        (effect) => [cloud(1), cloud(1 + effect)],
        compare({ map: solid }),
      ),
      ...sizeAndPower(
        "checkCountDependence, 20 patterns",
        (effect) => [
          [linear(1, 100), 10],
          [linear(1 + effect / 2, 150), 10],
        ],
        (groups) => akme.checkCountDependence(groups.flat(), { map }),
      ),
      cell(
        "facets, any direction: size",
        () => linearPair(400)(0),
        (list) => akme.facets(compare()(list)).directions[0].pValue,
      ),
      cell(
        "facets, 90° when only x differs: size",
        () => linearPair(400)(1),
        (list) => akme.facets(compare()(list)).directions.find(({ degrees }) => degrees === 90).pValue,
      ),
      cell(
        "facets, 0° on top: power",
        () => linearPair(400)(1),
        (list) => {
          const [top] = akme.facets(compare()(list)).directions;
          return top.degrees === 0 ? top.pValue : 1;
        },
      ),
    ],
  },
  {
    title: "Resampling",
    resampled: true,
    cells: [
      ...["permutation", "bootstrap", "smoothed-bootstrap", "tiles"].flatMap((method) => [
        ...sizeAndPower(`${method}, 400 points`, linearPair(400), resampled(compare, method)),
        ...(method === "tiles"
          ? []
          : sizeAndPower(
              `${method}, 2,000 points (blocks)`,
              linearPair(2000, 0.45),
              resampled(compare, method),
            )),
      ]),
      cell(
        "permutation, 10 v 10 points: size",
        () => [sine(10), sine(10)],
        resampled(compare, "permutation"),
      ),
      ...["permutation", "bootstrap"].flatMap((method) =>
        sizeAndPower(
          `${method}, 10 v 10 replicates`,
          clusterGroups(10, 10),
          resampled(compareReplicated, method),
        ),
      ),
      ...[0.01, 0.03, 0.1].flatMap((radius) => {
        const clustered = () => Array(2).fill(maternCluster({ count: 400, radius, meanClusterSize: 4 }));
        return [
          cell(`clusters of radius ${radius}, tiles: size`, clustered, resampled(compare, "tiles")),
          cell(`clusters of radius ${radius}, no resampling: size`, clustered, compare()),
        ];
      }),
    ],
  },
  {
    title: "Difference maps",
    cells: [
      cell("flat, 1,000 v 1,000: any cell", () => [linear(0, 1000), linear(0, 1000)], anyCell),
      cell("flat, 20,000 v 20,000: any cell", () => Array(2).fill(poissonProcess({ count: 20000 })), anyCell),
      cell("sine 3, 400 v 400: any cell", () => [sine(400), sine(400)], anyCell),
      cell("sine 3, 58 v 978: any cell", () => [sine(58), sine(978)], anyCell),
      cell("flat, 15 v 978: any cell", () => [linear(0, 15), linear(0, 978)], anyCell),
      cell("clusters, 10 v 10 replicates: any cell", () => clusterGroups(10, 10)(0), anyCell),
      cell(
        "flat, 10 replicates of 20 v 10 of 200: any cell",
        () => [
          [linear(0, 20), 10],
          [linear(0, 200), 10],
        ],
        anyCell,
      ),
      cell(
        "flat, 30 replicates of 20 v 3 of 1,000: any cell",
        () => [
          [linear(0, 20), 30],
          [linear(0, 1000), 3],
        ],
        anyCell,
      ),
      cell("clusters, 4 v 20 replicates: any cell", () => clusterGroups(4, 20)(0), anyCell),
      cell("hot spot, 1,000 v 1,000: found in place", () => [hotSpot(1000), linear(0, 1000)], peakInPlace),
      cell(
        "hot spot, 10 v 10 replicates of 200: found in place",
        () => [
          [hotSpot(200), 10],
          [linear(0, 200), 10],
        ],
        peakInPlace,
      ),
    ],
  },
];
