// Sources that are more than a stream: they can be read out of order, or have other files beside them.
import { isArrayBuffer, isBlob } from "../../realm.js";
import { byteChunks, peekBytes, readAll } from "../decoding/bytes.js";
import type { Content } from "../types.js";
import { gunzip, gunzipStored } from "./gzip.js";
import type { RandomAccess } from "./reader.js";

interface FileParts {
  /** Starts again on each call, if there is `access`. */
  chunks(): AsyncGenerator<Uint8Array>;
  access?(): Promise<RandomAccess | undefined>;
  /** The file of the same name with another extension. */
  beside?(extension: string): Promise<Content | undefined>;
}

/** A file on disk, in an archive, or among files given together. */
export class FileSource implements AsyncIterable<Uint8Array> {
  readonly parts: FileParts;

  constructor(parts: FileParts) {
    this.parts = parts;
  }

  [Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    return this.parts.chunks();
  }
}

export function inMemory(bytes: Uint8Array): RandomAccess {
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

/** Nothing for a stream, which can be read only once. */
export async function accessOf(source: Content): Promise<RandomAccess | undefined> {
  if (source instanceof FileSource) return source.parts.access?.();
  if (ArrayBuffer.isView(source))
    return inMemory(new Uint8Array(source.buffer, source.byteOffset, source.byteLength));
  if (isArrayBuffer(source)) return inMemory(new Uint8Array(source));
  if (!isBlob(source)) return undefined;
  return {
    size: source.size,
    read: (start, end) => readAll(byteChunks(source.slice(start, end)), Infinity, "a file"),
  };
}

/** A source's bytes, unzipped if they are gzip. */
export async function openBytes(
  source: Content,
): Promise<{ bytes: AsyncGenerator<Uint8Array>; gzip: boolean }> {
  const raw = byteChunks(source);
  const { start, all } = await peekBytes(raw, 2);
  if (start[0] !== 0x1f || start[1] !== 0x8b) return { bytes: all, gzip: false };
  if (!(await accessOf(source))) return { bytes: gunzip(all), gzip: true };
  await raw.return(undefined);
  return { bytes: gunzipStored(() => byteChunks(source)), gzip: true };
}
