// Compiles the kernel, inlines it, then writes the bundles and type declarations to dist/.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { error } = await asc.main(["--config", "asconfig.json"], { stderr: process.stderr });
if (error) throw error;
// Hex keeps the bytes aligned, so it gzips a fifth smaller than base64.
const hex = readFileSync("build/kernel.wasm").toString("hex");
writeFileSync(
  "src/kernel/wasm-binary.ts",
  `// Generated from assembly/ by scripts/build.js.\nexport const wasmHex: string = "${hex}";\n`,
);

rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: {
    index: "src/index.ts",
    cli: "src/cli/main.ts",
    io: "src/io/index.ts",
    plot: "src/plot/index.ts",
    simulate: "src/simulate/index.ts",
    "pool/node": "src/pool/node.ts",
    "pool/web": "src/pool/web.ts",
    "pool/node-worker": "src/pool/node-worker.ts",
    "pool/web-worker": "src/pool/web-worker.ts",
  },
  outdir: "dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  target: "es2022",
  logLevel: "warning",
});

const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
