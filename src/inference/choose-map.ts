import type { Embedder } from "../embedding/embedder.js";
import { isEmbedding } from "../embedding/embedding.js";
import type { Embedding } from "../embedding/embedding.js";
import { createEmbedder, mapOf, mapOfEmbedding, withBackend } from "../embedding/resolve.js";
import { checkSameMap, defaultSigmas } from "../embedding/spec.js";
import type { MapSpec, SpecDraft } from "../embedding/spec.js";
import type { Warning } from "../errors.js";
import { kernelFor } from "../kernel/backend.js";
import type { Kernel } from "../kernel/kernel.js";
import { badOption } from "../options.js";
import { withAmounts } from "../points/amounts.js";
import type { AmountOptions } from "../points/amounts.js";
import { boundingWindow } from "../points/outliers.js";
import { openPoints } from "../points/reader.js";
import type { PointReader, Points } from "../points/reader.js";
import { boxDiameter } from "../points/window.js";
import type { MapChoice } from "./options.js";

/** What every test takes. */
export type Pattern = Points | Embedding;

export interface Labelled {
  readonly pattern: Pattern;
  /** What messages call it. */
  readonly label: string;
  readonly amounts?: AmountOptions;
}

/** An input's points, without those that count for nothing. */
export function openLabelled(
  { pattern, label, amounts = {} }: Labelled,
  axes: number,
  kernel: Kernel,
): PointReader {
  return withAmounts(openPoints(pattern, axes, label), amounts, kernel);
}

export interface ChosenMap {
  readonly embedder: Embedder;
  /** What messages call the map's origin. */
  readonly source: string;
}

/** A map that is already fixed, as restated by any map options. They must agree with it. */
function restate(spec: MapSpec, source: string, options: MapChoice): Embedder {
  const backend = options.backend ?? options.map?.backend;
  const { window, sigmas, directions = spec.directions, roots = spec.roots, crs = spec.crs } = options;
  const fixed = mapOf(spec, source);
  if (window === undefined && sigmas === undefined) {
    checkSameMap(spec, source, { ...spec, directions, roots, crs }, "the call");
    return withBackend(fixed, backend);
  }
  const draft = {
    ...spec,
    window: window ?? spec.window,
    sigmas: sigmas ?? spec.sigmas,
    directions,
    roots,
    crs,
  };
  let embedder = createEmbedder(draft as SpecDraft, backend);
  // A new window without bandwidths asks for that window's default ones.
  if (sigmas === undefined && embedder.domain?.diameter !== fixed.domain?.diameter) {
    embedder = createEmbedder({ ...draft, sigmas: undefined } as SpecDraft, backend);
  }
  checkSameMap(spec, source, embedder.spec, "the call");
  return embedder;
}

/** The map of a call: the `map` option, else that of the first embedding, else one made from the options and points. */
export function chooseMap(inputs: readonly Labelled[], options: MapChoice, warnings: Warning[]): ChosenMap {
  if (options.map !== undefined) {
    if (!options.map?.spec) throw badOption("map", "made by featureMap or randomFourierMap", options.map);
    return { embedder: restate(options.map.spec, "the map option", options), source: "the map option" };
  }
  const first = inputs.find(({ pattern }) => isEmbedding(pattern));
  if (first) {
    const { spec } = mapOfEmbedding(first.pattern, first.label);
    return { embedder: restate(spec, first.label, options), source: first.label };
  }
  const { window, directions, roots, crs, backend } = options;
  let { sigmas } = options;
  if (window === undefined && sigmas === undefined) {
    const kernel = kernelFor(backend);
    const readers = inputs.map((input) => openLabelled(input, 2, kernel));
    sigmas = defaultSigmas(boxDiameter(boundingWindow(readers, kernel, warnings)));
  }
  return {
    embedder: createEmbedder({ window, sigmas, directions, roots, crs }, backend),
    source: "the call",
  };
}
