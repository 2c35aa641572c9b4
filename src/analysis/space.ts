// One projection and one feature map for all comparisons of an analysis.
import { randomFourierMap } from "../embedding/feature-map.js";
import type { FeatureMap } from "../embedding/feature-map.js";
import { defaultSigmas } from "../embedding/spec.js";
import type { MapSpec } from "../embedding/spec.js";
import { AkmeError, plural } from "../errors.js";
import type { Warning } from "../errors.js";
import type { MapChoice } from "../inference/options.js";
import { boundsOf, findPlaceholders } from "../io/placeholders.js";
import type { Placeholders } from "../io/placeholders.js";
import { isProjectionCrs, localProjection, projectionFromCrs } from "../io/projection.js";
import type { Projection } from "../io/projection.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { concatenate, pickRows, pickValues } from "../points/pick.js";
import type { PlanarPoints } from "../points/reader.js";
import { boxDiameter } from "../points/window.js";
import { projectionFor, projectionNote, toArea, windowFor } from "./area.js";
import type { Dataset } from "./dataset.js";
import { misuse } from "./options.js";
import type { SpaceOptions } from "./options.js";
import type { Schedule } from "./schedule.js";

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

export function chooseSpace(
  dataset: Dataset,
  schedule: Schedule,
  options: SpaceOptions,
  notes: Message[],
): Space {
  const sides = [...new Set(schedule.contrasts.flatMap((contrast) => contrast.sides))];
  const patterns = sides.flatMap((side) => side.patterns);
  const rows = concatenate(Int32Array, patterns);
  const given = pickRows(dataset, rows);
  const area = toArea(options.window);
  const fixed = sides.find(({ saved }) => saved)?.saved?.map;

  let projection: Projection | undefined;
  if (fixed) projection = savedProjection(fixed, rows.length > 0 ? dataset.geographic : undefined);
  else if (dataset.geographic) projection = area ? projectionFor(area) : localProjection([given]);
  if (projection) notes.push(projectionNote(projection));
  const planar = projection?.project(given) ?? given;

  const warnings = [...dataset.warnings];
  const doubtful = findPlaceholders({ ...given, geographic: dataset.geographic });
  if (doubtful) {
    const row = doubtful.rows.reduce((first, i) => Math.min(first, rows[i]), Infinity);
    warnings.push(
      placeholderWarning(doubtful, `${dataset.x[row]},${dataset.y[row]} on ${dataset.place(row)}`),
    );
  }

  const { directions, roots, backend } = options;
  const window = area && windowFor(area, projection);
  const sigmas =
    options.sigmas ??
    (window || fixed ? undefined : defaultSigmas(boxDiameter(boundsOf(planar)) || Math.SQRT2));
  const z = dataset.z && pickValues(dataset.z, rows);
  if (z && projection)
    notes.push(say`${option("z")} was taken to be in kilometres, like the projected coordinates.`);
  const starts = new Map<Int32Array, number>();
  patterns.reduce((start, pattern) => (starts.set(pattern, start), start + pattern.length), 0);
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
