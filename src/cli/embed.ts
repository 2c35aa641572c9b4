// `akme embed` and `akme merge`. Embedding streams, so what the flags leave open takes further passes over the files.
import { stat } from "node:fs/promises";
import type { Embedding } from "../embedding/embedding.js";
import { featureMap } from "../embedding/feature-map.js";
import type { Accumulator, MapOptions } from "../embedding/feature-map.js";
import { mergeEmbeddings } from "../embedding/merge.js";
import { serializeEmbedding } from "../embedding/serialize.js";
import { checkSameMap, defaultSigmas } from "../embedding/spec.js";
import { pickRows } from "../io/labels.js";
import { boundsOf, findPlaceholders } from "../io/placeholders.js";
import { Centre } from "../io/projection.js";
import type { Projection } from "../io/projection.js";
import { scanPoints } from "../io/scan.js";
import { emptyBox, widenBox } from "../points/chunks.js";
import type { PlanarPoints } from "../points/reader.js";
import { boxDiameter } from "../points/window.js";
import { Clip, projectionFor, projectionNote, readArea, windowFor } from "./area.js";
import { BAD_DATA, BAD_USAGE, Failure, tell, within } from "./failure.js";
import {
  checkNotAnInput,
  inputPaths,
  nameOf,
  openInput,
  readEmbedding,
  readOptions,
  writeOutput,
} from "./files.js";
import type { EmbedFlags } from "./flags.js";
import { placeholderWarning, savedProjection } from "./space.js";
import { plural } from "../errors.js";

type Visit = (points: PlanarPoints, geographic: boolean) => void;

/** Streams the points that --bbox and --drop-zero leave. Returns the notes on reading them. */
async function pass(paths: readonly string[], flags: EmbedFlags, visit: Visit): Promise<string[]> {
  const clip = new Clip(flags);
  const notes: string[] = [];
  let kind: boolean | undefined;
  let kept = 0;
  for (const path of paths) {
    const settle = (geographic: boolean) => {
      if ((kind ??= geographic) === geographic) return;
      throw new Failure(
        BAD_DATA,
        `${nameOf(path)}: some coordinates seem to be degrees and some planar. Say which they are (--coordinates).`,
      );
    };
    const summary = await within(nameOf(path), () =>
      scanPoints(
        openInput(path),
        ({ x, y, geographic }) => {
          settle(geographic);
          const points = clip.active
            ? pickRows(
                { x, y },
                [...x.keys()].filter((i) => clip.keeps(x[i], y[i], geographic)),
              )
            : { x, y };
          kept += points.x.length;
          if (points.x.length > 0) visit(points, geographic);
        },
        readOptions(flags),
      ),
    );
    settle(summary.geographic);
    notes.push(...summary.notes.map((note) => `${nameOf(path)}: ${note}`));
  }
  notes.push(...clip.notes());
  if (kept === 0) throw new Failure(BAD_DATA, `there are no points to embed. ${notes.join(" ")}`);
  return notes;
}

/** A map and its projection, for points that are or are not in degrees. */
type Setup = (geographic: boolean) => { options: MapOptions; projection?: Projection };

async function chooseSetup(paths: readonly string[], flags: EmbedFlags, warnings: string[]): Promise<Setup> {
  const { sigmas, directions, roots } = flags;
  if (flags.like !== undefined) {
    const { map } = await readEmbedding(flags.like);
    if (map.kind !== "radial")
      throw new Failure(BAD_DATA, `${flags.like} has a random Fourier map, which the command cannot make.`);
    const options = {
      window: map.window,
      sigmas: map.sigmas,
      directions: map.directions,
      roots: map.roots,
      crs: map.crs,
    };
    return (geographic) => ({ options, projection: savedProjection(map, geographic) });
  }
  const area = await readArea(flags);
  const rereadable = (
    await Promise.all(
      paths.map(async (path) => path !== "-" && (await within(path, () => stat(path))).isFile()),
    )
  ).every(Boolean);
  if (area || !rereadable) {
    const refusal = new Failure(
      BAD_USAGE,
      "a stream can be read only once, so its area must be given (--window or --like).",
    );
    if (!area && !sigmas) throw refusal;
    return (geographic) => {
      if (geographic && !area) throw refusal;
      const projection = geographic && area ? projectionFor(area) : undefined;
      return {
        options: {
          window: area && windowFor(area, projection),
          sigmas,
          directions,
          roots,
          crs: projection?.crs,
        },
        projection,
      };
    };
  }

  const centre = new Centre();
  let box = emptyBox(2);
  let degrees = false;
  await pass(paths, flags, (points, geographic) => {
    if ((degrees = geographic)) centre.add(points);
    widenBox(box, boundsOf(points));
    const doubtful = warnings.length === 0 && findPlaceholders({ ...points, geographic });
    if (doubtful)
      warnings.push(
        `At least ${placeholderWarning(doubtful, `${points.x[doubtful.rows[0]]},${points.y[doubtful.rows[0]]}`).message}`,
      );
  });
  const projection = degrees ? centre.projection() : undefined;
  if (projection && !sigmas) {
    box = emptyBox(2);
    await pass(paths, flags, (points) => widenBox(box, boundsOf(projection.project(points))));
  }
  if (projection || !sigmas)
    warnings.push(
      `The map was fitted to these points. To compare other files with them, embed those with --like ${flags.out}`,
    );
  const options = {
    sigmas: sigmas ?? defaultSigmas(boxDiameter(box) || Math.SQRT2),
    directions,
    roots,
    crs: projection?.crs,
  };
  return () => ({ options, projection });
}

async function save(
  embedding: Embedding,
  out: string,
  notes: readonly string[],
  warnings: string[],
): Promise<void> {
  if (embedding.outside > 0) {
    warnings.push(
      `${embedding.outside} of ${plural(embedding.count, "point")} lie outside the window, and were kept. To exclude points, use --bbox or --drop-zero when embedding.`,
    );
  }
  await writeOutput(out, serializeEmbedding(embedding));
  tell([...notes, ...warnings.map((warning) => `Warning: ${warning}`)]);
  if (out !== "-")
    process.stdout.write(`Wrote the embedding of ${plural(embedding.count, "point")} to ${out}.\n`);
}

export async function embedCommand(files: readonly string[], flags: EmbedFlags): Promise<void> {
  const paths = inputPaths(files);
  await checkNotAnInput(flags.out, [...paths, flags.window]);
  const warnings: string[] = [];
  const setup = await chooseSetup(paths, flags, warnings);
  let accumulator: Accumulator | undefined;
  let projection: Projection | undefined;
  const notes = await pass(paths, flags, (points, geographic) => {
    if (!accumulator) {
      const chosen = setup(geographic);
      accumulator = featureMap({ ...chosen.options, backend: flags.backend }).accumulator();
      projection = chosen.projection;
    }
    accumulator.add(projection?.project(points) ?? points);
  });
  if (projection) notes.push(projectionNote(projection));
  if (accumulator) await save(accumulator.embedding(), flags.out, notes, warnings);
}

export async function mergeCommand(files: readonly string[], { out }: { out: string }): Promise<void> {
  const paths = inputPaths(files);
  const embeddings: Embedding[] = [];
  for (const path of paths) {
    const embedding = await readEmbedding(path);
    checkSameMap((embeddings[0] ?? embedding).map, nameOf(paths[0]), embedding.map, nameOf(path));
    embeddings.push(embedding);
  }
  await save(mergeEmbeddings(embeddings), out, [], []);
}
