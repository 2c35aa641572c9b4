// akme/pool, and akme/pool/worker.
import { Worker } from "node:worker_threads";
import { featureMap } from "akme";
import { createPool } from "akme/pool";
import { A, B, C, SMALL, UNIT, columns, resolve, scatter } from "./inputs.js";

export async function observePool() {
  const map = featureMap({ ...SMALL, window: UNIT });
  const progress = {};
  const job = (name) => ({
    signal: new AbortController().signal,
    onProgress: (report) => ((progress[name] ??= {})[report.phase] = { ...report }),
  });
  let started = false;
  const createWorker = () => {
    started = true;
    return new Worker(resolve("akme/pool/worker"));
  };
  const [own, standard] = [createPool({ workers: 2, createWorker }), createPool()];
  const options = { ...SMALL, pairs: { reference: 0 }, fdr: 0.1, bayesFactor: true };
  const observed = {
    workers: [own.workers, standard.workers >= 1],
    compareBatch: await own.compareBatch([A, B, C, []], { ...options, ...job("compareBatch") }),
    embed: await own.embed(map, columns(scatter(300000, 9)), job("embed")),
    embedAll: await own.embedAll(map, [A, B], job("embedAll")),
    "embedAll on standard workers": await standard.embedAll(map, [C]),
    "the cause of an abort": await own
      .embed(map, A, { signal: AbortSignal.abort("enough") })
      .catch(({ cause }) => cause),
    close: [await own.close(), await standard.close()],
  };
  return { ...observed, "last progress": progress, "createWorker is used": started };
}
