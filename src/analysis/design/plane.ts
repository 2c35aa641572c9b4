// The points of all contrasts, in one plane.
import type { MapSpec } from "../../embedding/spec.js";
import type { Warning } from "../../errors.js";
import { localProjection, projectInto } from "../../io/geo/projection.js";
import type { Projection } from "../../io/geo/projection.js";
import { option, say } from "../../message.js";
import type { PlanarPoints } from "../../points/reader.js";
import type { Table } from "../load/table.js";
import type { Noted } from "../notes.js";
import type { SpaceOptions } from "../options.js";
import { projectionFor, projectionNote, savedProjection, toArea } from "./area.js";
import type { Area } from "./area.js";
import type { Contrast } from "./contrast.js";
import { layoutOf, rearrange } from "./layout.js";
import { placeholderWarnings } from "./placeholders.js";
import type { Method } from "./study-design.js";

type PlanePoints = PlanarPoints & { z?: Float64Array };

export interface Plane extends Noted {
  /** All that are compared. */
  readonly points: PlanePoints;
  readonly projection?: Projection;
  readonly area?: Area;
  /** That of any embedding among the groups. Points that join it must use it too. */
  readonly savedMap?: MapSpec;
  readonly warnings: readonly Warning[];
  /** The points of one pattern, by its `rows` in a contrast. They are views, and no copy. */
  pointsOf(rows: Int32Array): PlanePoints;
}

/** It uses up `taken`, the table's coordinates: they are rearranged and projected where they are. */
export function layOnPlane(
  table: Table,
  taken: PlanarPoints,
  contrasts: readonly Contrast[],
  method: Method,
  options: SpaceOptions,
): Plane {
  const { geographic, embeddings } = table;
  const groups = [...new Set(contrasts.flatMap((contrast) => contrast.groups))];
  const layout = layoutOf(embeddings ? [] : groups);
  const [x, y, z] = rearrange([taken.x, taken.y, ...(table.z ? [table.z.slice()] : [])], layout);
  const area = toArea(options.window);
  const savedMap = embeddings?.[0].map ?? groups.find(({ saved }) => saved)?.saved?.map;

  let projection: Projection | undefined;
  if (savedMap) projection = savedProjection(savedMap, x.length > 0 ? geographic : undefined);
  else if (geographic) projection = area ? projectionFor(area) : localProjection([{ x, y }]);
  // The warnings quote coordinates as they were written.
  const warnings = placeholderWarnings(table, { x, y }, layout, groups, method);
  if (projection) projectInto(projection.centre, { x, y }, { x, y });

  const notes = projection ? [projectionNote(projection)] : [];
  if (z && projection)
    notes.push(say`${option("z")} was taken to be in kilometres, like the projected coordinates.`);
  return {
    points: { x, y, z },
    projection,
    area,
    savedMap,
    warnings,
    notes,
    pointsOf(rows) {
      const start = layout.get(rows) ?? 0;
      const own = (column: Float64Array) => column.subarray(start, start + rows.length);
      return { x: own(x), y: own(y), ...(z && { z: own(z) }) };
    },
  };
}
