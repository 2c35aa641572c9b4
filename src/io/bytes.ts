// From any source to plain chunks of bytes.
import { AkmeError, quote } from "../errors.js";
import { concatenate } from "../points/pick.js";
import { isArrayBuffer, isBlob } from "../realm.js";
import { openBlob } from "./blob.js";
import type { Content } from "./types.js";

/** Larger chunks are cut to this, which bounds the memory that parsing one takes. */
const CHUNK_BYTES = 65536;
const MAX_SMALL_FILE = 2 ** 24;

async function* rawChunks(source: Content): AsyncGenerator<unknown> {
  if (typeof source === "string" || ArrayBuffer.isView(source)) yield source;
  else if (isArrayBuffer(source)) yield new Uint8Array(source);
  else if (isBlob(source)) yield* rawChunks(await openBlob(source));
  else if (source instanceof ReadableStream) {
    // Not every browser can iterate a stream.
    const reader = source.getReader();
    try {
      for (let next; !(next = await reader.read()).done;) yield next.value;
    } finally {
      reader.cancel().catch(() => undefined);
    }
  } else if (typeof source?.[Symbol.asyncIterator] === "function") yield* source;
  else
    throw new AkmeError(
      "invalid-argument",
      `A source must be text, bytes, a Blob, a stream, GeoJSON or records, not ${quote(source)}.`,
    );
}

export async function* byteChunks(source: Content): AsyncGenerator<Uint8Array> {
  for await (const raw of rawChunks(source)) {
    const view = typeof raw === "string" ? new TextEncoder().encode(raw) : raw;
    if (!ArrayBuffer.isView(view))
      throw new AkmeError("invalid-argument", `The stream gave ${quote(raw)}, not bytes.`);
    const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/** All the bytes of a file that is meant to be small. */
export async function readSmall(bytes: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_SMALL_FILE)
      throw new AkmeError(
        "limit-exceeded",
        `It is over the limit of ${MAX_SMALL_FILE} bytes for an embedding or a window.`,
      );
  }
  return concatenate<Uint8Array>(Uint8Array, chunks);
}

/** Reads ahead until `enough` holds or the stream ends. `all` is still the whole stream. */
export async function peek<T>(
  stream: AsyncGenerator<T>,
  enough: (head: T[]) => boolean,
): Promise<{ head: T[]; ended: boolean; all: AsyncGenerator<T> }> {
  const head: T[] = [];
  let next;
  while (!enough(head) && !(next = await stream.next()).done) head.push(next.value);
  async function* all() {
    try {
      yield* head;
      yield* stream;
    } finally {
      await stream.return(undefined);
    }
  }
  return { head, ended: next?.done === true, all: all() };
}

export async function peekBytes(stream: AsyncGenerator<Uint8Array>, count: number) {
  const { head, all } = await peek(
    stream,
    (chunks) => chunks.reduce((sum, { length }) => sum + length, 0) >= count,
  );
  return { start: concatenate<Uint8Array>(Uint8Array, head).subarray(0, count), all };
}

/**
 * Node's DecompressionStream reads far ahead of a slow consumer. So the next input is written only once the output has
 * run dry: when a read is still pending after the last write has been taken.
 */
async function* gunzip(stream: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const explain = (cause: unknown): never => {
    throw new AkmeError("unreadable-file", "The gzip data is damaged or cut short.", { cause });
  };
  const read = () => {
    const next = reader.read().catch(explain);
    next.catch(() => undefined);
    return next;
  };
  try {
    let pending = read();
    for await (const chunk of stream) {
      const written = writer.write(chunk.slice()).catch(explain);
      written.catch(() => undefined);
      for (let next; (next = await Promise.race([pending, written]))?.value; pending = read())
        yield next.value;
    }
    writer.close().catch(() => undefined);
    for (let next; !(next = await pending).done; pending = read()) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

/** A source's bytes, unzipped if they are gzip. */
export async function* readBytes(source: Content): AsyncGenerator<Uint8Array> {
  const { start, all } = await peekBytes(byteChunks(source), 2);
  yield* start[0] === 0x1f && start[1] === 0x8b ? byteChunks(gunzip(all)) : all;
}
