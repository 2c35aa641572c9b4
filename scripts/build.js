// Compiles the kernel and inlines it, then writes one module and its types to dist/ for each module of src/,
// and what require() and workerd load instead to dist/cjs/ and dist/workerd/.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { writeCommonJs } from "./commonjs.js";
import { updateManifest, writeWorkerdEntries } from "./entries.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { error } = await asc.main(["--config", "asconfig.json"], { stderr: process.stderr });
if (error) throw error;
const base64 = readFileSync("build/kernel.wasm").toString("base64");
writeFileSync(
  "src/kernel/wasm-binary.ts",
  `// Generated from assembly/ by scripts/build.js.\nexport const wasmBase64: string = "${base64}";\n`,
);

rmSync("dist", { recursive: true, force: true });
const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
execFileSync(process.execPath, [tsc], { stdio: "inherit" });
chmodSync("dist/cli.js", 0o755);

copyFileSync("build/kernel.wasm", "dist/kernel/kernel.wasm");
await writeCommonJs();
writeWorkerdEntries();
updateManifest();
