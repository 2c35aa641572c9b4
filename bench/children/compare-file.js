// Runs `akme compare` on a file, and prints the groups' sizes and the cost of the whole process.
import { writeSync } from "node:fs";
import { peakMegabytes } from "./memory.js";

const [path, by] = process.argv.slice(2);
let printed = "";
process.stdout.write = (text) => Boolean((printed += text));
process.stderr.write = () => true;
process.on("exit", () => {
  const { counts } = JSON.parse(printed);
  writeSync(1, JSON.stringify({ counts, seconds: process.uptime(), megabytes: peakMegabytes() }));
});

process.argv.splice(2, 2, "compare", path, "--by", by, "--json");
await import("../../dist/cli.js");
