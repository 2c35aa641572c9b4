// Warnings of points that may stand for an unknown place.
import { plural } from "../../errors.js";
import type { Warning } from "../../errors.js";
import { findPlaceholders } from "../../io/geo/placeholders.js";
import type { Placeholders } from "../../io/geo/placeholders.js";
import { option, say } from "../../message.js";
import { areScattered } from "../../points/outliers.js";
import { pickRows } from "../../points/pick.js";
import type { PlanarPoints } from "../../points/reader.js";
import type { Table } from "../load/table.js";
import type { GroupRows } from "./contrast.js";
import type { Layout } from "./layout.js";
import type { Method } from "./study-design.js";

/** `first` says where the first doubtful point is. */
export function placeholderWarning({ rows, zeros, bbox }: Placeholders, first: string): Warning {
  const [clip, dropZero] = [option("bbox", bbox), option("dropZero", true)];
  const [where, remedy] =
    zeros === rows.length
      ? ["at 0,0", dropZero]
      : ["far from all others", zeros > 0 ? say`${clip} ${dropZero}` : clip];
  return {
    code: "far-outliers",
    ...say`${plural(rows.length, "point")} ${where} may stand for an unknown place, and can distort the test (first: ${first}). To exclude such points, add ${remedy}`,
  };
}

/** Excluding such points would leave little of their group. */
function apartWarning(label: string, first: string): Warning {
  return {
    code: "far-outliers",
    message: `Most or all of ${label} lies far from all other points (first: ${first}). Check that its coordinates are in the same system and units.`,
  };
}

/** Of some positions among the points of a layout, the one that comes first in the table, with its row there. */
function earliest(positions: readonly number[], layout: Layout): { position: number; row: number } {
  let first = { position: 0, row: Infinity };
  let next = 0;
  for (const [rows, start] of layout) {
    for (; next < positions.length && positions[next] < start + rows.length; next++) {
      const row = rows[positions[next] - start];
      if (row < first.row) first = { position: positions[next], row };
    }
  }
  return first;
}

/** Whether over half of a group's points are among some positions of the points of a layout. */
function isMostlyAmong(
  positions: ReadonlySet<number>,
  { rows: patterns }: GroupRows,
  layout: Layout,
): boolean {
  const size = patterns.reduce((sum, { length }) => sum + length, 0);
  if (size >= 2 * positions.size) return false;
  const among = patterns.flatMap((rows) =>
    [...rows.keys()].filter((i) => positions.has((layout.get(rows) ?? 0) + i)),
  );
  return 2 * among.length > size;
}

/** `points` are in the order of `layout`, and in the table's coordinates. */
export function placeholderWarnings(
  { geographic, place }: Table,
  points: PlanarPoints,
  layout: Layout,
  groups: readonly GroupRows[],
  { test }: Method,
): Warning[] {
  const doubtful = findPlaceholders({ ...points, geographic });
  if (!doubtful) return [];
  function firstOf(positions: readonly number[]): string {
    const { position, row } = earliest(positions, layout);
    return `${points.x[position]},${points.y[position]} on ${place(row)}`;
  }
  const far = new Set(doubtful.rows);
  const apart = groups.find((group) => isMostlyAmong(far, group, layout));
  if (apart) return [apartWarning(apart.label, firstOf(doubtful.rows))];
  // The adaptive test takes far points where they are, so of those that are data only any at 0,0 are in doubt.
  const areData = test === "adaptive" && areScattered([pickRows(points, doubtful.rows)]);
  const rows = doubtful.rows.filter((i) => !areData || (points.x[i] === 0 && points.y[i] === 0));
  return rows.length > 0 ? [placeholderWarning({ ...doubtful, rows }, firstOf(rows))] : [];
}
