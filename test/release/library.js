// The main entry.
import * as akme from "akme";
import { A, B, C, PENTAGON, SMALL, UNIT, columns, replicates, scatter, times } from "./inputs.js";
import { exactly } from "./observation.js";

const GROUPS = [replicates(6, 10), replicates(5, 20, 0.5), replicates(6, 30, 0.2)];
const solid = (points) => points.map(([x, y], i) => [x, y, (i * 37) % 101]);

const headline = ({ pValue, logPValue, counts, sigmas, mmdSquared, combine, resample, warnings }) => ({
  pValue,
  logPValue,
  counts,
  sigmas,
  mmdSquared,
  combine,
  resample,
  warnings,
});

const mapFields = ({ spec, sigmas, featureCount, backend }) => ({ spec, sigmas, featureCount, backend });

/** A difference map, with every 37th cell of its grids of numbers and all of its flags. */
function thinned({ difference, z, adjustedP, significant, masked, ...rest }) {
  const some = (grid) => grid.filter((_, i) => i % 37 === 0);
  const runs = (flags) => ({
    type: flags.constructor.name,
    length: flags.length,
    changes: [...flags.keys()].filter((i) => flags[i] !== (flags[i - 1] ?? 0)).join(),
  });
  return {
    ...rest,
    difference: some(difference),
    z: some(z),
    adjustedP: some(adjustedP),
    significant: runs(significant),
    masked: runs(masked),
  };
}

/** Each test under each option that all tests share. */
function sharedOptions() {
  const tests = {
    compare: [(options) => akme.compare(A, B, options), { effectiveSize: [60, 50] }],
    compareReplicated: [
      (options) => akme.compareReplicated(GROUPS[0], GROUPS[1], options),
      { effectiveSize: [4, 3] },
    ],
    anova: [(options) => akme.anova([A, B, C], options), { effectiveSize: [60, 50, 40] }],
    anovaReplicated: [(options) => akme.anovaReplicated(GROUPS, options), { effectiveSize: [5, 4, 5] }],
    goodnessOfFit: [(options) => akme.goodnessOfFit(C, options), { effectiveSize: [50] }],
    checkCountDependence: [(options) => akme.checkCountDependence(GROUPS.flat(), options), { groups: 3 }],
  };
  const all = {
    ...SMALL,
    window: PENTAGON,
    crs: "plot",
    backend: "js",
    combine: "cauchy",
    variance: "pooled",
  };
  const map = akme.featureMap({ window: UNIT, directions: 3, roots: 1 });
  return Object.entries(tests).flatMap(([name, [run, own]]) => [
    [`${name} by default`, headline(run())],
    [`${name} with every option`, run({ ...all, ...own })],
    [`${name} with a map`, headline(run({ map }))],
    ...(name === "goodnessOfFit" ? [] : ["permutation", "bootstrap"]).map((method) => [
      `${name} by ${method}`,
      headline(run({ ...SMALL, sigmas: [0.02], resample: { method, count: 99, seed: 7 } })),
    ]),
  ]);
}

function tests() {
  const map = akme.featureMap(SMALL);
  const objects = (points) => points.map(([x, y]) => ({ x, y, other: "ignored" }));
  const resampled = (resample, a = A, b = C) => headline(akme.compare(a, b, { ...SMALL, resample }));
  const line = (points) => points.map(([x]) => [x, 0.5]);
  const [left, right] = [0, 0.9].map((x) => scatter(3000, 4).map(([u, v]) => [x + 0.1 * u, v]));
  return {
    ...Object.fromEntries(sharedOptions()),
    "a whole default result": akme.compare(A, B),
    "forms of points": [
      [columns(A), objects(B)],
      [{ x: A.map(([x]) => x), y: Float32Array.from(A, ([, y]) => y) }, B],
      [map.embed(A), map.embed(B)],
      [A, map.embed(B)],
    ].map(([a, b]) => akme.compare(a, b, SMALL).logPValue),
    combinations: ["harmonic", "cauchy", "bonferroni", "harmonic-worst-case"].map((combine) =>
      headline(akme.compare(A, B, { combine, variance: "welch", backend: "auto" })),
    ),
    "Bayes factors": [
      akme.compare(A, B, { ...SMALL, bayesFactor: true, backend: "wasm" }),
      akme.compareReplicated(GROUPS[0], GROUPS[1], { ...SMALL, bayesFactor: true }),
      akme.goodnessOfFit(C, { ...SMALL, window: UNIT, bayesFactor: true }),
    ],
    "underflow and overflow": akme.compare(left, right, { ...SMALL, bayesFactor: true }),
    "dimensions left out": akme.compare(line(A), line(B), SMALL).dimensions.leftOut,
    resampling: [
      resampled({}),
      resampled({ method: "smoothed-bootstrap", count: 199 }),
      resampled({ method: "smoothed-bootstrap", count: 199, seed: 3, bandwidth: 0.2 }),
      resampled({ method: "tiles", count: 199 }),
      resampled({ method: "tiles", count: 199, seed: 3, tiles: 6 }),
      resampled({ method: "permutation", count: 199 }, scatter(900, 5), scatter(800, 6)),
      resampled({ method: "bootstrap", count: 199 }, scatter(900, 5), scatter(800, 6)),
    ],
    models: [
      headline(akme.goodnessOfFit(B, { window: UNIT, intensity: (x) => 2 - x })),
      headline(akme.goodnessOfFit(B, { window: UNIT, sample: scatter(3000, 7, 0.5) })),
    ],
    facets: [
      akme.facets(akme.compare(A, B, { ...SMALL, sigmas: [0.1, 0.25] })),
      akme.facets(akme.anova([A, B, C], SMALL), { alpha: 1e-6 }),
    ],
    combinePValues: [undefined, "harmonic", "cauchy", "bonferroni", "harmonic-worst-case"].map((method) =>
      akme.combinePValues([0.01, 0.4, 0.9, 0.03], method),
    ),
    benjaminiHochberg: akme.benjaminiHochberg([0.01, 0.04, 0.03, 0.5]),
  };
}

