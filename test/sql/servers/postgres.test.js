import { afterAll } from "vitest";
import { postgres } from "../engines.js";
import { exportSuite } from "../exports.js";
import { engineSuite } from "../suite.js";

const engine = await postgres();
afterAll(engine.close);

engineSuite("postgres", engine);

exportSuite("postgres", engine, {
  "psql --csv": (sql) => engine.console(sql, "--csv"),
  "COPY as text": (sql) => engine.console(`COPY (${sql}) TO STDOUT`),
  "psql unaligned, with tabs": (sql) => engine.console(sql, "-A", "-F", "\t"),
});
