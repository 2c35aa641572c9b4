import { afterAll } from "vitest";
import { duckdb } from "./engines.js";
import { engineSuite } from "./suite.js";

const engine = await duckdb();
afterAll(engine.close);

engineSuite("duckdb", engine);
