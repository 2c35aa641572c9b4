import { afterAll } from "vitest";
import { postgres } from "../engines.js";
import { engineSuite } from "../suite.js";

const engine = await postgres();
afterAll(engine.close);

engineSuite("postgres", engine);
