// Opening what the user named.
import { open } from "node:fs/promises";
import progress from "cli-progress";
import type { SpaceOptions } from "../analysis/options.js";
import { printable } from "../analysis/words.js";
import type { Embedding } from "../embedding/embedding.js";
import { deserializeEmbedding } from "../embedding/serialize.js";
import { readSmall } from "../io/bytes.js";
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
    for await (const chunk of file?.createReadStream() ?? process.stdin) {
      if (read <= BAR_FROM_BYTES && read + chunk.length > BAR_FROM_BYTES)
        bar.start(size || Number.MAX_SAFE_INTEGER, read);
      bar.update((read += chunk.length));
      yield chunk;
    }
  } finally {
    bar.stop();
  }
}

/** A file's bytes, with a progress bar on a terminal. It is opened when they are first asked for. */
export async function* openFile(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* withProgress(path);
  } catch (error) {
    throw toFailure(error, nameOf(path));
  }
}

export function readEmbedding(path: string): Promise<Embedding> {
  return within(nameOf(path), async () => deserializeEmbedding(await readSmall(openFile(path))));
}

/** --window as an option of the library: a box, or what its file holds. */
export async function readWindow(window: MapFlags["window"]): Promise<SpaceOptions["window"]> {
  if (typeof window !== "string") return window;
  return within(window, async () => {
    const bytes = await readSmall(openFile(window));
    const text = new TextDecoder().decode(bytes).trim();
    if (!/^[[{]/.test(text)) return readPoints(bytes);
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new Failure(BAD_USAGE, `${window}: it is not valid JSON (${(error as Error).message}).`);
    }
  });
}

/** Every file that a command reads. */
export function withWindowFile(paths: readonly string[], window: MapFlags["window"]): readonly string[] {
  return typeof window === "string" ? [...paths, window] : paths;
}
