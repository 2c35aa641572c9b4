// A user's program, written against release 4b33314. It uses what that release added to 4461ed3, and prints what it
// observes as JSON. release.test.js compares that with what the release gave.
//
// Do not adapt it to a later release: if it has to change, so do users' programs. It imports only akme, Node and DuckDB.
import { holding, plain } from "../observation.js";
import { observeAdaptive, observeIndependence, observePlot } from "./adaptive.js";
import { observeAnalysis } from "./analysis.js";
import { observeErrors, observeWarnings } from "./codes.js";
import { observeCommand } from "./command.js";
import { observeIo } from "./io.js";
import { observePaper } from "./paper.js";
import { observeSql } from "./sql.js";

const exported = {};
for (const entry of [
  "akme",
  "akme/analysis",
  "akme/io",
  "akme/plot",
  "akme/pool",
  "akme/simulate",
  "akme/sql",
])
  exported[entry] = holding(Object.keys(await import(entry)));

const observed = {
  exports: exported,
  paper: await observePaper(),
  adaptive: observeAdaptive(),
  independence: observeIndependence(),
  analysis: await observeAnalysis(),
  sql: await observeSql(),
  plot: await observePlot(),
  io: await observeIo(),
  warnings: await observeWarnings(),
  errors: await observeErrors(),
  command: await observeCommand(),
};
process.stdout.write(JSON.stringify(plain(observed)));
