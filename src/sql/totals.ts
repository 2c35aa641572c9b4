// From terms to a row for each group, whose @sums are the numbers that format.ts lists.
import { double, grouped } from "./dialects.js";
import type { Columns, Dialect } from "./dialects.js";
import { BEYOND, CELL_FIELDS, END, GROUP_FIELDS } from "./format.js";
import { STATE, USED } from "./points.js";
import type { Terms } from "./terms.js";

const sumIf = (test: string, value: string) => `sum(CASE WHEN ${test} THEN ${value} ELSE 0 END)`;
const minIf = (test: string, value: string) =>
  `min(CASE WHEN ${test} THEN ${value} ELSE ${double(BEYOND)} END)`;
const maxIf = (test: string, value: string) =>
  `max(CASE WHEN ${test} THEN ${value} ELSE ${double(-BEYOND)} END)`;
const inState = (state: keyof typeof STATE) => `@state = ${STATE[state]}`;

export function groupTotals(dialect: Dialect, { rows, parts, reach }: Terms, labels: string[]): string {
  const placed = `@state <= ${STATE.far}`;
  const sums: Columns = {
    events: sumIf(USED, "@n"),
    outside: sumIf(inState("outside"), "@n"),
    far: sumIf(inState("far"), "@n"),
    skipped: sumIf(inState("skipped"), "@n"),
    badcounts: sumIf(inState("badCount"), "@n"),
    badcount: maxIf(inState("badCount"), "@high"),
    badplaces: sumIf(inState("badCoordinate"), "@n"),
    badplace: maxIf(inState("badCoordinate"), "@high"),
    least: minIf(placed, "@low"),
    most: maxIf(placed, "@high"),
    angle: "max(@phase)",
    reach: `max(${reach})`,
  };
  parts.forEach(({ sum, squares, doubt }, i) => {
    sums[`sum${i}`] = sumIf(USED, sum);
    sums[`squares${i}`] = sumIf(USED, squares);
    sums[`doubt${i}`] = sumIf(USED, doubt);
  });
  const cells = grouped(rows, [...labels, "@cell", "@axis"], sums);

  const offset = (i: number) => `@sum${i} / greatest(@events, 1)`;
  const ofCell: Record<(typeof CELL_FIELDS)[number], string> = {
    cell: "@cell",
    reach: "@reach",
    cosMean: `cos(@angle) + ${offset(0)}`,
    cosSquares: `@squares0 - ${offset(0)} * @sum0`,
    cosDoubt: "@doubt0",
    sinMean: `sin(@angle) + ${offset(1)}`,
    sinSquares: `@squares1 - ${offset(1)} * @sum1`,
    sinDoubt: "@doubt1",
  };
  // Every cell has seen all of the group's rows.
  const ofGroup: Record<(typeof GROUP_FIELDS)[number], string> = {
    count: "max(@events)",
    outside: "max(@outside)",
    far: "max(@far)",
    skipped: "max(@skipped)",
    badCounts: "max(@badcounts)",
    badCount: maxIf("@axis = 0", "@badcount"),
    badCoordinates: "max(@badplaces)",
    badCoordinate: maxIf("@axis = 0", "@badplace"),
    left: minIf("@axis = 0", "@least"),
    bottom: minIf("@axis = 1", "@least"),
    right: maxIf("@axis = 0", "@most"),
    top: maxIf("@axis = 1", "@most"),
  };
  const allCells = dialect.allWords(dialect.words(CELL_FIELDS.map((field) => ofCell[field])));
  return grouped(cells, labels, {
    sums: dialect.words([...GROUP_FIELDS.map((field) => ofGroup[field]), allCells, `'${END}'`]),
  });
}
