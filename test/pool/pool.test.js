import { execFileSync } from "node:child_process";
import { Worker } from "node:worker_threads";
import { compareBatch, featureMap, randomFourierMap } from "akme";
import { createPool } from "akme/pool";
import { afterAll, expect, test } from "vitest";
import {
  UNIT,
  expectError,
  expectRejection,
  expectSameEmbedding,
  many,
  pairs,
  points,
  tilted,
} from "../helpers.js";

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

const map = featureMap({ window: UNIT });
const patterns = many(300, (i) => points(40 + i, i, i % 7 ? undefined : tilted));
const few = patterns.slice(0, 5);
const realWorker = () => new Worker(new URL("../../dist/pool/node-worker.js", import.meta.url));

test("a batch matches one thread's to the last bit, bad patterns included, and detaches nothing", async () => {
  const mixed = [
    ...patterns,
    [
      [0, NaN],
      [1, 1],
    ],
    [
      [0, "1"],
      [1, 1],
    ],
    [[0.5, 0.5]],
    [],
    7,
    pairs(patterns[0]),
  ];
  for (const [list, options] of [
    [mixed, { fdr: 0.1 }],
    [
      [...mixed, map.embed(patterns[1])],
      { pairs: { reference: 3 }, bayesFactor: true, effectiveSize: many(307, (i) => 20 + i) },
    ],
    [many(9, (g) => patterns.slice(5 * g, 6 * g)), { window: UNIT, backend: "js", variance: "pooled" }],
  ]) {
    expect(await pool.compareBatch(list, options)).toEqual(compareBatch(list, options));
  }
  expect(patterns.map(({ x }) => x.length)).toEqual(many(300, (i) => 40 + i));
});

test("one huge pattern is split, with progress", async () => {
  const huge = points(700001, 1, (u, v) => [1.01 * u, v]);
  const seen = [];
  const embedding = await pool.embed(map, huge, { onProgress: ({ done }) => seen.push(done) });
  expectSameEmbedding(embedding, map.embed(huge));
  expect(embedding.outside).toBe(huge.x.filter((x) => x > 1).length);
  expect([seen.length > 1, seen.at(-1)]).toEqual([true, 700001]);
  huge.x.fill(1e12, 2 ** 19);
  await expectRejection(pool.embed(map, huge), "pattern-too-wide");
  huge.x.fill(0.5);
  huge.y[600000] = NaN;
  await expectRejection(pool.embed(map, huge), "non-finite-coordinate", /point 600000: y is NaN/);
  await expectRejection(pool.embed(map, []), "too-few-points");
});

test("embedAll matches, in three dimensions too, and jobs may overlap", async () => {
  const solid = randomFourierMap({ sigmas: [0.3] });
  const clouds = few.map(({ x, y }) => ({ x, y, z: x.toReversed() }));
  const found = await Promise.all([pool.embedAll(map, patterns), pool.embedAll(solid, clouds)]);
  expect(found).toEqual([map.embedAll(patterns), solid.embedAll(clouds)]);
});

test("aborting rejects a running, a queued or an unstarted job, and the pool goes on", async () => {
  const controller = new AbortController();
  const { signal } = controller;
  let reports = 0;
  const onProgress = ({ phase }) => phase === "test" && ++reports && controller.abort("enough");
  const jobs = [pool.compareBatch(patterns, { signal, onProgress }), pool.embedAll(map, few, { signal })];
  const after = pool.compareBatch(few);
  await Promise.all(jobs.map((job) => expectRejection(job, "aborted")));
  await expect(pool.compareBatch(few, { signal })).rejects.toMatchObject({
    code: "aborted",
    cause: "enough",
  });
  expect(await after).toEqual(compareBatch(few));
  expect(reports).toBe(1);
});

test("an error in onProgress rejects that job only", async () => {
  const onProgress = () => {
    throw new Error("mine");
  };
  await expect(pool.compareBatch(patterns, { onProgress })).rejects.toThrow("mine");
  expect(await pool.compareBatch(few)).toEqual(compareBatch(few));
});

test.each([
  [
    "exits",
    "require('node:worker_threads').parentPort.on('message', () => process.exit(9))",
    /exited with code 9/,
  ],
  ["throws", "throw new Error('out of luck')", /out of luck/],
])("a worker that %s rejects the job, and is replaced", async (_, code, message) => {
  let started = 0;
  const flaky = createPool({
    workers: 2,
    createWorker: () => (started++ ? realWorker() : new Worker(code, { eval: true })),
  });
  await expectRejection(flaky.compareBatch(few), "worker-failed", message);
  expect(await flaky.compareBatch(few)).toEqual(compareBatch(few));
  await flaky.close();
});

test("closing rejects unfinished and later jobs", async () => {
  const brief = createPool({ workers: 1 });
  const job = expectRejection(brief.compareBatch(patterns), "pool-closed");
  await brief.close();
  await job;
  await expectRejection(brief.embed(map, few[0]), "pool-closed");
});

test("a process waits for its job, then exits without close", () => {
  const script = `
    import { createPool } from "akme/pool";
    const { count } = await createPool().compareBatch([[[0, 0], [1, 1]], [[0, 1], [1, 0]]]);
    console.log(count);`;
  expect(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], {
      encoding: "utf8",
      timeout: 60_000,
    }),
  ).toBe("1\n");
});

test("bad calls are refused", async () => {
  expectError(() => createPool({ workers: 0 }), "invalid-option", /workers/);
  await expectRejection(pool.embed(few[0], map), "invalid-argument", /feature map first/);
  await expectRejection(pool.compareBatch(few, { signal: true }), "invalid-option", /AbortSignal/);
  await expectRejection(
    createPool({ createWorker: async () => null }).compareBatch(few),
    "worker-failed",
    /could not be started/,
  );
});

test("points in shared memory are read in place, with their weights", async () => {
  const plain = points(600001, 9, tilted);
  const [x, y] = [plain.x, plain.y].map((column) => {
    const shared = new Float64Array(new SharedArrayBuffer(column.byteLength + 8), 8);
    shared.set(column);
    return shared;
  });
  expectSameEmbedding(await pool.embed(map, { x, y }), map.embed(plain));
  expectSameEmbedding(await pool.embed(map, { x, y }, { weights: y }), map.embed(plain, { weights: y }));
  y[400000] = NaN;
  await expectRejection(pool.embed(map, { x, y }), "non-finite-coordinate", /point 400000: y is NaN/);
});
