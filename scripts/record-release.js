// Records what a program in test/release/ observes of a release, given a built checkout of it:
//   node scripts/record-release.js CHECKOUT test/release/COMMIT/program.js test/fixtures/release-COMMIT.json
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const [checkout, program, output] = process.argv.slice(2);
if (!output) {
  console.error("Usage: node scripts/record-release.js CHECKOUT PROGRAM OUTPUT");
  process.exit(2);
}

/** Runs the program in a project of its own, where "akme" is the checkout. */
function observe() {
  const project = mkdtempSync(join(tmpdir(), "akme-"));
  try {
    for (const folder of ["test/release", "test/fixtures"])
      cpSync(join(root, folder), join(project, folder), { recursive: true });
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    mkdirSync(join(project, "node_modules"));
    symlinkSync(resolve(checkout), join(project, "node_modules", "akme"), "junction");
    symlinkSync(join(root, "node_modules", "@duckdb"), join(project, "node_modules", "@duckdb"), "junction");
    const copy = relative(root, program);
    return JSON.parse(execFileSync(process.execPath, [copy], { cwd: project, maxBuffer: 2 ** 26 }));
  } finally {
    rmSync(project, { recursive: true });
  }
}

/** A line for each observation, so that a diff shows which one changed. */
function layOut(value, depth) {
  if (depth === 0 || Array.isArray(value)) return JSON.stringify(value);
  const lines = Object.entries(value).map(
    ([name, item]) => `${JSON.stringify(name)}:${layOut(item, depth - 1)}`,
  );
  return `{\n${lines.join(",\n")}\n}`;
}

const section = (path, pattern) => pattern.exec(readFileSync(join(checkout, path), "utf8"))[0];
const errorCodes = section("src/errors.ts", /type ErrorCode =[^;]*/).match(/(?<=")[a-z-]+(?=")/g);
const warningCodes = section("docs/api.md", /^## Warnings$.*?^## /ms)
  .match(/^\| `[^|]*/gm)
  .flatMap((cell) => cell.match(/[a-z-]+/g));
writeFileSync(output, `${layOut({ errorCodes, warningCodes, observed: observe() }, 3)}\n`);
