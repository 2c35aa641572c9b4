// One window and one feature map for all questions.
import { randomFourierMap } from "../../embedding/feature-map.js";
import type { FeatureMap } from "../../embedding/feature-map.js";
import { defaultSigmas } from "../../embedding/spec.js";
import type { MapChoice } from "../../inference/options.js";
import { boundsOf } from "../../io/geo/placeholders.js";
import type { Projection } from "../../io/geo/projection.js";
import { option, say } from "../../message.js";
import type { PlanarPoints } from "../../points/reader.js";
import { boxDiameter } from "../../points/window.js";
import { misuse } from "../options.js";
import type { SpaceOptions } from "../options.js";
import { windowFor } from "./area.js";
import type { Plane } from "./plane.js";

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

export function chooseMap({ points, area, savedMap, projection }: Plane, options: SpaceOptions): MapChoice {
  const { x, y, z } = points;
  if (z) return { map: solidMap({ x, y }, z, options, projection) };
  const { directions, roots, backend } = options;
  const window = area && windowFor(area, projection);
  const sigmas =
    options.sigmas ??
    (window || savedMap ? undefined : defaultSigmas(boxDiameter(boundsOf({ x, y })) || Math.SQRT2));
  return { window, sigmas, directions, roots, backend, crs: projection?.crs };
}
