// A quick, seeded subset of calibration/. Its tolerances are four standard errors.
import { powerStudy } from "akme/simulate";
import { expect, test } from "vitest";
import { BEYOND_TABLES } from "../calibration/beyond.js";
import { PAPER_TABLES, standardGap } from "../calibration/paper.js";

function rate(tables, title, label, runs) {
  const cell = tables
    .find((table) => table.title.startsWith(title))
    .cells.find((each) => each.label === label);
  return { cell, rate: powerStudy(cell.trial(), { runs, alphas: [0.05] }).rates[0].rate };
}

test.each([
  ["Single", "linear 2 v 2, 100", 2000],
  ["Single", "sine 3 v 3, 400", 1000],
  ["Single", "linear 1 v 2, 400", 500],
  ["Poisson", "Hardcore-3", 1000],
  ["Poisson", "Cluster-2", 1000],
  ["Effective", "Cluster-2", 1000],
  ["Replicated, assorted", "Size, assorted", 400],
  ["Replicated, assorted", "Power, assorted", 200],
  ["Resampling", "linear 1 v 3, 100", 100],
])("%s, %s agrees with the paper", (title, label, runs) => {
  const found = rate(PAPER_TABLES, title, label, runs);
  expect(Math.abs(standardGap(found.rate, runs, found.cell.paper[1]))).toBeLessThan(4);
});

test.each([15, 30, 58])("at %i points against 978, pooling holds its level and Welch does not", (small) => {
  const size = (variance, runs) =>
    rate(BEYOND_TABLES, "Welch", `${small} v 978 points, ${variance}: size`, runs).rate;
  expect(size("pooled", 8000)).toBeLessThanOrEqual(0.06);
  expect(size("welch", 1000)).toBeGreaterThan(0.06);
});

test.each([
  ["Other", "anova, 3 × 400 points, welch: size", 800],
  ["Other", "anovaReplicated, 3 × 10, pooled: size", 400],
  ["Other", "goodnessOfFit, uniform, 100 points, pooled: size", 400],
  ["Other", "randomFourierMap, 3 dimensions: size", 600],
  ["Other", "facets, any direction: size", 600],
  ["Resampling", "smoothed-bootstrap, 400 points: size", 200],
  ["Resampling", "tiles, 400 points: size", 400],
  ["Difference", "flat, 10 replicates of 20 v 10 of 200: any cell", 100],
  ["Difference", "sine 3, 58 v 978: any cell", 200],
])("%s, %s holds its level", (title, label, runs) => {
  expect(rate(BEYOND_TABLES, title, label, runs).rate).toBeLessThan(
    0.05 + 4 * Math.sqrt((0.05 * 0.95) / runs),
  );
});
