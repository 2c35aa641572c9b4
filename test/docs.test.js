// The manual's examples run, and its links lead somewhere. A line that ends in `// → value` must give that value.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { csv, inProject, workspace } from "./cli/run.js";
import { pairs, points } from "./helpers.js";

const city = (u, v) => [-87.85 + 0.3 * u, 41.8 + 0.2 * v];
const { folder, succeed } = workspace({
  "cases.csv": csv("lon,lat", points(100, 1, city)),
  "controls.geojson": JSON.stringify({ type: "MultiPoint", coordinates: pairs(points(100, 2, city)) }),
  "crimes.csv.gz": gzipSync(
    csv("Longitude,Latitude,Primary Type,Date", points(600, 3, city), (i) => `THEFT,01/${1 + (i % 28)}/2018`),
  ),
  "big.csv": csv("x,y", points(300, 4)),
  "more.csv": csv("x,y", points(300, 5)),
});
symlinkSync(inProject("data"), join(folder, "data"), "junction");

const PAGES = [
  "README.md",
  ...readdirSync(inProject("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(inProject(page), "utf8");
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, "gm"))].map(([, code]) => code);
const commands = (page) =>
  blocks(page, "sh")
    .join("")
    .replaceAll("\\\n", "")
    .match(/^akme .*/gm) ?? [];
const anchors = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES.filter((page) => blocks(page, "js").length > 0))("the code of %s runs", (page) => {
  const code = blocks(page, "js")
    .join("")
    .replace(/^(.*); \/\/ → (.*)$/gm, "assert.deepEqual($1, $2); checks++;");
  const program = `import assert from "node:assert/strict"; let checks = 0;\n${code}\nconsole.log(checks);`;
  const output = execFileSync(process.execPath, ["--input-type=module"], {
    cwd: inProject(""),
    input: program,
    encoding: "utf8",
  });
  expect(Number(output)).toBe(read(page).split("// →").length - 1);
});

describe.each(PAGES.filter((page) => commands(page).length > 0))("the commands of %s", (page) => {
  test.each(commands(page))("%s", (line) => {
    const args = line
      .match(/"[^"]*"|\S+/g)
      .slice(1)
      .map((word) => word.replaceAll('"', ""));
    expect(succeed(args).stdout).toMatch(/distributions differ|show a difference|Wrote the embedding/);
  });
});

test("links within the manual lead somewhere", () => {
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        return !existsSync(inProject(target)) || (anchor && !anchors(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
