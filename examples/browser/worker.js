import { analyseFiles } from "./files-job.js";
import { race } from "./race-job.js";
import { simulate } from "./simulation-job.js";

const JOBS = { analyseFiles, race, simulate };

self.onmessage = async ({ data: { job, input } }) => {
  try {
    self.postMessage(await JOBS[job](input));
  } catch ({ message, parts }) {
    self.postMessage({ error: { message, parts } });
  }
};