function embeddings() {
  const map = akme.featureMap({ ...SMALL, window: [0, 0, 0.9, 1], crs: "plot", backend: "js" });
  const accumulator = map.accumulator().add(A).add(B);
  const bytes = akme.serializeEmbedding(map.embed(A));
  const fourier = akme.randomFourierMap({
    window: [0, 0, 0, 1, 1, 100],
    sigmas: [0.5],
    dimensions: 3,
    directions: 4,
    scales: [1, 1, 0.01],
    seed: 9,
    crs: "space-time",
    backend: "js",
  });
  const z = solid(A).map((point) => point[2]);
  const { x, y } = columns(A);
  return {
    featureMap: [mapFields(map), mapFields(akme.featureMap({ window: PENTAGON }))],
    embed: [map.embed(A), map.embed([[0.5, 0.25]])],
    "a default embedding": structuredClone(akme.featureMap({ window: UNIT }).embed(scatter(20000, 8))),
    embedAll: map.embedAll([B, C]),
    features: map.features(A.slice(0, 3)),
    accumulator: { count: accumulator.count, embedding: accumulator.embedding() },
    mergeEmbeddings: [
      akme.mergeEmbeddings(map.embedAll([A, B])),
      akme.mergeEmbeddings(...map.embedAll([B, C])),
    ],
    serializeEmbedding: bytes.slice(0, 4),
    deserializeEmbedding: [bytes, bytes.slice().buffer].map((data) => akme.deserializeEmbedding(data)),
    randomFourierMap: [mapFields(fourier), mapFields(akme.randomFourierMap({ window: [0, 0, 0, 1, 2, 3] }))],
    "three dimensions": [solid(A), { x, y, z }, { columns: [x, y, z] }].map((points) =>
      fourier.embed(points),
    ),
    "a test in three dimensions": akme.compare(solid(A), solid(B), { map: fourier }),
  };
}

function batches() {
  const last = {};
  const onProgress = (progress) => (last[progress.phase] = { ...progress });
  return {
    "compareBatch by default": akme.compareBatch([A, B, C]),
    "compareBatch with every option": akme.compareBatch([A, B, C], {
      ...SMALL,
      window: UNIT,
      crs: "plot",
      backend: "js",
      combine: "bonferroni",
      variance: "pooled",
      bayesFactor: true,
      effectiveSize: [100, 90, 80],
      pairs: { reference: 1 },
      fdr: 0.2,
      replicated: false,
      onProgress,
    }),
    "compareBatch's last progress": last,
    "compareBatch of replicates": akme.compareBatch(GROUPS, {
      map: akme.featureMap(SMALL),
      replicated: true,
      pairs: [
        [2, 0],
        [0, 1],
      ],
    }),
    "compareBatch with a bad pattern": akme.compareBatch(
      [
        A,
        [
          [0, NaN],
          [1, 1],
        ],
        B,
      ],
      { ...SMALL, pairs: "all" },
    ),
  };
}

function maps() {
  const spot = times(60, (i) => [0.7 + 0.1 * A[i][0], 0.2 + 0.1 * A[i][1]]);
  const { difference, ...byDefault } = thinned(akme.differenceMap(A, B));
  return {
    "differenceMap by default": {
      ...byDefault,
      z: byDefault.z.slice(0, 40),
      adjustedP: byDefault.adjustedP.slice(0, 40),
      difference: difference.slice(0, 40),
    },
    "differenceMap with every option": thinned(
      akme.differenceMap([...A, ...spot], C, {
        window: PENTAGON,
        sigmas: [0.08, 0.2],
        resolution: 32,
        alpha: 0.2,
        replicated: false,
        backend: "js",
      }),
    ),
    "differenceMap of replicates": thinned(
      akme.differenceMap(GROUPS[0], GROUPS[1], {
        window: UNIT,
        sigma: 0.15,
        resolution: 32,
        replicated: true,
      }),
    ),
  };
}

export function observeLibrary() {
  const error = new akme.AkmeError("aborted", "Stopped.", { cause: 7 });
  return {
    ...tests(),
    ...embeddings(),
    ...batches(),
    ...maps(),
    AkmeError: exactly([error instanceof Error, error.name, error.code, error.message, error.cause]),
  };
}
