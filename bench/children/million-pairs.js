import { compareBatch } from "akme";
import { poissonProcess } from "akme/simulate";
import { peakMegabytes } from "./memory.js";

const draw = poissonProcess({ count: 100 });
const batch = compareBatch(Array.from({ length: 1415 }, (_, seed) => draw(seed)));
const bytes = Object.values(batch).reduce((sum, column) => sum + (column.byteLength ?? 0), 0);
console.log(JSON.stringify({ megabytes: bytes / 1e6, peak: peakMegabytes() }));
