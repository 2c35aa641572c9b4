// The million-point embedding in headless Chromium.
import assert from "node:assert/strict";
import { buildSync } from "esbuild";
import { launch } from "../test/browser/harness.js";
import { beside, duration, median, table, times } from "./measure.js";

export async function browser() {
  const chromium = await launch().catch(() => undefined);
  if (!chromium) return console.log("\nChromium is not installed, so the browser was not measured.");
  const [script] = buildSync({
    entryPoints: [beside("../examples/browser/race-job.js")],
    bundle: true,
    globalName: "job",
    write: false,
  }).outputFiles;
  const page = await chromium.newPage();
  await page.addScriptTag({ content: script.text });
  const rounds = [];
  while (rounds.length < 7) rounds.push(await page.evaluate("job.race()"));
  assert.ok(rounds.every(({ gap, backend }) => gap < 1e-12 && backend === "wasm"));
  const ratios = rounds.map(({ times: [theirs, ours] }) => theirs / ours);
  const [theirs, ours] = [0, 1].map((side) =>
    duration(median(rounds.map((round) => round.times[side])) / 1000),
  );
  const print = table(
    `In Chromium ${parseInt(chromium.version())}`,
    "Work",
    "akme",
    "Baseline",
    "Ratio (range)",
    "Target",
  );
  const ratio = median(ratios);
  print(
    "`embed`, 1,000,000 points",
    ours,
    theirs,
    times({ ratio, range: [Math.min(...ratios), Math.max(...ratios)] }),
    ratio >= 100 ? "≥ 100×" : "≥ 100× **missed**",
  );
  await chromium.close();
}
