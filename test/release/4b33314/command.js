// The commands analyze and sql, and the flags that the others gained. Of what they print for people, only the presence is
// observed.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { deserializeEmbedding } from "akme";
import { analyze } from "akme/analysis";
import { resolve, table } from "../inputs.js";
import { holding } from "../observation.js";
import { AWKWARD, KNOWN, TABLES, WRAPPED } from "./files.js";
import { CASES, CONTROLS, csv, stored } from "./inputs.js";
import * as meaning from "./meaning.js";
import { withTrips } from "./sql.js";

const { analysisMeaning, anyVerdict, claims, csvMeaning, geoJsonMeaning, isPage, paperNumbers } = meaning;

const manifestPath = resolve("akme/package.json");
const program = join(dirname(manifestPath), JSON.parse(readFileSync(manifestPath, "utf8")).bin.akme);

const FILES = {
  ...Object.fromEntries(Object.entries(TABLES).map(([name, rows]) => [`${name}.csv`, csv(rows)])),
  "cases.csv": table("x,y", CASES),
  "controls.csv": table("x,y", CONTROLS),
  "awkward.txt": AWKWARD,
  "wrapped.json": WRAPPED,
  "weighted.akme": stored("release-4b33314/weighted.akme"),
  "result.csv": stored("release-4b33314/duckdb.csv"),
  ...Object.fromEntries([1, 2, 3, 4, 5].map((i) => [`taken${i}.txt`, "Someone's work.\n"])),
};

// Each observer is given what a run printed, and a function that reads the files it wrote.
const flags = (text) => ({ flags: holding(text.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm)) });
const analysis =
  (...known) =>
  (text) =>
    analysisMeaning(JSON.parse(text), ...known);
const verdict = (text) => anyVerdict(JSON.parse(text));
const embedding = (name) => (_, read) => ({ embedding: deserializeEmbedding(read(name)) });
const page = (name) => (_, read) => claims({ "the report is a page with figures": isPage(read(name)) });
const paper = (text) => ({ json: paperNumbers(JSON.parse(text)) });

/** Runs the statement that was printed, and compares the towns in its result. */
async function statement(sql) {
  const rows = await withTrips((query) => query(sql));
  const quoted = (value) => `"${String(value ?? "").replaceAll('"', '""')}"`;
  const exported = rows.map((row) => `${Object.values(row).map(quoted)}\n`).join("");
  const { geographic, groups, comparisons } = await analyze(exported, { test: "paper", by: "town" });
  const [{ counts, sigmas, map, logPValue }] = comparisons.map(({ result }) => result);
  // The statement promises 1e-9 in the means, which is less in a p-value.
  return { rows: rows.length, geographic, groups, counts, sigmas, map, logPValue: logPValue.toPrecision(5) };
}
const namesTrips = (sql) => claims({ "the statement names the table": /SELECT.*trips/s.test(sql) });

const SMALL = "--sigmas 0.25 --directions 2 --roots 2";
const READING =
  "--x lon --y 2 --coordinates planar --delimiter ! --quotes none --decimal , --encoding windows-1250 --missing=-9999";
const { study, none } = KNOWN;

