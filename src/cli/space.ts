// One projection and one feature map for all comparisons of a run.
import { defaultSigmas } from "../embedding/spec.js";
import type { MapSpec } from "../embedding/spec.js";
import type { Warning } from "../errors.js";
import type { MapChoice } from "../inference/options.js";
import { pickRows } from "../io/labels.js";
import { boundsOf, findPlaceholders } from "../io/placeholders.js";
import type { Placeholders } from "../io/placeholders.js";
import { isProjectionCrs, localProjection, projectionFromCrs } from "../io/projection.js";
import type { Projection } from "../io/projection.js";
import type { PlanarPoints } from "../points/reader.js";
import { boxDiameter } from "../points/window.js";
import { projectionFor, projectionNote, readArea, windowFor } from "./area.js";
import type { Plan } from "./comparisons.js";
import type { Dataset } from "./dataset.js";
import { BAD_DATA, Failure } from "./failure.js";
import type { CompareFlags } from "./flags.js";
import { plural } from "../errors.js";

export interface Space {
  readonly options: MapChoice;
  readonly unit?: string;
  readonly warnings: Warning[];
  /** Rows as planar points. */
  points(rows: readonly number[]): PlanarPoints;
}

/** The projection that a saved map remembers. Points that join it must be of the same kind. */
export function savedProjection({ crs }: MapSpec, geographic: boolean | undefined): Projection | undefined {
  if (geographic === undefined || geographic === isProjectionCrs(crs))
    return isProjectionCrs(crs) ? projectionFromCrs(crs) : undefined;
  const [points, embedding] = geographic
    ? ["longitude and latitude", "planar"]
    : ["planar", "longitude and latitude"];
  throw new Failure(
    BAD_DATA,
    `the points are ${points}, but those of the saved embedding were ${embedding}. If that is wrong, say so (--coordinates).`,
  );
}

/** `first` says where the first doubtful point is. */
export function placeholderWarning({ rows, zeros, bbox }: Placeholders, first: string): Warning {
  const remedy =
    zeros === rows.length ? "--drop-zero" : `--bbox=${bbox.join()}${zeros > 0 ? " --drop-zero" : ""}`;
  return {
    code: "far-outliers",
    message: `${plural(rows.length, "point")} ${zeros === rows.length ? "at 0,0" : "far from all others"} may stand for an unknown place, and can distort the test (first: ${first}). To exclude such points, add ${remedy}`,
  };
}

export async function chooseSpace(
  dataset: Dataset,
  plan: Plan,
  flags: CompareFlags,
  notes: string[],
): Promise<Space> {
  const sides = new Set(plan.comparisons.flatMap((comparison) => comparison.sides));
  const rows = [...sides].flatMap(({ patterns }) => patterns).flat();
  const given = pickRows(dataset, rows);
  const area = await readArea(flags);
  const fixed = [...sides].find(({ saved }) => saved)?.saved?.map;

  let projection: Projection | undefined;
  if (fixed) projection = savedProjection(fixed, rows.length > 0 ? dataset.geographic : undefined);
  else if (dataset.geographic) projection = area ? projectionFor(area) : localProjection([given]);
  if (projection) notes.push(projectionNote(projection));

  const planar = projection?.project(given) ?? given;
  const all = { x: new Float64Array(dataset.x.length), y: new Float64Array(dataset.x.length) };
  rows.forEach((row, i) => {
    all.x[row] = planar.x[i];
    all.y[row] = planar.y[i];
  });

  const warnings: Warning[] = [];
  const doubtful = findPlaceholders({ ...given, geographic: dataset.geographic });
  if (doubtful) {
    const row = doubtful.rows.reduce((first, i) => Math.min(first, rows[i]), Infinity);
    warnings.push(
      placeholderWarning(doubtful, `${dataset.x[row]},${dataset.y[row]} on ${dataset.place(row)}`),
    );
  }
  const { directions, roots, backend } = flags;
  const window = area && windowFor(area, projection);
  const sigmas =
    flags.sigmas ??
    (window || fixed ? undefined : defaultSigmas(boxDiameter(boundsOf(planar)) || Math.SQRT2));
  return {
    options: { window, sigmas, directions, roots, backend, crs: projection?.crs },
    unit: projection && "km",
    warnings,
    points: (some) => pickRows(all, some),
  };
}
