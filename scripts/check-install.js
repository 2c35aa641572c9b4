// Installs the package from a git URL, which builds it, and uses it. test/platforms covers the tarball.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT, createConsumer } from "./consumer.js";

const PROGRAM = `
import { AkmeError, compare, featureMap, type TestResult } from "akme";
import { groupPoints, readPoints } from "akme/io";
import { plotPatterns } from "akme/plot";
import { createPool } from "akme/pool";
import { poissonProcess } from "akme/simulate";

const [a, b] = [1, 2].map(poissonProcess({ count: 300 }));
const result: TestResult = compare(a, b, { variance: "pooled" });
const batch = await createPool().compareBatch([a, b], { variance: "pooled" });
const table = await readPoints("x,y,k\\n1,2,p\\n3,4,q", { columns: ["k"] });
const refused = await readPoints("").catch((error: unknown) => error instanceof AkmeError);
// @ts-expect-error The types must catch a misspelt option.
void (() => compare(a, b, { varience: "pooled" }));
console.log(featureMap({ sigmas: [1] }).backend, batch.pValue[0] === result.pValue, plotPatterns(groupPoints(table, table.columns.k)).startsWith("<svg"), refused);
`;

const { folder, run, write, remove } = createConsumer("git");
try {
  write({
    "main.ts": PROGRAM,
    "main.cjs": 'console.log(typeof require("akme").compare, typeof require("akme/io").readPoints);',
  });
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  run(process.execPath, [tsc, "--strict", "--target", "es2022", "--module", "nodenext", "main.ts"]);
  assert.equal(run(process.execPath, ["main.js"]), "wasm true true true\n");
  assert.equal(run(process.execPath, ["main.cjs"]), "function function\n");
  const study = [
    "compare",
    join(ROOT, "data/chorley.csv"),
    "--by",
    "cancer",
    "--window",
    join(ROOT, "data/chorley-window.json"),
  ];
  assert.match(run(join(folder, "node_modules/.bin/akme"), study), /0\.9654329/);
  assert.ok(!existsSync(join(folder, "node_modules/akme/data")), "the GPL data must stay out of the package");
  console.log("Installed from git: ok");
} finally {
  remove();
}
