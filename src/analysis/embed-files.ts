// Embedding files of any size. It streams, so what the options leave open takes further passes over the files.
import type { Embedding } from "../embedding/embedding.js";
import { featureMap } from "../embedding/feature-map.js";
import type { Accumulator, MapOptions } from "../embedding/feature-map.js";
import { defaultSigmas } from "../embedding/spec.js";
import type { MapSpec } from "../embedding/spec.js";
import { AkmeError, plural } from "../errors.js";
import type { Warning } from "../errors.js";
import type { Chooser, Rows } from "../io/gatherer.js";
import { boundsOf, findPlaceholders } from "../io/placeholders.js";
import { Centre } from "../io/projection.js";
import type { Projection } from "../io/projection.js";
import { CHUNK_POINTS, scanRows } from "../io/scan.js";
import type { Source } from "../io/types.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import type { AmountOptions } from "../points/amounts.js";
import { emptyBox, widenBox } from "../points/chunks.js";
import { keepRows, pickRows, pickValues } from "../points/pick.js";
import type { PlanarPoints } from "../points/reader.js";
import { boxDiameter } from "../points/window.js";
import { checkAmounts } from "./amounts.js";
import { projectionFor, projectionNote, toArea, windowFor } from "./area.js";
import { Clip } from "./clip.js";
import { unusedColumns } from "./columns.js";
import { about, within } from "./inputs.js";
import { misuse } from "./options.js";
import type { SpaceOptions } from "./options.js";
import { readOptions } from "./source-options.js";
import type { SourceOptions } from "./source-options.js";
import { placeholderWarning, savedProjection } from "./space.js";

export interface StreamedFile {
  readonly name: string;
  /** Whether `open` may be called more than once. */
  readonly rereadable: boolean;
  open(): Source;
}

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

type Visit = (points: PlanarPoints, geographic: boolean, amounts: AmountOptions) => void;

/** Streams the points that `bbox` and `dropZero` leave. Returns the notes on reading them. */
async function pass(
  files: readonly StreamedFile[],
  options: EmbedOptions,
  visit: Visit,
): Promise<{ notes: Message[]; warnings: Warning[] }> {
  const clip = new Clip(options);
  const notes: Message[] = [];
  let kind: boolean | undefined;
  let [seen, kept] = [0, 0];
  let warnings: Warning[] = [];
  const roles = (["count", "weight"] as const).flatMap((role) =>
    options[role] === undefined ? [] : { role, name: options[role] },
  );
  function settle(geographic: boolean): void {
    kind ??= geographic;
    if (kind === geographic) return;
    throw new AkmeError(
      "ambiguous-input",
      say`Some coordinates seem to be degrees and some planar. Say which they are (${option("coordinates")}).`,
    );
  }
  for (const file of files) {
    await within(file, async () => {
      function take({ x, y, geographic, columns, place }: Rows): void {
        settle(geographic);
        const lists = roles.map(({ role, name }, i) =>
          checkAmounts(role, name, columns[i] as Float64Array, place),
        );
        const rows = keepRows(clip.rows({ x, y }, geographic), (row) => lists.every((list) => list[row] > 0));
        const whole = rows.length === x.length;
        const [multiplicity, weights] = ["count", "weight"].map((wanted) => {
          const list = lists[roles.findIndex(({ role }) => role === wanted)];
          return list && (whole ? list : pickValues(list, rows));
        });
        seen += x.length;
        kept += rows.length;
        if (rows.length > 0)
          visit(whole ? { x, y } : pickRows({ x, y }, rows), geographic, { multiplicity, weights });
      }
      const choose: Chooser = (preview) => {
        if (file === files[0]) warnings = unusedColumns(preview, options).warnings;
        return roles.map(({ name }) => ({ name, kind: "number" }));
      };
      const summary = await scanRows(file.open(), readOptions(options), choose, CHUNK_POINTS, take);
      settle(summary.geographic);
      notes.push(...summary.messages.map((note) => about(file, note)));
    });
  }
  notes.push(...clip.notes());
  if (seen - clip.dropped > kept)
    notes.push(say`Left out ${plural(seen - clip.dropped - kept, "row")} whose count or weight is 0.`);
  if (kept === 0)
    throw Object.assign(new AkmeError("too-few-points", "There are no points to embed."), { notes });
  return { notes, warnings };
}

/** A map and its projection, for points that are or are not in degrees. */
type Setup = (geographic: boolean) => { map: MapOptions; projection?: Projection; fitted?: boolean };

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
  warnings: Warning[],
): Promise<Setup> {
  const { sigmas, directions, roots } = options;
  const centre = new Centre();
  let box = emptyBox(2);
  let degrees = false;
  await pass(files, options, (points, geographic) => {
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
    await pass(files, options, (points) => widenBox(box, boundsOf(projection.project(points))));
  }
  const map = {
    sigmas: sigmas ?? defaultSigmas(boxDiameter(box) || Math.SQRT2),
    directions,
    roots,
    crs: projection?.crs,
  };
  return () => ({ map, projection, fitted: degrees || !sigmas });
}

export async function embedFiles(files: readonly StreamedFile[], options: EmbedOptions): Promise<Embedded> {
  const warnings: Warning[] = [];
  let setup: Setup;
  if (options.like) setup = copiedSetup(options.like);
  else if (options.window !== undefined || files.some(({ rereadable }) => !rereadable))
    setup = givenSetup(options);
  else setup = await fittedSetup(files, options, warnings);

  const started: (ReturnType<Setup> & { accumulator: Accumulator })[] = [];
  const read = await pass(files, options, (points, geographic, amounts) => {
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
  const [{ accumulator, projection, fitted = false }] = started;
  if (projection) read.notes.push(projectionNote(projection));
  return {
    embedding: accumulator.embedding(),
    fitted,
    notes: read.notes,
    warnings: [...warnings, ...read.warnings],
  };
}
