// A cause for each error code and each warning code.
import { execFileSync } from "node:child_process";
import { Worker } from "node:worker_threads";
import * as akme from "akme";
import { cutDates, readPoints } from "akme/io";
import { createPool } from "akme/pool";
import { poissonProcess } from "akme/simulate";
import { A, B, SMALL, UNIT, replicates, scatter, times } from "./inputs.js";
import { attempt } from "./observation.js";

function withoutWasm() {
  const script = `
    delete globalThis.WebAssembly;
    const { featureMap } = await import("akme");
    try { featureMap({ sigmas: [1], backend: "wasm" }); }
    catch ({ name, code }) { console.log(JSON.stringify({ thrown: name, code })); }`;
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      cwd: new URL(".", import.meta.url),
    }),
  );
}

async function onPool(options, job) {
  const pool = createPool({ workers: 1, ...options });
  try {
    return await job(pool);
  } finally {
    await pool.close();
  }
}

export async function observeErrors() {
  const map = akme.featureMap(SMALL);
  const embedding = map.embed(A);
  const bytes = akme.serializeEmbedding(embedding);
  const withPoint = (point) => akme.compare([...A, point], B, SMALL);
  const causes = {
    "invalid-points": () => akme.compare(7, B),
    "non-numeric-coordinate": () => withPoint(["1", 0]),
    "non-finite-coordinate": () => withPoint([NaN, 0]),
    "coordinate-too-large": () => withPoint([1e200, 0]),
    "length-mismatch": () => akme.compare({ x: [1, 2, 3], y: [1, 2] }, B),
    "pattern-too-wide": () => withPoint([1e14, 0]),
    "too-few-points": () => akme.compare([[0, 0]], B),
    "too-few-replicates": () => akme.compareReplicated([A], [A, B]),
    "too-few-groups": () => akme.anova([A]),
    "empty-replicate": () => akme.compareReplicated([A, B, []], [A, B]),
    "invalid-window": () => akme.featureMap({ window: [1, 1, 0, 0] }),
    "invalid-bandwidth": () => akme.featureMap({ sigmas: [-1] }),
    "invalid-option": () => akme.compare(A, B, { combine: "guess" }),
    "unknown-option": () => akme.compare(A, B, { colour: "red" }),
    "invalid-argument": () => akme.facets(7),
    "invalid-embedding": () => akme.compare({ ...embedding, count: -1 }, embedding),
    "map-mismatch": () => akme.compare(embedding, akme.featureMap({ window: UNIT }).embed(B)),
    "map-too-large": () => akme.featureMap({ window: UNIT, directions: 1024, roots: 32 }),
    "limit-exceeded": () => poissonProcess({ count: 1e12 })(1),
    "points-required": () => akme.differenceMap(embedding, embedding),
    "wasm-unavailable": withoutWasm,
    "damaged-data": () => akme.deserializeEmbedding(bytes.slice(0, -1)),
    "unsupported-version": () => akme.deserializeEmbedding(bytes.with(4, 200)),
    aborted: () => onPool({}, (pool) => pool.embed(map, A, { signal: AbortSignal.abort() })),
    "worker-failed": () =>
      onPool({ createWorker: () => new Worker("process.exit(3)", { eval: true }) }, (pool) =>
        pool.embed(map, A),
      ),
    "pool-closed": () => onPool({}, (pool) => pool.close().then(() => pool.embed(map, A))),
    "unreadable-file": () => readPoints('{"type": "FeatureCollection", "features": [{'),
    "unreadable-value": () => readPoints("x,y\n1,2\n3,4\n5,six\n7,8\n"),
    "ambiguous-input": async () =>
      cutDates((await readPoints("x,y,seen\n1,2,01/02/2024\n", { columns: ["seen"] })).columns.seen, "day"),
    "column-not-found": () => readPoints("x,y\n1,2\n", { columns: ["kind"] }),
  };
  const observed = {};
  for (const [code, cause] of Object.entries(causes)) observed[code] = await attempt(cause);
  return observed;
}

export function observeWarnings() {
  const line = (points) => points.map(([x]) => [x, 0.5]);
  const site = (x) => times(30, () => [x, x]);
  const sparse = times(3, (i) => scatter(5, i));
  const stripes = (x) => (Math.sin(3000 * x * x) > 0.9 ? 1 : 0);
  const results = {
    "welch-unsafe": akme.compare(scatter(30, 1), scatter(500, 2)),
    "unequal-replicates": akme.compareReplicated(sparse, replicates(12, 5), { variance: "pooled" }),
    "few-points": akme.compare(A.slice(0, 10), B.slice(0, 10)),
    "points-outside-window": akme.compare(A, B, { window: [0, 0, 0.5, 1] }),
    "far-outliers": akme.compare([...A, [900, 900]], B),
    "constant-dimensions": akme.compare(line(A), line(B)),
    "zero-variance": akme.compare(site(0.2), site(0.7)),
    "window-assumed": akme.goodnessOfFit(A),
    "rough-model": akme.goodnessOfFit(A, {
      ...SMALL,
      window: UNIT,
      intensity: stripes,
      effectiveSize: [1e12],
    }),
    "failed-pairs": akme.compareBatch([A, B, []]),
    "all-masked": akme.differenceMap(
      [
        [0, 0],
        [1, 1],
      ],
      [
        [0, 1],
        [1, 0],
      ],
      { sigma: 0.05 },
    ),
  };
  return Object.fromEntries(Object.entries(results).map(([code, { warnings }]) => [code, { warnings }]));
}
