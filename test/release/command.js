// The command. Of what it prints for people, only the presence is observed.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { deserializeEmbedding } from "akme";
import {
  A,
  B,
  C,
  PENTAGON,
  awkwardTable,
  geoJson,
  inDegrees,
  resolve,
  scatter,
  table,
  times,
} from "./inputs.js";
import { exactly, holding } from "./observation.js";

const manifestPath = resolve("akme/package.json");
const manifest = JSON.parse(readFileSync(manifestPath, "utf8"));
const program = join(dirname(manifestPath), manifest.bin.akme);

/** Two kinds of event on six days in each of three towns. The dates can be read day first or month first. */
const events = ["Ayr", "Bath", "Cork"].flatMap((town, t) =>
  ["theft", "fire"].flatMap((kind, k) =>
    times(6, (day) =>
      scatter(12 + 4 * day, 100 + 20 * t + 10 * k + day, 0.4 * t * k).map((point) => [
        ...point,
        town,
        kind,
        `0${1 + day}/0${1 + (day % 2)}/${2023 + (day % 2)}`,
      ]),
    ).flat(),
  ),
);

const FILES = {
  "a.csv": table("x,y", A),
  "b.csv": table("x,y", B),
  "c.csv.gz": gzipSync(table("x,y", C)),
  "north.csv": table("lon,lat", [...inDegrees(A), [0, 0]]),
  "south.geojson": geoJson(inDegrees(B)),
  "events.csv": table("x,y,town,kind,date", events),
  "awkward.txt": awkwardTable(80),
  "pentagon.json": JSON.stringify(PENTAGON),
  "bad.csv": "x,y\n1,2\n3,4\n5,six\n7,8\n",
};

const SMALL = "--sigmas 0.25 --directions 2 --roots 2";
const AWKWARD =
  "awkward.txt --x lon --y 2 --coordinates planar --delimiter ! --quotes none --decimal , --encoding windows-1250 --missing=-9999";
const REPLICATED = "--replicate date:day --date-order dmy --min-points 15 --max-replicates 4";

/** Each stage may use the files of those before it. A command that names `-` is given a.csv on standard input. */
const STAGES = [
  [
    "--version",
    "-V",
    "--help",
    "-h",
    "help compare",
    "compare -h",
    ...["compare", "embed", "merge"].map((name) => `${name} --help`),
    "compare a.csv b.csv",
    "compare a.csv b.csv --csv",
    "compare a.csv b.csv --csv --alpha 0.2",
    `compare - b.csv ${SMALL} --json --bayes-factor --report report.html`,
    `compare a.csv b.csv ${SMALL} --json --variance pooled --combine cauchy --effective-size 60,50 --backend js --window pentagon.json`,
    `compare a.csv b.csv c.csv.gz ${SMALL} --json --variance welch --combine bonferroni --backend wasm`,
    "compare a.csv b.csv c.csv.gz --csv --combine harmonic-worst-case --backend auto --window 0,0,2,2",
    "compare a.csv b.csv c.csv.gz --csv --reference a.csv --bayes-factor --combine harmonic --fdr 0.5",
    `compare a.csv c.csv.gz ${SMALL} --json --resample permutation`,
    "compare a.csv c.csv.gz --csv --resample bootstrap --resamples 99 --seed 3",
    "compare a.csv c.csv.gz --csv --resample smoothed-bootstrap --resamples 99 --jitter 0.2",
    "compare a.csv c.csv.gz --csv --resample tiles --resamples 99 --tiles 6",
    "compare north.csv south.geojson --csv",
    "compare north.csv south.geojson --json --drop-zero --sigmas 4 --directions 2 --roots 2",
    "compare north.csv south.geojson --csv --bbox=-87.75,41.8,-87.6,42",
    `compare ${AWKWARD} --by kind ${SMALL} --json`,
    `compare events.csv --by kind --groups theft,fire --each town ${REPLICATED} ${SMALL} --json --fdr 0.2`,
    `compare events.csv --by kind --each town ${REPLICATED} --csv`,
    `compare events.csv --by town ${REPLICATED} --csv`,
    "compare events.csv --by date:weekday --date-order mdy --csv",
    "compare events.csv --by date:month --date-order dmy --csv",
    "compare events.csv --by date:year --date-order dmy --csv",
    `embed a.csv --window 0,0,1,1 ${SMALL} --backend js --out a.akme`,
    `embed ${AWKWARD} --bbox 1,1,1.8,2 ${SMALL} --out awkward.akme`,
    "embed north.csv --drop-zero --directions 2 --roots 1 --out north.akme",
    `embed - --window 0,0,1,1 ${SMALL} --out -`,
    "compare a.csv bad.csv",
    "compare a.csv absent.csv",
    "compare events.csv --by colour",
    "compare a.csv",
    "compare a.csv b.csv --no-such-flag",
    "compare a.csv b.csv --sigmas=-1",
    "embed a.csv",
    "embed bad.csv --out bad.akme",
    "merge a.csv b.csv --out bad.akme",
  ],
  [
    "embed b.csv --like a.akme --out b.akme",
    "embed south.geojson --like north.akme --out south.akme",
    "compare a.akme b.csv --json",
    "merge a.akme north.akme --out bad.akme",
  ],
  [
    "compare north.akme south.akme --csv",
    "merge a.akme b.akme --out all.akme",
    "merge a.akme b.akme --out -",
  ],
];

/** No label here needs quoting. */
function csvRows(text, resampled) {
  const [names, ...rows] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const cell = (name, value) => {
    if (name === "warnings") return holding(value.split("|").filter(Boolean));
    if (value === "" || Number.isNaN(Number(value))) return value;
    return resampled && name === "pValue" ? exactly(Number(value)) : Number(value);
  };
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, cell(name, row[i])])));
}

async function observeRun(line, folder) {
  const args = line.split(" ");
  const { status, stdout, stderr } = await new Promise((done) => {
    const child = execFile(
      process.execPath,
      [program, ...args],
      { cwd: folder, encoding: "buffer" },
      (_, stdout, stderr) => done({ status: child.exitCode, stdout, stderr }),
    );
    child.stdin.end(args[1] === "-" ? FILES["a.csv"] : undefined);
  });
  if (status !== 0) return { status, printed: stdout.length > 0, explained: stderr.length > 0 };

  const text = stdout.toString();
  const has = (...flags) => flags.some((flag) => args.includes(flag));
  const written = (flag) => {
    const name = args[args.indexOf(flag) + 1];
    return name === "-" ? stdout : readFileSync(join(folder, name));
  };
  return {
    status,
    printed: stdout.length > 0,
    ...(has("--version", "-V") && { isVersion: text.trim() === manifest.version }),
    ...(has("--help", "-h") && { flags: holding(text.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm)) }),
    ...(has("--json") && { json: JSON.parse(text) }),
    ...(has("--csv") && { csv: csvRows(text, has("--resample")) }),
    ...(has("--out") && { embedding: deserializeEmbedding(written("--out")) }),
    ...(has("--report") && { isPageWithFigures: /^<!doctype html>.*<svg/is.test(written("--report")) }),
  };
}

export async function observeCommand() {
  const folder = mkdtempSync(join(tmpdir(), "akme-"));
  const observed = Object.fromEntries(STAGES.flat().map((line) => [line, undefined]));
  try {
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
    for (const stage of STAGES) {
      const waiting = stage.values();
      const work = async () => {
        for (const line of waiting) observed[line] = await observeRun(line, folder);
      };
      await Promise.all([work(), work()]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return observed;
}
