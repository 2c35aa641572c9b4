// A job that is given up must not leave a worker burning a core.
import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { featureMap } from "akme";
import { createPool } from "akme/pool";
import { describe, expect, onTestFinished, test } from "vitest";
import { UNIT, expectRejection, many, points } from "../helpers.js";

const map = featureMap({ window: UNIT });
const patterns = many(600, (i) => points(30, i));
const huge = points(600000, 1);

const realWorker = () => new Worker(createRequire(import.meta.url).resolve("akme/pool/worker"));
const silentWorker = () => new Worker("setInterval(() => {}, 1000)", { eval: true });

/** A pool of two, and the workers that it has started. */
function watchedPool(start) {
  const workers = [];
  const pool = createPool({ workers: 2, createWorker: () => workers[workers.push(start()) - 1] });
  onTestFinished(() => Promise.all([pool.close(), ...workers.map((worker) => worker.terminate())]));
  // A thread's id becomes -1 when it ends. The limit only keeps a failure from hanging.
  const expectAllEnded = () =>
    expect.poll(() => workers.map(({ threadId }) => threadId), { timeout: 10_000 }).toEqual([-1, -1]);
  return { pool, workers, expectAllEnded };
}

describe.each([
  ["compareBatch", (pool, options) => pool.compareBatch(patterns, options)],
  ["embedAll", (pool, options) => pool.embedAll(map, patterns, options)],
  ["embed", (pool, options) => pool.embed(map, huge, options)],
])("%s", (_, run) => {
  test.each([
    ["an abort", "aborted", (_, controller) => controller.abort()],
    ["closing the pool", "pool-closed", (pool) => pool.close()],
  ])("%s ends workers that are in the middle of a task", async (_, code, stop) => {
    const online = [];
    const { pool, workers, expectAllEnded } = watchedPool(() => {
      const worker = silentWorker();
      online.push(once(worker, "online"));
      return worker;
    });
    const controller = new AbortController();
    const refusal = expectRejection(run(pool, { signal: controller.signal }), code);
    await expect.poll(() => workers.length, { timeout: 10_000 }).toBe(2);
    await Promise.all(online);
    stop(pool, controller);
    await refusal;
    await expectAllEnded();
  });
});

test.each(["embed", "test"])("an abort in a batch's %s phase ends the workers", async (wanted) => {
  const { pool, expectAllEnded } = watchedPool(realWorker);
  const controller = new AbortController();
  const onProgress = ({ phase }) => phase === wanted && controller.abort();
  await expectRejection(pool.compareBatch(patterns, { signal: controller.signal, onProgress }), "aborted");
  await expectAllEnded();
});

test("an error in onProgress ends the workers", async () => {
  const { pool, expectAllEnded } = watchedPool(realWorker);
  const onProgress = () => {
    throw new Error("mine");
  };
  await expect(pool.embedAll(map, patterns, { onProgress })).rejects.toThrow("mine");
  await expectAllEnded();
});
