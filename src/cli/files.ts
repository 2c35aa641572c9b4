// Opening what the user named.
import { open, stat } from "node:fs/promises";
import progress from "cli-progress";
import type { SpaceOptions } from "../analysis/options.js";
import { printable } from "../analysis/words.js";
import type { Embedding } from "../embedding/embedding.js";
import { deserializeEmbedding } from "../embedding/serialize.js";
import { AkmeError } from "../errors.js";
import { byteChunks, readSmall } from "../io/decoding/bytes.js";
import { readText } from "../io/decoding/text.js";
import { FileSource, openBytes } from "../io/formats/file.js";
import { parseJson } from "../io/formats/json-text.js";
import type { RandomAccess } from "../io/formats/reader.js";
import { readPoints } from "../io/read.js";
import { BAD_USAGE, Failure, toFailure, within } from "./failure.js";
import type { MapFlags } from "./flags.js";

/** Smaller files are read before a bar could be seen. */
const BAR_FROM_BYTES = 1_000_000;

export function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Standard input stands in for no file at all. */
export function inputPaths(paths: readonly string[]): readonly string[] {
  if (paths.filter((path) => path === "-").length > 1)
    throw new Failure(BAD_USAGE, "standard input can be read only once.");
  if (paths.length === 0 && process.stdin.isTTY)
    throw new Failure(BAD_USAGE, "name a file, or pipe one in. See --help.");
  return paths.length > 0 ? paths : ["-"];
}

async function* withProgress(path: string): AsyncGenerator<Uint8Array> {
  const file = path === "-" ? undefined : await open(path);
  const size = (await file?.stat())?.size ?? 0;
  const format = `${printable(nameOf(path)).replace(/[{}]/g, "")} ${size > 0 ? "{bar} {percentage}%" : "{value} bytes"}`;
  const bar = new progress.SingleBar(
    { format, barsize: 30, clearOnComplete: true, linewrap: true },
    progress.Presets.shades_classic,
  );
  let read = 0;
  try {
    for await (const chunk of file?.createReadStream({ highWaterMark: 2 ** 20 }) ?? process.stdin) {
      if (read <= BAR_FROM_BYTES && read + chunk.length > BAR_FROM_BYTES)
        bar.start(size || Number.MAX_SAFE_INTEGER, read);
      bar.update((read += chunk.length));
      yield chunk;
    }
  } finally {
    bar.stop();
  }
}

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* withProgress(path);
  } catch (error) {
    throw toFailure(error, nameOf(path));
  }
}

async function readRange(path: string, start: number, end: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const bytes = new Uint8Array(end - start);
    const { bytesRead } = await file.read(bytes, 0, bytes.length, start);
    return bytes.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Only a regular file can be read out of order, or twice. */
async function accessTo(path: string): Promise<RandomAccess | undefined> {
  const stats = path === "-" ? undefined : await stat(path).catch(() => undefined);
  if (!stats?.isFile()) return undefined;
  return { size: stats.size, read: (start, end) => within(path, () => readRange(path, start, end)) };
}

async function fileBeside(path: string, extension: string): Promise<FileSource | undefined> {
  if (path === "-") return undefined;
  const stem = path.replace(/\.shp(\.gz)?$/i, "");
  for (const name of [`${stem}.${extension}`, `${stem}.${extension.toUpperCase()}`])
    if (await accessTo(name)) return openFile(name);
  return undefined;
}

/** A file's bytes, with a progress bar on a terminal. It is opened when they are first asked for. */
export function openFile(path: string): FileSource {
  return new FileSource({
    chunks: () => chunksOf(path),
    access: () => accessTo(path),
    beside: (extension) => fileBeside(path, extension),
  });
}

export function readEmbedding(path: string): Promise<Embedding> {
  return within(nameOf(path), async () => deserializeEmbedding(await readSmall(openFile(path))));
}

/** --window as an option of the library: a box, or what its file holds. */
export async function readWindow(window: MapFlags["window"]): Promise<SpaceOptions["window"]> {
  if (typeof window !== "string") return window;
  return within(window, async () => {
    const bytes = await readSmall((await openBytes(openFile(window))).bytes);
    if (!/^[[{]/.test(new TextDecoder().decode(bytes).trim())) return readPoints(bytes);
    try {
      return (await parseJson(readText(byteChunks(bytes), undefined, []))) as SpaceOptions["window"];
    } catch (error) {
      throw error instanceof AkmeError ? new Failure(BAD_USAGE, `${window}: ${error.message}`) : error;
    }
  });
}

/** Every file that a command reads. */
export function withWindowFile(paths: readonly string[], window: MapFlags["window"]): readonly string[] {
  return typeof window === "string" ? [...paths, window] : paths;
}
