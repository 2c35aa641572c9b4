import { afterAll } from "vitest";
import { clickhouse } from "../engines.js";
import { engineSuite } from "../suite.js";

const engine = clickhouse();
afterAll(engine.close);

engineSuite("clickhouse", engine);
