// Compiles the kernel and inlines it, then writes one module and its types to dist/ for each module of src/,
// and what require() and workerd load instead to dist/cjs/ and dist/workerd/.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { writeCommonJs } from "./commonjs.js";
import { updateManifest, writeWorkerdEntries } from "./entries.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const MODULES = [
  { target: "kernel", entry: "index", source: "wasm" },
  { target: "extras", entry: "extras", source: "extras" },
];
for (const { target, entry, source } of MODULES) {
  const { error } = await asc.main(
    [`assembly/${entry}.ts`, "--config", "asconfig.json", "--target", target],
    { stderr: process.stderr },
  );
  if (error) throw error;
  const base64 = readFileSync(`build/${target}.wasm`).toString("base64");
  writeFileSync(
    `src/kernel/${source}-binary.ts`,
    `// Generated from assembly/ by scripts/build.js.\nexport const ${source}Base64: string = "${base64}";\n`,
  );
}

rmSync("dist", { recursive: true, force: true });
const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
execFileSync(process.execPath, [tsc], { stdio: "inherit" });
chmodSync("dist/cli.js", 0o755);

for (const { target } of MODULES) copyFileSync(`build/${target}.wasm`, `dist/kernel/${target}.wasm`);
await writeCommonJs();
writeWorkerdEntries();
updateManifest();
