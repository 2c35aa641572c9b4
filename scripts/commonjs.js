// Converts dist/ to CommonJS in dist/cjs/, module for module, for loaders that cannot require ESM.
import { cpSync, existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** The command and workerd's loader are never required. */
const ESM_ONLY = /^(cli\b|kernel.workerd\.)/;

function isEsmPackage(specifier) {
  const name = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  const manifest = join("node_modules", name, "package.json");
  return existsSync(manifest) && JSON.parse(readFileSync(manifest, "utf8")).type === "module";
}

/** An ESM package is copied into the module that imports it. Every other import becomes a require(). */
const inlineEsmPackages = {
  name: "inline-esm-packages",
  setup({ onResolve }) {
    const dist = join(process.cwd(), "dist");
    onResolve({ filter: /./ }, ({ path, importer }) => {
      if (importer.startsWith(dist) && (path.startsWith(".") || !isEsmPackage(path)))
        return { external: true };
    });
  },
};

function licences(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => path.match(/.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is copied into dist/cjs/, but has no licence file to go with it.`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8")}`;
  });
}

export async function writeCommonJs() {
  const files = readdirSync("dist", { recursive: true }).filter((file) => !ESM_ONLY.test(file));
  const { metafile } = await build({
    absWorkingDir: process.cwd(),
    entryPoints: files.filter((file) => file.endsWith(".js")).map((file) => join("dist", file)),
    outdir: "dist/cjs",
    format: "cjs",
    platform: "node",
    bundle: true,
    plugins: [inlineEsmPackages],
    inject: ["scripts/commonjs-globals.js"],
    // Jest refuses import() by default.
    supported: { "dynamic-import": false },
    metafile: true,
  });
  for (const file of files) if (file.endsWith(".d.ts")) cpSync(join("dist", file), join("dist/cjs", file));
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
  writeFileSync("dist/cjs/LICENSES.txt", licences(Object.keys(metafile.inputs)).join("\n\n"));
}
