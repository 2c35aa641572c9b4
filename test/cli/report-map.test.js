import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SPOTS, WINDOW, differenceFigure, readPicture, withSpot } from "../plot/picture.js";
import { workspace } from "./run.js";

const spotOf = { owls: SPOTS[0], wrens: SPOTS[1] };
const rows = Object.entries(spotOf).flatMap(([bird, spot], seed) =>
  withSpot(spot, 1200, seed).map((point, i) => [...point, bird, i % 7, "wood"]),
);
const { folder, succeed } = workspace({ "birds.csv": ["x,y,bird,visit,site", ...rows].join("\n") });

test.each([
  ["--groups owls,wrens", "owls", "wrens"],
  ["--groups wrens,owls", "wrens", "owls"],
  ["--groups owls,wrens --replicate visit", "owls", "wrens"],
  ["--reference wrens --each site", "wrens", "owls"],
])("with %s the report's map is red where %s are denser and blue where %s are", (flags, first, second) => {
  succeed(`compare birds.csv --by bird --window ${WINDOW} ${flags} --report birds.html`);
  const html = readFileSync(join(folder, "birds.html"), "utf8");
  const { hueAt, hueBeside } = readPicture(differenceFigure(html));
  expect([hueAt(spotOf[first]), hueAt(spotOf[second])]).toEqual(["red", "blue"]);
  expect([hueBeside(first, second), hueBeside(second, first)]).toEqual(["red", "blue"]);
});
