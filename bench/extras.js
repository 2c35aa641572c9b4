// Other maps, shapes and tasks.
import assert from "node:assert/strict";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { compare, deserializeEmbedding, differenceMap, featureMap, randomFourierMap } from "akme";
import { baselineEmbed, baselineMap } from "./baseline.js";
import {
  beside,
  checkClose,
  child,
  duel,
  duration,
  figure,
  goal,
  median,
  table,
  time,
  times,
  uniform,
  window,
} from "./measure.js";

export function maps() {
  const print = table(
    "Other maps and shapes, 100,000 points",
    "Case",
    "akme, a point",
    "Against the baseline",
    "Target",
  );
  const { radialQuadrature } = JSON.parse(readFileSync(beside("../test/fixtures/special-functions.json")));
  const flat = uniform(1e5);
  const squeezed = (factor) => ({
    x: flat.x.map((x) => 0.3 + factor * x),
    y: flat.y.map((y) => 0.6 + factor * y),
  });
  for (const [label, options, points, target] of [
    ["Bandwidths 0.05, 0.13, 0.3 (no octaves)", { sigmas: [0.05, 0.13, 0.3] }, flat],
    ["16 directions, 8 roots", { directions: 16, roots: 8 }, flat],
    ["Points sorted by x", {}, { x: flat.x.toSorted(), y: flat.y }],
    ["A patch 1/20 of the window across", {}, squeezed(0.05)],
    ["A cluster 1e-5 of the window across", {}, squeezed(1e-5), 60],
    [
      "A 64-sided polygon window",
      {
        sigmas: [1 / 16, 1 / 8, 1 / 4],
        window: Array.from({ length: 64 }, (_, i) =>
          [Math.cos, Math.sin].map((wave) => 0.5 + 0.71 * wave((Math.PI * i) / 32)),
        ),
      },
      flat,
      100,
    ],
  ]) {
    const map = featureMap({ window, ...options });
    const frequencies = baselineMap({
      ...options,
      rule: radialQuadrature.find(({ order }) => order === map.spec.roots),
    });
    checkClose(map.embed(points).mean, baselineEmbed(frequencies, points).mean, 1e-12, "means");
    const result = duel(
      () => map.embed(points),
      () => baselineEmbed(frequencies, points),
      3,
    );
    print(
      label,
      duration(result.ours / 1e5),
      times(result),
      target ? goal(`≥ ${target}×`, result.ratio >= target) : "",
    );
  }
  const [wasm, js] = ["wasm", "js"].map((backend) =>
    randomFourierMap({ window: [0, 0, 0, 1, 1, 1], backend }),
  );
  const solid = { ...flat, z: uniform(1e5, 2).x };
  const result = duel(
    () => wasm.embed(solid),
    () => js.embed(solid),
    3,
  );
  print(
    "Random Fourier map, 3 dimensions (against the JS backend)",
    duration(result.ours / 1e5),
    times(result),
    "",
  );
}

export function resampling() {
  const methods = ["permutation", "bootstrap", "smoothed-bootstrap", "tiles"];
  const print = table(
    "One of 999 resamples, set-up included, as a share of one fresh `compare`",
    "Points",
    ...methods,
  );
  for (const sizes of [
    [100, 100],
    [500, 500],
    [58, 978],
    [5000, 5000],
    [1e6, 1e6],
  ]) {
    const [a, b] = sizes.map(uniform);
    const shares = methods.map(
      (method) =>
        1 /
        (999 *
          duel(
            () => compare(a, b, { window, resample: { method } }),
            () => compare(a, b, { window }),
            3,
          ).ratio),
    );
    print(
      sizes.map((size) => size.toLocaleString("en")).join(" and "),
      ...shares.map((share) => share.toPrecision(2)),
    );
  }
  console.log(
    `\nResampling a million points a side peaks at ${figure(Math.max(...methods.map((method) => child("resample", method))))} MB resident.`,
  );
}

export function tasks() {
  const print = table("Other tasks", "Work", "Measured");
  for (const count of [5e5, 1e6]) {
    const [a, b] = [uniform(count, 1), uniform(count, 2)];
    const seconds = median(Array.from({ length: 7 }, () => time(() => differenceMap(a, b))));
    print(
      `\`differenceMap\`, 128 × 128, ${count.toLocaleString("en")} points a side, choosing the bandwidth`,
      duration(seconds),
    );
  }
}

export function files() {
  const print = table(
    "`akme embed` on a CSV, whole process",
    "Rows",
    "akme",
    "Resident",
    "Papa Parse alone",
    "Ratio of times",
  );
  const folder = mkdtempSync(join(tmpdir(), "akme-bench-"));
  const path = join(folder, "points.csv");
  const { x, y } = uniform(1e6);
  const million = Array.from(x, (value, i) => `${value.toFixed(6)},${y[i].toFixed(6)}\n`).join("");
  try {
    writeFileSync(path, "x,y\n");
    for (let millions = 1; millions <= 10; millions++) {
      appendFileSync(path, million);
      if (millions !== 1 && millions !== 10) continue;
      const runs = Array.from({ length: 3 }, () =>
        ["akme", "papa"].map((tool) => child("read-csv", tool, path)),
      );
      assert.equal(deserializeEmbedding(readFileSync(`${path}.akme`)).count, millions * 1e6);
      const [ours, theirs] = [0, 1].map((side) => median(runs.map((run) => run[side].seconds)));
      print(
        (millions * 1e6).toLocaleString("en"),
        duration(ours),
        `${figure(Math.max(...runs.map(([run]) => run.megabytes)))} MB`,
        duration(theirs),
        `${figure(ours / theirs)}×`,
      );
    }
    writeFileSync(`${path}.gz`, gzipSync(readFileSync(path), { level: 1 }));
    const zipped = child("read-csv", "akme", `${path}.gz`);
    print("10,000,000, gzipped", duration(zipped.seconds), `${figure(zipped.megabytes)} MB`, "", "");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
