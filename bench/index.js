// Prints the tables of docs/performance.md. Name sections to run only those.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { browser } from "./browser.js";
import { files, maps, resampling, tasks } from "./extras.js";
import { rivals } from "./peers.js";
import { scaling } from "./scaling.js";
import { targets } from "./targets.js";

const SECTIONS = { targets, browser, scaling, rivals, maps, resampling, tasks, files };
const { values, positionals } = parseArgs({ allowPositionals: true, options: { chart: { type: "string" } } });
const unknown = positionals.find((name) => !(name in SECTIONS));
if (unknown)
  throw new Error(`There is no section ${unknown}. Choose from ${Object.keys(SECTIONS).join(", ")}.`);

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) await SECTIONS[name](values);
