// From any source to plain chunks of bytes.
import { AkmeError, quote } from "../../errors.js";
import { concatenate } from "../../points/pick.js";
import { isArrayBuffer, isBlob } from "../../realm.js";
import type { Content } from "../types.js";
import { openBlob } from "./blob.js";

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

/** All the bytes of a stream. `what` names it in the refusal of more than `limit`. */
export async function readAll(
  bytes: AsyncIterable<Uint8Array>,
  limit: number,
  what: string,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit)
      throw new AkmeError("limit-exceeded", `It is over the limit of ${limit} bytes for ${what}.`);
  }
  return concatenate<Uint8Array>(Uint8Array, chunks);
}

/** All the bytes of a file that is meant to be small. */
export function readSmall(bytes: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  return readAll(bytes, MAX_SMALL_FILE, "an embedding or a window");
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
