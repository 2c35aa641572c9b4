// Runs `akme embed`, or the bare parser, on a file, and prints only the cost.
import { createReadStream, writeSync } from "node:fs";
import { peakMegabytes } from "./memory.js";

const [tool, path] = process.argv.slice(2);
process.on("exit", () =>
  writeSync(1, JSON.stringify({ seconds: process.uptime(), megabytes: peakMegabytes() })),
);

if (tool === "akme") {
  process.stdout.write = process.stderr.write = () => true;
  process.argv.splice(2, 2, "embed", path, "--window", "0,0,1,1", "--out", `${path}.akme`);
  await import("../../dist/cli.js");
} else {
  const { default: Papa } = await import("papaparse");
  Papa.parse(createReadStream(path, "utf8"), { delimiter: ",", chunk: () => undefined });
}
