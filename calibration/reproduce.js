// Prints the simulation tables as Markdown. Each cell has its own seed, so the number of cores changes nothing.
import { availableParallelism } from "node:os";
import { parseArgs } from "node:util";
import { Worker, isMainThread, parentPort, workerData } from "node:worker_threads";
import { powerStudy } from "akme/simulate";
import { BEYOND_TABLES } from "./beyond.js";
import { PAPER_TABLES, standardGap } from "./paper.js";
import { RATE_TABLES, printRates } from "./rates.js";

const TABLES = [...PAPER_TABLES, ...BEYOND_TABLES];

async function runTable(table, runs) {
  const next = new Int32Array(new SharedArrayBuffer(4));
  const results = [];
  const work = () =>
    new Promise((resolve, reject) => {
      new Worker(new URL(import.meta.url), { workerData: { index: TABLES.indexOf(table), runs, next } })
        .on("message", ([i, rates]) => (results[i] = rates))
        .on("error", reject)
        .on("exit", resolve);
    });
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}

function printTable({ title, cells, runsFactor }, results, runs) {
  const triple = (rates) => rates.map((rate) => rate.toFixed(3)).join(" ");
  const headings = cells[0].paper ? ["akme", "Paper", "Gap"] : ["akme", "95% interval at 0.05"];
  if (cells[0].rivals) headings.push("Zhang & Zhuang", "Fuentes-Santos et al.");
  console.log(
    `### ${title}${runsFactor ? ` (${runs} runs)` : ""}\n\n| Setting | ${headings.join(" | ")} |\n|${"---|".repeat(headings.length + 1)}`,
  );
  const allGaps = [];
  cells.forEach(({ label, paper, rivals = [] }, i) => {
    const rates = results[i].map(({ rate }) => rate);
    const gaps = paper?.map((rate, k) => standardGap(rates[k], runs, rate)) ?? [];
    const widest = gaps.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
    const beside = paper
      ? [triple(paper), Math.abs(widest) > 3 ? `**${widest.toFixed(1)}**` : widest.toFixed(1)]
      : [`${results[i][1].low.toFixed(3)}–${results[i][1].high.toFixed(3)}`];
    console.log(`| ${[label, triple(rates), ...beside, ...rivals.map(triple)].join(" | ")} |`);
    allGaps.push(...gaps);
  });
  const beyond = (limit) => allGaps.filter((gap) => Math.abs(gap) > limit).length;
  console.log(
    allGaps.length
      ? `\nOf ${allGaps.length} rates, ${beyond(2)} are over 2 standard errors from the paper's, and ${beyond(3)} over 3.\n`
      : "",
  );
}

if (isMainThread) {
  const SETS = ["designs", "adaptive", "verdicts", "dependent", "paper", "beyond"];
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      ...Object.fromEntries(SETS.map((set) => [set, { type: "boolean" }])),
      "skip-resampled": { type: "boolean" },
      only: { type: "string", default: "" },
      runs: { type: "string" },
      seed: { type: "string", default: "0" },
    },
  });
  const [folder] = positionals;
  const chosen = SETS.filter((set) => values[set] || !SETS.some((other) => values[other]));
  for (const set of chosen.filter((each) => RATE_TABLES[each])) {
    console.log(
      `Rates at α = 0.05 unless said, on ${folder ? "the real files" : "look-alikes of the real files"}.\n`,
    );
    for (const [index, { title, runs = 1000 }] of RATE_TABLES[set](folder).entries())
      if (title.includes(values.only))
        await printRates(set, folder, index, Number(values.runs ?? runs), Number(values.seed));
  }
  for (const set of chosen.filter((each) => !RATE_TABLES[each])) {
    const runs = Number(values.runs ?? 2000);
    console.log(`Rejection rates at α = 0.01, 0.05 and 0.1, from ${runs} runs a cell.\n`);
    for (const table of set === "beyond" ? BEYOND_TABLES : PAPER_TABLES) {
      if ((table.resampled && values["skip-resampled"]) || !table.title.includes(values.only)) continue;
      const tableRuns = runs * (table.runsFactor ?? 1);
      printTable(table, await runTable(table, tableRuns), tableRuns);
    }
  }
  console.log(`Took ${process.uptime().toFixed(0)} s.`);
} else {
  const { index, runs, next } = workerData;
  const { cells } = TABLES[index];
  for (let i; (i = Atomics.add(next, 0, 1)) < cells.length;) {
    parentPort.postMessage([i, powerStudy(cells[i].trial(), { runs, seed: 1000 * index + i }).rates]);
  }
}
