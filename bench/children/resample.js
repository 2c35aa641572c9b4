import { compare } from "akme";
import { poissonProcess } from "akme/simulate";
import { peakMegabytes } from "./memory.js";

const [a, b] = [1, 2].map(poissonProcess({ count: 1e6, exact: true }));
compare(a, b, { resample: { method: process.argv[2] } });
console.log(peakMegabytes());
