// What `analyze` concludes: its verdicts where points depend on each other, in batches, and the intervals of its regions.
// Rows are as in dependent.js.
import { compareAdaptive } from "akme";
import { analyze } from "akme/analysis";
import { indices } from "../dist/stats/random.js";
import { nullRows } from "./dependent.js";
import { generator, times } from "./designs/parts.js";
import { dataset } from "./real-data.js";

/** Columns with their rows in random order. */
function shuffledColumns(columns, random) {
  const order = random.shuffle(indices(columns.x.length));
  return Object.fromEntries(
    Object.entries(columns).map(([name, values]) => [name, Array.from(order, (row) => values[row])]),
  );
}

const verdictOf = async (source, options) => (await analyze(source, { by: "group", ...options })).verdict;

async function falseVerdicts({ x, y, dates }, { groups }, random, test) {
  const { date, ...undated } = shuffledColumns({ x, y, group: groups, date: dates }, random);
  const [dated, plain] = [
    await verdictOf({ ...undated, date }, { test }),
    await verdictOf(undated, { test }),
  ];
  return [plain !== "no-evidence", dated === "differ", plain === "differ"];
}

/** Sixty days in a row, dealt at random, with 30 points planted across the days of the first group. */
function plantedRow(folder) {
  const [label, sd] = folder ? ["Chicago burglary", 0.3] : ["Thefts with events", 0.008];
  return {
    label,
    async trial() {
      const set = await dataset(label, folder);
      const days = [...new Set(set.dates)].sort();
      return async (random) => {
        const start = random.below(days.length - 59);
        const sides = new Map(days.slice(start, start + 60).map((day) => [day, random.below(2)]));
        const rows = set.dates.flatMap((date, i) =>
          sides.has(date) ? { x: set.x[i], y: set.y[i], date, group: sides.get(date) } : [],
        );
        const [centre, first] = [
          rows[random.below(rows.length)],
          [...sides.keys()].filter((day) => sides.get(day) === 0),
        ];
        for (let k = 0; k < 30; k++) {
          const [x, y] = [centre.x, centre.y].map((value) => value + sd * random.normal());
          rows.push({ x, y, date: first[random.below(first.length)], group: 0 });
        }
        const verdict = await verdictOf(rows);
        return [verdict !== "no-evidence", verdict === "no-evidence" ? undefined : verdict === "doubtful"];
      };
    },
  };
}

/** Each animal keeps to a range of its own, and nothing differs between the groups. */
export function collaredAnimals(r, count) {
  const [range, fixes] = [r.between(0.03, 0.3), r.whole(10, 100)];
  return times(count, (collar) => {
    const home = r.flat();
    return times(r.whole(fixes / 2, 2 * fixes), () => r.near(home, range)).map(([x, y]) => ({
      x,
      y,
      group: collar % 2,
      collar,
    }));
  }).flat();
}

/** Four groups, of which only "hot" has a hot spot. */
export function oneHotGroup(r) {
  const [centre, sd, share] = [r.flat(), r.between(0.03, 0.1), r.between(0.1, 0.4)];
  return ["hot", "b", "c", "d"].flatMap((group) =>
    times(r.whole(200, 1500), () =>
      group === "hot" && r.uniform() < share ? r.near(centre, sd) : r.flat(),
    ).map(([x, y]) => ({ x, y, group })),
  );
}

const bump = (distance, sd) => Math.exp(-((distance / sd) ** 2) / 2);

/** The first side's density, up to a factor. The second's is flat. */
const SHAPES = {
  "Weak spot": (x, y) => 1 + 2.5 * bump(Math.hypot(x - 0.63, y - 0.37), 0.05),
  "Strong spot": (x, y) => 1 + 8 * bump(Math.hypot(x - 0.63, y - 0.37), 0.05),
  "Half plane": (x, y) => (x + 0.3 * y < 0.6 ? 1.5 : 1),
  Coast: (x) => 1 + 1.5 * bump(x, 0.05),
  Ring: (x, y) => 1 + 1.5 * bump(Math.hypot(x - 0.5, y - 0.5) - 0.3, 0.02),
  Road: (x, y) => 1 + 2.5 * bump(0.92 * x + 0.38 * y - 0.6, 0.015),
};
const STEPS = 400;

/** Whether the first region's interval holds the true ratio there. With `units`, each of 30 days a side has a slope of its own. */
function coverageTrial(density, units) {
  const cells = times(STEPS * STEPS, (i) => [
    ((i % STEPS) + 0.5) / STEPS,
    (Math.floor(i / STEPS) + 0.5) / STEPS,
  ]);
  const values = cells.map(([x, y]) => density(x, y));
  const [total, most] = [values.reduce((sum, value) => sum + value), values.reduce((a, b) => Math.max(a, b))];
  return (r) => {
    const sides = [density, () => most].map((own) => {
      const slopes = times(30, () => (units ? r.uniform() - 0.5 : 0));
      return times(1020, (i) => {
        for (;;) {
          const [x, y] = r.flat();
          if (1.5 * most * r.uniform() < own(x, y) * (1 + slopes[i % 30] * (2 * y - 1))) return [x, y];
        }
      });
    });
    const labels = units ? sides.map((side, g) => side.map((_, i) => 2 * (i % 30) + g)) : undefined;
    const [region] = compareAdaptive(...sides, { units: labels }).regions;
    if (!region) return undefined;
    const [[x0, y0], [low, high]] = [region.centre, region.ratioInterval];
    let [mass, area] = [0, 0];
    cells.forEach(([x, y], i) => {
      if ((x - x0) ** 2 + (y - y0) ** 2 <= region.radius ** 2) [mass, area] = [mass + values[i], area + 1];
    });
    const truth = mass / total / (area / cells.length);
    return low <= truth && truth <= high;
  };
}

export const verdictTables = (folder) => [
  ...["adaptive", "paper"].map((test) => ({
    title: `False verdicts, ${test === "paper" ? "the paper's" : "the adaptive"} test`,
    runs: 500,
    columns: ["Significant as points", "Differ, with dates", "Differ, without"],
    mean: true,
    rows: nullRows(folder, (set, dealt, random) => falseVerdicts(set, dealt, random, test)),
  })),
  {
    title: "A spot planted across days",
    runs: 500,
    columns: ["Found", "Of those, doubted"],
    rows: [plantedRow(folder)],
  },
  {
    title: "An unnamed column of animals",
    runs: 500,
    columns: ["Significant as points", "Differ"],
    rows: [12, 24, 60].map((count) => ({
      label: `${count} animals`,
      trial: () => async (random) => {
        const verdict = await verdictOf(collaredAnimals(generator(random.word()), count));
        return [verdict !== "no-evidence", verdict === "differ"];
      },
    })),
  },
  {
    title: "One hot group of four",
    runs: 500,
    columns: ["The hot group", "Each other group"],
    rows: [
      {
        label: "Findings",
        trial: () => async (random) => {
          const { comparisons } = await analyze(oneHotGroup(generator(random.word())), { by: "group" });
          const found = comparisons.filter(({ rejected }) => rejected).map(({ groups }) => groups[0]);
          return [found.includes("hot"), found.filter((group) => group !== "hot").length / 3];
        },
      },
    ],
  },
  {
    title: "Coverage of the first region's interval",
    runs: 750,
    columns: ["Points", "With units"],
    rows: Object.entries(SHAPES).map(([label, density]) => ({
      label,
      trial() {
        const trials = [false, true].map((units) => coverageTrial(density, units));
        return (random) => trials.map((trial) => trial(generator(random.word())));
      },
    })),
  },
];
