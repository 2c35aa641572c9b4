import { compareAdaptive, differenceMap } from "akme";
import { analyze, toHtml } from "akme/analysis";
import { plotDifference, plotPatterns, plotRatio } from "akme/plot";
import { XMLValidator } from "fast-xml-parser";
import { expect, test } from "vitest";
import { expectError, many, pairs, points } from "../helpers.js";
import { SPOTS, WINDOW, covers, elementsOf, hueOf, readPicture, ringsOf, withSpot } from "./picture.js";

const spotted = SPOTS.map((spot, seed) => withSpot(spot, 1200, seed));
const even = (count, seed) => pairs(points(count, seed, (u, v) => [1000 + 100 * u, 5000 + 100 * v]));
const study = (a, b) => compareAdaptive(a, b, { surface: true });
const labels = ["owls", "wrens"];
const QUIET = [1080, 5085];
const paths = (svg, name) =>
  Array.from(svg.matchAll(new RegExp(`class="${name}" d="([^"]*)"`, "g")), ([, d]) => ringsOf(d));
const colouredAreas = (svg) =>
  elementsOf(svg).shapes.filter(({ tag, fill }) => tag === "path" && hueOf(fill) !== "pale");

test.each([560, 280])("at width %i each spot has its side's colour, and the rest is muted", (width) => {
  const { hueAt, hueBeside } = readPicture(plotRatio(study(...spotted), { width, labels }));
  expect([...SPOTS, QUIET].map(hueAt)).toEqual(["red", "blue", "pale"]);
  expect([hueBeside("owls", "wrens"), hueBeside("wrens", "owls")]).toEqual(["red", "blue"]);
});

test("a colour on the map, looked up in the key, gives the true ratio", () => {
  // The west half has 75% of a and 25% of b.
  const lopsided = (share, seed) =>
    points(40000, seed, (u, v, i) => [1000 + 50 * u + (i % 4 < 4 * share ? 0 : 50), 5000 + 100 * v]);
  const svg = plotRatio(study(lopsided(0.75, 1), lopsided(0.25, 2)));
  const { shapes, texts } = elementsOf(svg);
  const tick = (name) => texts.findLast(({ text }) => text === name).at[0];
  const ratioAt = (point) => {
    const fill = readPicture(svg).fillAt(point);
    const [[[left], [right]]] = shapes.find((shape) => shape.tag === "rect" && shape.fill === fill).rings;
    return 2 ** (((left + right) / 2 - tick("1")) / (tick("2") - tick("1")));
  };
  expect(Math.abs(Math.log(ratioAt([1025, 5050]) / 3))).toBeLessThan(0.3);
  expect(Math.abs(Math.log(ratioAt([1075, 5050]) * 3))).toBeLessThan(0.3);
});

test("like patterns give maps with no strong colour", () => {
  const [a, b] = [even(60, 1), even(900, 2)];
  for (const svg of [plotRatio(study(a, b)), plotDifference(differenceMap(a, b))]) {
    expect(colouredAreas(svg)).toEqual([]);
    expect(svg).toContain("nowhere significant");
  }
});

test("a difference map is muted outside its significant areas", () => {
  const { hueAt } = readPicture(plotDifference(differenceMap(...spotted, { window: WINDOW, sigma: 4 })));
  expect([...SPOTS, QUIET].map(hueAt)).toEqual(["red", "blue", "pale"]);
});

test("where there are no points the map is blank", () => {
  const ashore = ([x, y]) => x < 1050 || y < 5050;
  const { fillAt } = readPicture(plotRatio(study(...spotted.map((pattern) => pattern.filter(ashore)))));
  expect(fillAt(QUIET)).toBe("#fff");
  expect(fillAt([1020, 5015])).not.toBe("#fff");
});