/** Each command line, with its observer. One that must be refused has none. "~" is a space within an argument. */
const RUNS = {
  ...Object.fromEntries(
    ["analyze", "compare", "embed", "merge", "sql"].map((name) => [`${name} --help`, flags]),
  ),
  "analyze - --by kind --csv --window 0,0,1,1": csvMeaning,
  "analyze cases.csv controls.csv --report taken1.txt --force": page("taken1.txt"),
  "analyze degrees.csv --by kind --drop-zero --bbox=-90,-1,1,45 --geojson regions.json": (_, read) =>
    geoJsonMeaning(JSON.parse(read("regions.json")), KNOWN.degrees.spot),
  [`analyze awkward.txt ${READING} --by kind --json --backend js --alpha 0.01`]: analysis(study),
  "analyze wrapped.json --sheet main --by kind --json --resamples 99 --seed 2": analysis({
    ...study,
    draws: 99,
  }),
  "analyze animals.csv --by kind --json --unit animal --count events --weight mass": analysis(KNOWN.amounts),
  "analyze towns.csv --by kind --each town --json --fdr 0.1 --dependence-range 0.01": analysis(study, none),
  "analyze three.csv --by kind --groups case,twin,control --reference case --json": analysis(
    KNOWN.twin,
    study,
  ),
  "analyze dated.csv --by kind --json --unit seen:day --date-order mdy --where seen:year=2024":
    analysis(study),
  "analyze pairs.csv --by kind --json --replicate slide --paired --min-points 10 --max-replicates 12":
    analysis(KNOWN.slides),
  "analyze solid.csv --by kind --json --z depth": verdict,
  "analyze result.csv --json": verdict,
  "analyze study.csv --by colour": undefined,
  "analyze study.csv --by kind --geojson taken2.txt": undefined,

  [`compare animals.csv --by kind ${SMALL} --json --unit animal --count events --weight mass`]: paper,
  [`compare wrapped.json --sheet main --by kind ${SMALL} --json --dependence-range 0.02 --where x<0.9`]:
    paper,
  [`compare pairs.csv --by kind ${SMALL} --json --replicate slide --paired`]: paper,
  "compare solid.csv --by kind --json --z depth --sigmas 0.5 --directions 4": paper,
  [`compare dated.csv --by seen:hour ${SMALL} --json --date-order dmy --unit seen:week`]: paper,
  "compare cases.csv controls.csv --by file --report taken3.txt --force": page("taken3.txt"),
  "compare result.csv --by town --replicate shift --json": paper,

  [`embed animals.csv --window 0,0,1,1 ${SMALL} --count events --weight mass --where kind=case --out taken4.txt --force`]:
    embedding("taken4.txt"),
  "embed wrapped.json --sheet dated --where seen<2024-03-01 --date-order dmy --like weighted.akme --out early.akme":
    embedding("early.akme"),
  "merge weighted.akme weighted.akme --out taken5.txt --force": embedding("taken5.txt"),

  [`sql --dialect duckdb --table trips --schema city --by town,shift --count riders --window 0,0,1,1 ${SMALL}`]:
    statement,
  "sql --dialect duckdb --subquery SELECT~*~FROM~trips~WHERE~shift~>~0 --by town --exact --like weighted.akme":
    statement,
  "sql --dialect duckdb --table trips --x lon --y lat --coordinates lonlat --by town --window=-87.8,41.8,-87.6,42":
    statement,
  "sql --dialect postgres --table trips --sigmas 1": namesTrips,
  "sql --dialect clickhouse --table trips --sigmas 1": namesTrips,
};

async function observeRun(line, folder) {
  const args = line.split(" ").map((word) => word.replaceAll("~", " "));
  const { status, stdout, stderr } = await new Promise((done) => {
    const child = execFile(process.execPath, [program, ...args], { cwd: folder }, (_, stdout, stderr) =>
      done({ status: child.exitCode, stdout, stderr }),
    );
    child.stdin.end(args[1] === "-" ? FILES["study.csv"] : undefined);
  });
  if (status !== 0) return { status, printed: stdout.length > 0, explained: stderr.length > 0 };
  return {
    status,
    printed: stdout.length > 0,
    ...(await RUNS[line]?.(stdout, (name) => readFileSync(join(folder, name)))),
  };
}

export async function observeCommand() {
  const folder = mkdtempSync(join(tmpdir(), "akme-"));
  const observed = { ...RUNS };
  try {
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
    const waiting = Object.keys(RUNS).values();
    const work = async () => {
      for (const line of waiting) observed[line] = await observeRun(line, folder);
    };
    await Promise.all([work(), work()]);
  } finally {
    rmSync(folder, { recursive: true });
  }
  return observed;
}
