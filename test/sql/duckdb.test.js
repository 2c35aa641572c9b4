import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll } from "vitest";
import { workspace } from "../cli/run.js";
import { duckdb } from "./engines.js";
import { exportSuite } from "./exports.js";
import { engineSuite } from "./suite.js";

const engine = await duckdb();
afterAll(engine.close);

engineSuite("duckdb", engine);

const { folder } = workspace({});
const copy = (settings) => async (sql) => {
  const path = join(folder, "result");
  await engine.query(`COPY (${sql}) TO '${path}' (FORMAT csv, ${settings})`);
  return readFileSync(path);
};
exportSuite("duckdb", engine, {
  CSV: copy("HEADER true"),
  "CSV with carriage returns and no header": copy("HEADER false, NEW_LINE '\\r\\n'"),
  TSV: copy("DELIMITER '\t'"),
});
