// Compiles the kernel, inlines it, then writes the bundles and type declarations to dist/.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { minify } from "terser";

const ENTRIES = {
  index: "src/index.ts",
  cli: "src/cli/main.ts",
  io: "src/io/index.ts",
  plot: "src/plot/index.ts",
  simulate: "src/simulate/index.ts",
  "pool/node": "src/pool/node.ts",
  "pool/web": "src/pool/web.ts",
  "pool/node-worker": "src/pool/node-worker.ts",
  "pool/web-worker": "src/pool/web-worker.ts",
};

// Properties that no caller and no dependency ever sees. Minifiers must keep property names, so these are shortened
// here, for the main entry's size budget. Never give a public field one of these names.
const INTERNAL =
  `addSums amplitudes anchor area axes band below blank block box cards constant contains core diameter embedder
  embeddings example featureAmplitudes featureSlopes halfPerimeter hands inputs items kernel lineCount local margin mass
  moments nearData nodes noise peak pieces plan pooled prior ratios reach region rowSummer runF runT samples searched
  separated settings shuffle sparsity sineOffset slot slots smooth squares statistic steepestSlope stride tails tested uniform
  vertices weights witness word writeOne`.split(/\s+/);

// Minified code is parsed sooner, which is a good part of the time to a first result. Inlining is off: it would turn
// helpers into closures made on every call.
const MINIFY = {
  module: true,
  compress: {
    passes: 2,
    inline: false,
    reduce_funcs: false,
    hoist_funs: true,
    evaluate: false,
    pure_getters: true,
  },
  format: { ascii_only: true, preserve_annotations: true },
};

/** The text form that src/kernel/wasm.ts reads. */
function encode(bytes) {
  const character = (byte) => {
    const value = (byte + 8) % 256;
    return (value < 90 ? "" : value < 180 ? "}" : "~") + String.fromCharCode(35 + (value % 90));
  };
  return Array.from(bytes, character).join("");
}

/** With every entry importing the main one, the core is a single chunk. Each further file would slow the import. */
const oneCore = {
  name: "one-core",
  setup({ onLoad }) {
    const roots = [...Object.values(ENTRIES).slice(1), "src/cli/report.ts"].map((path) => resolve(path));
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (roots.includes(path))
        return { contents: `${readFileSync(path, "utf8")}import "../index.js";`, loader: "ts" };
    });
  },
};

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const { error } = await asc.main(["--config", "asconfig.json"], { stderr: process.stderr });
if (error) throw error;
const text = JSON.stringify(encode(readFileSync("build/kernel.wasm")));
writeFileSync(
  "src/kernel/wasm-binary.ts",
  `// Generated from assembly/ by scripts/build.js.\nexport const wasmText: string = ${text};\n`,
);

const { outputFiles } = await build({
  entryPoints: ENTRIES,
  outdir: "dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  packages: "external",
  format: "esm",
  platform: "neutral",
  target: "es2022",
  mangleProps: new RegExp(`^(${INTERNAL.join("|")})$`),
  mangleQuoted: true,
  plugins: [oneCore],
  logOverride: { "ignored-bare-import": "silent" },
  sourcemap: "external",
  write: false,
});
rmSync("dist", { recursive: true, force: true });
const outputs = new Map(outputFiles.map((file) => [file.path, file.text]));
for (const [path, source] of outputs) {
  if (path.endsWith(".map")) continue;
  // Chunks have no side effects, and users' bundlers would warn of imports that name nothing.
  const trimmed = source.replace(/^import "(?:[./]+chunks|\.)\/\w+\.js";$/gm, "");
  const sourceMap = {
    content: outputs.get(`${path}.map`),
    url: `${basename(path)}.map`,
    includeSources: true,
  };
  const { code, map } = await minify(trimmed, { ...MINIFY, sourceMap });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
  writeFileSync(`${path}.map`, map);
}

const tsc = fileURLToPath(import.meta.resolve("typescript/bin/tsc"));
execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
