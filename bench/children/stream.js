import { featureMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { peakMegabytes } from "./memory.js";

const part = poissonProcess({ count: 100_000, exact: true })();
const accumulator = featureMap({ window: [0, 0, 1, 1] }).accumulator();
const start = performance.now();
while (accumulator.count < Number(process.argv[2])) accumulator.add(part);
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes() }));
