// What the command tells a person must be what the numbers say.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { stepUp, tellingRates } from "../batch/step-up.js";
import { fixture, many, pairs, points } from "../helpers.js";
import { csv, workspace } from "./run.js";

const SITES = many(8, (i) => `site${i}`);
const graded = SITES.flatMap((site, i) =>
  [1, 1 + 0.13 * i].flatMap((power, group) =>
    pairs(points(200, 2 * i + group, (u, v) => [u ** power, v])).map((point) => [
      ...point,
      site,
      "ab"[group],
    ]),
  ),
);

// The patterns and the test of scripts/make-extreme-fixtures.py.
const TWO_FEATURES = "--by group --sigmas 1 --directions 1 --roots 1 --variance pooled --combine bonferroni";
const EXTREMES = fixture("extremes");
const shifted = ({ n }) =>
  [0, 1].flatMap((shift) => many(n, (i) => [shift + i / n, i % 2, `n${n}`, "ab"[shift]]));
const table = (rows) => ["x,y,site,group", ...rows].join("\n");

/** Points on 20 km by 20 km at 60° north, gathered into stripes that are crossed by heading `east` and `north`. */
function stripes(east, north) {
  const length = Math.hypot(east, north);
  const across = ([x, y]) => (20 * (x * east + y * north)) / length;
  const all = pairs(points(3000, 1));
  const label = (i) => (Math.cos((2 * Math.PI * across(all[i])) / 10) > 0 ? "on" : "off");
  const degrees = points(3000, 1, (u, v) => [10 + (20 * u) / 55.6, 60 + (20 * v) / 111.2]);
  return csv("lon,lat,group", degrees, label);
}

const { folder, succeed, json } = workspace({ "graded.csv": table(graded) });
const page = (name) => readFileSync(join(folder, name), "utf8");
const firstLine = (text) => text.split("\n")[0];
const heading = (html) => /<h1[^>]*>(.*?)<\/h1>/s.exec(html)[1];

describe("a batch's findings", () => {
  const batch = "compare graded.csv --by group --each site";
  let pValues, strict, lax;
  beforeAll(() => {
    pValues = json(batch).map(({ pValue }) => pValue);
    const rates = tellingRates(pValues);
    [strict, lax] = [rates[0], rates.at(-1)];
    expect(new Set([strict, 0.05, lax].map((rate) => stepUp(pValues, rate).join())).size).toBe(3);
  });

  test("follow the step-up rule at --fdr, or else at --alpha, or else at 0.05", () => {
    for (const [flags, rate] of [
      ["", 0.05],
      [` --fdr ${lax}`, lax],
      [` --alpha ${strict}`, strict],
      [` --fdr ${strict} --alpha ${lax}`, strict],
    ]) {
      expect(
        json(batch + flags).map(({ rejected }) => rejected),
        flags,
      ).toEqual(stepUp(pValues, rate));
    }
  });

  test("are the same in the CSV", () => {
    const [names, ...rows] = succeed(`${batch} --fdr ${lax} --csv`)
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(","));
    expect(rows.map((row) => row[names.indexOf("rejected")])).toEqual(stepUp(pValues, lax).map(String));
  });

  test.each(["--fdr", "--alpha"])("are counted and starred in the text and the report, at %s", (flag) => {
    const rate = flag === "--fdr" ? strict : lax;
    const expected = SITES.filter((_, i) => stepUp(pValues, rate)[i]);
    const { stdout } = succeed(`${batch} ${flag} ${rate} --report batch.html`);
    const html = page("batch.html");
    for (const [headline, rows] of [
      [firstLine(stdout), stdout.split("\n")],
      [heading(html), html.match(/<tr.*?<\/tr>/gs)],
    ]) {
      expect(headline).toContain(`${expected.length} of ${SITES.length}`);
      expect(headline).toContain(String(rate));
      expect(SITES.filter((site) => rows.some((row) => row.includes(site) && row.includes("*")))).toEqual(
        expected,
      );
    }
  });
});

describe("a single verdict", () => {
  const [extreme] = EXTREMES;

  test.each([
    ["just above", 1.01, true],
    ["just below", 0.99, false],
  ])("turns on --alpha %s the p-value", (_, factor, differ) => {
    const alpha = factor * 10 ** extreme.log10P;
    const { stdout } = succeed(
      `compare - ${TWO_FEATURES} --alpha ${alpha} --report single.html`,
      table(shifted(extreme)),
    );
    for (const headline of [firstLine(stdout), heading(page("single.html"))]) {
      expect(headline).toMatch(/differ/);
      expect(/no evidence/i.test(headline), headline).toBe(!differ);
    }
  });
});

test.each([
  ["east–west", 1, 0],
  ["northeast–southwest", 1, 1],
  ["north–south", 0, 1],
  ["northwest–southeast", -1, 1],
])("a density that varies %s is said to", (words, east, north) => {
  const { stdout } = succeed("compare - --by group", stripes(east, north));
  expect([...new Set(stdout.match(/(north|south|east|west)+–(north|south|east|west)+/g))]).toEqual([words]);
});

describe("numbers of any size print as mpmath has them", () => {
  const flags = `${TWO_FEATURES} --bayes-factor`;

  /** Reads digits and exponent apart, since the number may not fit a double. Two digits are within 5%. */
  function expectShown(text, log10) {
    const shown = Array.from(
      text.matchAll(/(?<![\w.])(\d+(?:\.\d+)?)(?:e([+-]?\d+))?/g),
      ([, digits, exponent = 0]) => Math.log10(digits) + Number(exponent),
    );
    expect(
      shown.some((each) => Math.abs(each - log10) < 0.022),
      `10^${log10} in: ${text}`,
    ).toBe(true);
  }
  const lineWith = (text, pattern) => text.split("\n").find((line) => pattern.test(line));

  test("in a batch's table", () => {
    const { stdout } = succeed(`compare - ${flags} --each site`, table(EXTREMES.flatMap(shifted)));
    for (const { n, log10P, log10BayesFactor } of EXTREMES) {
      const row = lineWith(stdout, new RegExp(`^\\s*n${n}\\b`));
      expectShown(row, log10P);
      expectShown(row, log10BayesFactor);
    }
  });

  test.each(EXTREMES.filter((_, i) => i % 3 === 0))("in the verdict on $n points a side", (extreme) => {
    const { stdout } = succeed(`compare - ${flags}`, table(shifted(extreme)));
    expectShown(firstLine(stdout), extreme.log10P);
    expectShown(lineWith(stdout, /^\s*p-value/), extreme.log10P);
    expectShown(lineWith(stdout, /^\s*Bayes factor/), extreme.log10BayesFactor);
  });
});
