// Opening what the user named.
import { open, stat, writeFile } from "node:fs/promises";
import progress from "cli-progress";
import type { Embedding } from "../embedding/embedding.js";
import { deserializeEmbedding } from "../embedding/serialize.js";
import { peekBytes } from "../io/bytes.js";
import type { ReadOptions } from "../io/types.js";
import { BAD_DATA, BAD_USAGE, Failure, printable, within } from "./failure.js";
import type { ReadFlags } from "./flags.js";

/** Smaller files are read before a bar could be seen. */
const BAR_FROM_BYTES = 1_000_000;
const MAX_SMALL_FILE = 2 ** 24;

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

/** A file's bytes, with a progress bar on a terminal. */
export async function* openInput(path: string): AsyncGenerator<Uint8Array> {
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

export async function readSmall(bytes: AsyncIterable<Uint8Array>, path: string): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    chunks.push(chunk);
    if ((size += chunk.length) > MAX_SMALL_FILE)
      throw new Failure(
        BAD_DATA,
        `${nameOf(path)}: it is over the limit of ${MAX_SMALL_FILE} bytes for an embedding or a window.`,
      );
  }
  return Buffer.concat(chunks);
}

export function readEmbedding(path: string, bytes = openInput(path)): Promise<Embedding> {
  return within(nameOf(path), async () => deserializeEmbedding(await readSmall(bytes, path)));
}

/** A saved embedding, or else the bytes of a file of points. */
export async function openAny(path: string): Promise<Embedding | AsyncGenerator<Uint8Array>> {
  const { start, all } = await peekBytes(openInput(path), 8);
  const saved =
    path.endsWith(".akme") || (Buffer.from(start).toString("latin1").startsWith("AKME") && start[7] === 0);
  return saved ? readEmbedding(path, all) : all;
}

export function readOptions({
  x,
  y,
  coordinates,
  delimiter,
  quotes,
  decimal,
  encoding,
  missing,
}: ReadFlags): ReadOptions {
  return { x, y, coordinates, delimiter, quotes, decimal, encoding, missing };
}

export async function checkNotAnInput(output: string, inputs: readonly unknown[]): Promise<void> {
  const identity = (path: unknown) =>
    stat(String(path)).then(
      ({ dev, ino }) => `${dev} ${ino}`,
      () => undefined,
    );
  const target = await identity(output);
  if (target && (await Promise.all(inputs.map(identity))).includes(target)) {
    throw new Failure(BAD_USAGE, `${output} is also an input, and would be overwritten.`);
  }
}

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  if (path === "-") process.stdout.write(content);
  else await within(path, () => writeFile(path, content));
}
