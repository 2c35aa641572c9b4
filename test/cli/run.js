import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import { pairs } from "../helpers.js";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const csv = (header, points, label) =>
  [header, ...pairs(points).map((point, i) => [...point, ...(label ? [label(i)] : [])].join())].join("\n");

/** A scratch folder holding `files`, and the command run in it. Arguments are split at spaces unless given as a list. */
export function workspace(files) {
  const folder = mkdtempSync(join(tmpdir(), "akme-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  function akme(args, input = "") {
    const list = Array.isArray(args) ? args : args.split(" ");
    return spawnSync(process.execPath, [inProject("dist/cli.js"), ...list], {
      cwd: folder,
      input,
      encoding: "utf8",
    });
  }
  function succeed(args, input) {
    const run = akme(args, input);
    expect(run.status, run.stderr).toBe(0);
    return run;
  }
  return {
    folder,
    akme,
    succeed,
    json: (args, input) => JSON.parse(succeed(`${args} --json`, input).stdout),
  };
}