test("each number stands at its own region's outline, whose ticks point inwards", () => {
  const result = study(...spotted);
  const svg = plotRatio(result);
  const numbers = Array.from(svg.matchAll(/class="number" x="([\d.]+)" y="([\d.]+)"[^>]*>(\d)/g), (match) =>
    match.slice(1).map(Number),
  );
  const [outlines, ticks] = [paths(svg, "region"), paths(svg, "inward")];
  expect(result.regions.length).toBeGreaterThanOrEqual(2);
  expect(numbers.map(([, , number]) => number)).toEqual(many(result.regions.length, (i) => i + 1));
  result.regions.forEach(({ centre }, i) => {
    const [x, y] = readPicture(svg).pixelOf(centre);
    // The figure's body starts 36 pixels down.
    expect(covers({ rings: outlines[i] }, [x, y - 36])).toBe(true);
    const gaps = outlines.map(([ring]) =>
      Math.min(...ring.map(([u, v]) => Math.hypot(u - numbers[i][0], v - numbers[i][1]))),
    );
    expect(gaps.indexOf(Math.min(...gaps))).toBe(i);
    expect(ticks[i].length).toBeGreaterThan(3);
    expect(ticks[i].every(([, end]) => covers({ rings: outlines[i] }, end))).toBe(true);
  });
});

test.each(["adaptive", "paper"])(
  "with the %s test, a far placeholder is counted and shrinks no map",
  async (name) => {
    const given = [[...spotted[0], [-99999, -99999]], spotted[1]];
    const { figures } = (await analyze(given, { test: name, figures: true })).comparisons[0];
    const map = figures.ratio ?? figures.difference;
    expect(SPOTS.map(readPicture(map).hueAt)).toEqual(["red", "blue"]);
    for (const svg of [map, figures.patterns]) {
      const [west, east] = [1000, 1100].map((x) => readPicture(svg).pixelOf([x, 5000])[0]);
      expect(east - west).toBeGreaterThan(350);
      expect(svg).toContain("1 point off the map");
    }
  },
);

test("a batch's report gives each finding its regions and map, and users' text stays text", async () => {
  const kinds = ["<b>owls</b>", "wrens", "tits"];
  const records = [...spotted, even(1200, 5)].flatMap((pattern, g) =>
    pattern.map(([x, y]) => ({ x, y, kind: kinds[g] })),
  );
  const analysis = await analyze(records, { by: "kind", reference: "tits", figures: true });
  const html = toHtml(analysis);
  expect(html).not.toContain("<b>");
  expect(html.slice(0, 1024)).toMatch(/^<!doctype html>[^]*Content-Security-Policy/);
  for (const [g, name] of ["owls", "wrens"].entries()) {
    const section = html
      .split("<h2>")
      .find((part) => part.split("</h2>")[0].includes(name) && !part.includes("<h1"));
    const [first] = analysis.regions.filter(({ groups }) => groups[1] === kinds[g]);
    expect(section).toMatch(new RegExp(`<tr><td>1</td><td>[^<]*</td><td>[^<]*</td><td>${first.counts[0]} `));
    const svg = /<svg.*?<\/svg>/s.exec(section)[0];
    expect(XMLValidator.validate(svg)).toBe(true);
    expect([SPOTS[g], SPOTS[1 - g]].map(readPicture(svg).hueAt)).toEqual([
      "blue",
      expect.not.stringMatching("blue"),
    ]);
  }
});

test.each([
  ["a line", (u) => [u, 3]],
  ["one place", () => [2, 3]],
  ["nanometres", (u, v) => [1e-9 * u, 3e-9 * v]],
])("%s draws without NaN", (_, place) => {
  const result = study(
    points(200, 1, (u, v) => place(u ** 3, v)),
    points(200, 2, place),
  );
  expect(plotRatio(result)).not.toMatch(/NaN|Infinity|undefined/);
});

test("bad calls are refused", () => {
  expectError(() => plotRatio(compareAdaptive(...spotted)), "invalid-argument", /surface: true/);
  expectError(() => plotPatterns(spotted, { projection: "EPSG:4326" }), "invalid-option", /projection/);
  expectError(() => plotPatterns(spotted, { coastlines: true }), "invalid-option", /loadCoastlines/);
});
