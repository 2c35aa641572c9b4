// Embedding files of any size. It streams, so what the options leave open takes further passes over the files.
import {
  projectionFor,
  projectionNote,
  savedProjection,
  toArea,
  windowFor,
} from "../../analysis/design/area.js";
import { placeholderWarning } from "../../analysis/design/placeholders.js";
import type { DaySigns } from "../../analysis/load/where.js";
import { misuse } from "../../analysis/options.js";
import type { SpaceOptions } from "../../analysis/options.js";
import type { SourceOptions } from "../../analysis/source-options.js";
import type { Embedding } from "../../embedding/embedding.js";
import { featureMap } from "../../embedding/feature-map.js";
import type { Accumulator, MapOptions } from "../../embedding/feature-map.js";
import { defaultSigmas } from "../../embedding/spec.js";
import type { MapSpec } from "../../embedding/spec.js";
import { AkmeError } from "../../errors.js";
import type { Warning } from "../../errors.js";
import { boundsOf, findPlaceholders } from "../../io/geo/placeholders.js";
import { Centre } from "../../io/geo/projection.js";
import type { Projection } from "../../io/geo/projection.js";
import { option, say } from "../../message.js";
import type { Message } from "../../message.js";
import { emptyBox, widenBox } from "../../points/chunks.js";
import { boxDiameter } from "../../points/window.js";
import { settleDays } from "./day-signs.js";
import { pass } from "./pass.js";
import type { StreamedFile } from "./pass.js";

export interface EmbedOptions extends SourceOptions, SpaceOptions {
  /** The map, and with it the projection, of another embedding. */
  like?: MapSpec;
}

export interface Embedded {
  readonly embedding: Embedding;
  /** Whether the map depends on these very points, so that others can only copy it. */
  readonly fitted: boolean;
  readonly notes: Message[];
  readonly warnings: Warning[];
}

/** A map and its projection, for points that are or are not in degrees. */
type Setup = (geographic: boolean) => {
  map: MapOptions;
  projection?: Projection;
  fitted?: boolean;
  warnings?: readonly Warning[];
};

function copiedSetup(like: MapSpec): Setup {
  if (like.kind !== "radial")
    throw new AkmeError(
      "map-mismatch",
      say`${option("like")} names a random Fourier map, which only the library can make.`,
    );
  const { window, sigmas, directions, roots, crs } = like;
  return (geographic) => ({
    map: { window, sigmas, directions, roots, crs },
    projection: savedProjection(like, geographic),
  });
}

function givenSetup({ window, sigmas, directions, roots }: EmbedOptions): Setup {
  const area = toArea(window);
  const refusal = misuse(
    say`A stream can be read only once, so its area must be given (${option("window")} or ${option("like")}).`,
  );
  if (!area && !sigmas) throw refusal;
  return (geographic) => {
    if (geographic && !area) throw refusal;
    const projection = geographic && area ? projectionFor(area) : undefined;
    return {
      map: { window: area && windowFor(area, projection), sigmas, directions, roots, crs: projection?.crs },
      projection,
    };
  };
}

async function fittedSetup(
  files: readonly StreamedFile[],
  options: EmbedOptions,
  days: DaySigns,
): Promise<Setup> {
  const { sigmas, directions, roots } = options;
  const centre = new Centre();
  let box = emptyBox(2);
  let degrees = false;
  const warnings: Warning[] = [];
  await pass(files, options, days, (points, geographic) => {
    degrees = geographic;
    if (geographic) centre.add(points);
    widenBox(box, boundsOf(points));
    const doubtful = warnings.length === 0 && findPlaceholders({ ...points, geographic });
    if (!doubtful) return;
    const warning = placeholderWarning(
      doubtful,
      `${points.x[doubtful.rows[0]]},${points.y[doubtful.rows[0]]}`,
    );
    warnings.push({ code: warning.code, ...say`At least ${warning}` });
  });
  const projection = degrees ? centre.projection() : undefined;
  if (projection && !sigmas) {
    box = emptyBox(2);
    await pass(files, options, days, (points) => widenBox(box, boundsOf(projection.project(points))));
  }
  const map = {
    sigmas: sigmas ?? defaultSigmas(boxDiameter(box) || Math.SQRT2),
    directions,
    roots,
    crs: projection?.crs,
  };
  return () => ({ map, projection, fitted: degrees || !sigmas, warnings });
}

export async function embedFiles(files: readonly StreamedFile[], options: EmbedOptions): Promise<Embedded> {
  const days = await settleDays(files, options);
  let setup: Setup;
  if (options.like) setup = copiedSetup(options.like);
  else if (options.window !== undefined || files.some(({ rereadable }) => !rereadable))
    setup = givenSetup(options);
  else setup = await fittedSetup(files, options, days);

  const started: (ReturnType<Setup> & { accumulator: Accumulator })[] = [];
  const read = await pass(files, options, days, (points, geographic, amounts) => {
    if (started.length === 0) {
      const chosen = setup(geographic);
      started.push({
        ...chosen,
        accumulator: featureMap({ ...chosen.map, backend: options.backend }).accumulator(),
      });
    }
    const [{ accumulator, projection }] = started;
    accumulator.add(projection?.project(points) ?? points, amounts);
  });
  const [{ accumulator, projection, fitted = false, warnings = [] }] = started;
  if (projection) read.notes.push(projectionNote(projection));
  read.systems.addSystem("the embedding that it is to be like", options.like?.system);
  const { system } = read.systems;
  const embedding = accumulator.embedding();
  return {
    embedding: system === undefined ? embedding : { ...embedding, map: { ...embedding.map, system } },
    fitted,
    notes: read.notes,
    warnings: [...warnings, ...read.warnings],
  };
}
