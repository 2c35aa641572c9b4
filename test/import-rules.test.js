// The project's ESLint settings, on its own files with one more import.
import { readFileSync } from "node:fs";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { inProject } from "./cli/run.js";

const eslint = new ESLint({ cwd: inProject("") });

async function problems(rule, file, line) {
  const filePath = inProject(file);
  const [{ messages }] = await eslint.lintText(`${line}\n${readFileSync(filePath, "utf8")}`, { filePath });
  return messages.filter(({ ruleId }) => ruleId === rule).map(({ message }) => message.replaceAll("\\", "/"));
}

// errors.ts imports only a type of message.ts.
test.each([
  'import type { Warning } from "./errors.js";',
  'export type { Warning } from "./errors.js";',
  'export type Lazy = import("./errors.js").Warning;',
  'export const lazy = () => import("./errors.js");',
])("a cycle is refused: %s", async (line) => {
  expect(await problems("imports/no-cycle", "src/message.ts", line)).toEqual([
    "Import cycle: src/message.ts → src/errors.ts → src/message.ts",
  ]);
});

test("a cycle through several files is refused, and a second path to a file is not", async () => {
  const line = 'import type { Table } from "./analysis/load/table.js";';
  expect(await problems("imports/no-cycle", "src/message.ts", line)).toHaveLength(1);
  expect(await problems("imports/no-cycle", "src/cli.ts", line)).toEqual([]);
});

test.each([
  ["load/clip.ts", "../design/contrast.js", 1],
  ["design/units.ts", "../test/draws.js", 1],
  ["test/draws.ts", "../describe/verdict.js", 1],
  ["describe/csv.ts", "../../cli/flags.js", 1],
  ["words.ts", "./load/filtered.js", 1],
  ["describe/csv.ts", "../load/table.js", 0],
  ["load/clip.ts", "../words.js", 0],
])("imports between stages go one way: %s from %s", async (file, from, count) => {
  const line = `import type { Any } from "${from}";`;
  expect(await problems("imports/one-way", `src/analysis/${file}`, line)).toHaveLength(count);
});
