// From a large file to a verdict, against the time that DuckDB takes to read and average the same file.
import assert from "node:assert/strict";
import { appendFileSync, createReadStream, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { scanPoints } from "akme/io";
import { checkClose, child, duration, figure, goal, median, table, times, uniform } from "./measure.js";

const ROWS = 5e6;
const PART = 1e5;
const ROUNDS = 3;
const LABELS = ["theft", "battery"];
const YEAR = { start: Date.UTC(2023, 0, 1), seconds: 365 * 86400 };

/**
 * Adds seeded rows. One label and the weekend lean a little to one side, so that there is a finding, whose independence
 * is then checked.
 */
function appendRows(path, from, to) {
  for (let first = from; first < to; first += PART) {
    const [place, draw] = [uniform(PART, first), uniform(PART, first + 1)];
    const lines = Array.from(place.x, (u, i) => {
      const label = draw.x[i] < 0.49 + 0.02 * u ? 0 : 1;
      const time = new Date(YEAR.start + 1000 * Math.floor(draw.y[i] * YEAR.seconds));
      const longitude = -87.9 + 0.4 * u;
      const latitude = 41.7 + 0.3 * place.y[i] ** (time.getUTCDay() % 6 === 0 ? 1.015 : 1);
      return `${longitude.toFixed(6)},${latitude.toFixed(6)},${LABELS[label]},${time.toISOString().slice(0, 19)}\n`;
    });
    appendFileSync(path, lines.join(""));
  }
}

/** Both sides must find the same mean place, and the same number of rows in each group. */
async function checkSameAnswer(path) {
  const sums = [0, 0];
  const { count } = await scanPoints(createReadStream(path), ({ x, y }) =>
    [x, y].forEach((axis, i) => (sums[i] += axis.reduce((sum, value) => sum + value))),
  );
  const [all] = child("duckdb-file", path, "'all'").groups;
  checkClose([sums[0] / count, sums[1] / count], [all.lon, all.lat], 1e-9, "means");
  for (const [by, key] of [
    ["label", "label"],
    ["time:weekday", "isodow(time)"],
  ]) {
    const expected = child("duckdb-file", path, key).groups.map((group) => group.count);
    assert.deepEqual(child("compare-file", path, by).counts, expected);
  }
}

export async function largeFiles() {
  const folder = mkdtempSync(join(tmpdir(), "akme-"));
  const path = join(folder, "rows.csv");
  try {
    writeFileSync(path, "lon,lat,label,time\n");
    appendRows(path, 0, ROWS);
    await checkSameAnswer(path);

    const targets = { label: 1.5, "time:weekday": 2 };
    const rounds = Array.from({ length: ROUNDS }, () => ({
      duckdb: child("duckdb-file", path, "label").seconds,
      ...Object.fromEntries(Object.keys(targets).map((by) => [by, child("compare-file", path, by).seconds])),
    }));
    const seconds = (side) => median(rounds.map((round) => round[side]));
    const print = table(
      "From a file to a verdict",
      "Work",
      "akme, whole process",
      "DuckDB's query, one thread",
      "Ratio (range)",
      "Target",
    );
    for (const [by, target] of Object.entries(targets)) {
      const ratios = rounds.map((round) => round[by] / round.duckdb);
      const ratio = median(ratios);
      print(
        `\`akme compare --by ${by}\`, ${figure(ROWS)} rows of lon, lat, label and time`,
        duration(seconds(by)),
        duration(seconds("duckdb")),
        times({ ratio, range: [Math.min(...ratios), Math.max(...ratios)] }),
        goal(`≤ ${target}×`, ratio <= target),
      );
    }

    appendRows(path, ROWS, 2 * ROWS);
    const printMemory = table("The same on twice the rows", "Work", "Measured", "Target");
    for (const by of Object.keys(targets)) {
      const run = child("compare-file", path, by);
      printMemory(
        `\`--by ${by}\`, ${figure(2 * ROWS)} rows`,
        `${figure(run.megabytes)} MB resident; ${duration(run.seconds)}, ${figure(run.seconds / seconds(by))}× the time of half`,
        goal("≤ 500 MB, linear", run.megabytes <= 500),
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
