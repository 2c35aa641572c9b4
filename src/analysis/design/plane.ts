// One projection and one feature map for all comparisons of an analysis.
import { randomFourierMap } from "../../embedding/feature-map.js";
import type { FeatureMap } from "../../embedding/feature-map.js";
import { defaultSigmas } from "../../embedding/spec.js";
import type { MapSpec } from "../../embedding/spec.js";
import { AkmeError, plural } from "../../errors.js";
import type { Warning } from "../../errors.js";
import type { MapChoice } from "../../inference/options.js";
import { boundsOf, findPlaceholders } from "../../io/geo/placeholders.js";
import type { Placeholders } from "../../io/geo/placeholders.js";
import { isProjectionCrs, localProjection, projectInto, projectionFromCrs } from "../../io/geo/projection.js";
import type { Projection } from "../../io/geo/projection.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import type { PlanarPoints } from "../../points/reader.js";
import { boxDiameter } from "../../points/window.js";
import type { Dataset } from "../load/index.js";
import { misuse } from "../options.js";
import type { SpaceOptions } from "../options.js";
import { projectionFor, projectionNote, toArea, windowFor } from "./area.js";
import type { Schedule, Side } from "./contrasts.js";

export interface Space {
  readonly options: MapChoice;
  readonly projection?: Projection;
  readonly warnings: Warning[];
  /** One of the schedule's patterns, as planar points. */
  points(pattern: Int32Array): PlanarPoints & { z?: Float64Array };
}

/** The projection that a saved map remembers. Points that join it must be of the same kind. */
export function savedProjection({ crs }: MapSpec, geographic: boolean | undefined): Projection | undefined {
  if (geographic === undefined || geographic === isProjectionCrs(crs))
    return isProjectionCrs(crs) ? projectionFromCrs(crs) : undefined;
  const [points, embedding] = geographic
    ? ["longitude and latitude", "planar"]
    : ["planar", "longitude and latitude"];
  throw new AkmeError(
    "ambiguous-input",
    say`The points are ${points}, but those of the saved embedding were ${embedding}. If that is wrong, say so (${option("coordinates")}).`,
  );
}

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

/** The map for three coordinates. */
function solidMap(
  planar: PlanarPoints,
  z: Float64Array,
  options: SpaceOptions,
  projection: Projection | undefined,
): FeatureMap {
  const { directions, roots, backend } = options;
  if (roots !== undefined) throw misuse(say`The map for ${option("z")} has no ${option("roots")}.`);
  const [left, bottom, right, top] = boundsOf(planar);
  const [low, , high] = boundsOf({ x: z, y: z });
  const sigmas =
    options.sigmas ?? defaultSigmas(boxDiameter([left, bottom, low, right, top, high]) || Math.SQRT2);
  return randomFourierMap({ dimensions: 3, sigmas, directions, backend, crs: projection?.crs });
}

function pickInto(target: Float64Array, column: Float64Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) target[i] = column[rows[i]];
}

/**
 * Rewrites a column with its values for one pattern after another. No row is in two patterns. The first pattern's rows
 * rise, so it can close up where it is; `spare` holds the others meanwhile.
 */
function gather(column: Float64Array, starts: Map<Int32Array, number>, spare: Float64Array): Float64Array {
  const [first = new Int32Array()] = starts.keys();
  for (const [rows, start] of starts)
    if (rows !== first) pickInto(spare.subarray(start - first.length), column, rows);
  pickInto(column, column, first);
  column.set(spare, first.length);
  return column.subarray(0, first.length + spare.length);
}

/** Of some positions among the gathered points, the one that comes first in the dataset, with its row there. */
function earliest(
  positions: readonly number[],
  starts: Map<Int32Array, number>,
): { position: number; row: number } {
  let first = { position: 0, row: Infinity };
  let next = 0;
  for (const [rows, start] of starts) {
    for (; next < positions.length && positions[next] < start + rows.length; next++) {
      const row = rows[positions[next] - start];
      if (row < first.row) first = { position: positions[next], row };
    }
  }
  return first;
}

/** Whether over half of a side's points are among some positions of the gathered points. */
function isMostlyAmong(
  positions: ReadonlySet<number>,
  { patterns }: Side,
  starts: Map<Int32Array, number>,
): boolean {
  const size = patterns.reduce((sum, { length }) => sum + length, 0);
  if (size >= 2 * positions.size) return false;
  const among = patterns.flatMap((rows) =>
    [...rows.keys()].filter((i) => positions.has((starts.get(rows) ?? 0) + i)),
  );
  return 2 * among.length > size;
}

export function chooseSpace(
  dataset: Dataset,
  schedule: Schedule,
  options: SpaceOptions,
  notes: Message[],
): Space {
  const sides = [...new Set(schedule.contrasts.flatMap((contrast) => contrast.sides))];
  // Contrasts may share a pattern. Each is gathered once, and starts here.
  const starts = new Map<Int32Array, number>();
  let total = 0;
  for (const pattern of dataset.embeddings ? [] : sides.flatMap((side) => side.patterns)) {
    if (starts.has(pattern)) continue;
    starts.set(pattern, total);
    total += pattern.length;
  }
  // The points are most of the memory, so they are gathered and projected in the dataset's own columns.
  const spare = new Float64Array(total - ([...starts.keys()][0]?.length ?? 0));
  const given = { x: gather(dataset.x, starts, spare), y: gather(dataset.y, starts, spare) };
  const area = toArea(options.window);
  const fixed = dataset.embeddings?.[0].map ?? sides.find(({ saved }) => saved)?.saved?.map;

  let projection: Projection | undefined;
  if (fixed) projection = savedProjection(fixed, total > 0 ? dataset.geographic : undefined);
  else if (dataset.geographic) projection = area ? projectionFor(area) : localProjection([given]);
  if (projection) notes.push(projectionNote(projection));

  const warnings = [...dataset.warnings];
  const doubtful = findPlaceholders({ ...given, geographic: dataset.geographic });
  if (doubtful) {
    const { position, row } = earliest(doubtful.rows, starts);
    const first = `${given.x[position]},${given.y[position]} on ${dataset.place(row)}`;
    const far = new Set(doubtful.rows);
    const apart = sides.find((side) => isMostlyAmong(far, side, starts));
    warnings.push(apart ? apartWarning(apart.label, first) : placeholderWarning(doubtful, first));
  }
  const planar = projection ? projectInto(projection.centre, given, given) : given;

  const { directions, roots, backend } = options;
  const window = area && windowFor(area, projection);
  const sigmas =
    options.sigmas ??
    (window || fixed ? undefined : defaultSigmas(boxDiameter(boundsOf(planar)) || Math.SQRT2));
  const z = dataset.z && gather(dataset.z.slice(), starts, spare);
  if (z && projection)
    notes.push(say`${option("z")} was taken to be in kilometres, like the projected coordinates.`);
  return {
    options: z
      ? { map: solidMap(planar, z, options, projection) }
      : { window, sigmas, directions, roots, backend, crs: projection?.crs },
    projection,
    warnings,
    points(pattern) {
      const start = starts.get(pattern) ?? 0;
      const own = (column: Float64Array) => column.subarray(start, start + pattern.length);
      return { x: own(planar.x), y: own(planar.y), ...(z && { z: own(z) }) };
    },
  };
}
