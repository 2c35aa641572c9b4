// The stored form of an embedding. docs/embedding-format.md describes it.
import { AkmeError, quote } from "../errors.js";
import { isArrayBuffer } from "../realm.js";
import type { Embedding } from "./embedding.js";
import { mapOfEmbedding } from "./resolve.js";

/** "AKME", read as a big-endian integer. */
const MAGIC = 0x414b4d45;
/** Version 2 adds what weights need, and is written only for them. */
const LATEST_VERSION = 2;
const PREFIX_BYTES = 16;

/** The CRC-32 of zip and PNG. */
function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (0xedb88320 & -(crc & 1));
  }
  return ~crc >>> 0;
}

/** An embedding and its map as bytes, exact to the last bit: about 1.8 kB for the default map. */
export function serializeEmbedding(embedding: Embedding): Uint8Array {
  const { spec, plan } = mapOfEmbedding(embedding, "The argument");
  const { count, outside, bounds, mean, variance, weighted } = embedding;
  const sums = weighted && { total: weighted.total, shares: Array.from(weighted.shares) };
  const header = new TextEncoder().encode(
    JSON.stringify({ map: spec, count, outside, bounds: Array.from(bounds), weighted: sums }),
  );
  const numbers = [...mean, ...variance, ...(weighted ? [...weighted.mean, ...weighted.variance] : [])];
  const start = PREFIX_BYTES + header.length;
  const bytes = new Uint8Array(start + 8 * numbers.length + 4);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, MAGIC);
  [weighted ? 2 : 1, header.length, plan.featureCount].forEach((value, i) =>
    view.setUint32(4 + 4 * i, value, true),
  );
  bytes.set(header, PREFIX_BYTES);
  numbers.forEach((value, i) => view.setFloat64(start + 8 * i, value, true));
  view.setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

function damaged(cause: string): AkmeError {
  return new AkmeError("damaged-data", `The data is not a whole akme embedding: ${cause}.`);
}

/** Reads what `serializeEmbedding` wrote. Damaged data, and data from a newer format, are refused. */
export function deserializeEmbedding(data: Uint8Array | ArrayBuffer): Embedding {
  if (!ArrayBuffer.isView(data) && !isArrayBuffer(data)) {
    throw new AkmeError("invalid-argument", `deserializeEmbedding takes bytes, not ${quote(data)}.`);
  }
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < PREFIX_BYTES) throw damaged(`it has only ${bytes.length} bytes`);
  if (view.getUint32(0) !== MAGIC) throw damaged('it does not start with "AKME"');
  const [version, headerBytes, features] = [4, 8, 12].map((at) => view.getUint32(at, true));
  if (version > LATEST_VERSION) {
    throw new AkmeError(
      "unsupported-version",
      `The embedding has format version ${version}, and this release reads up to ${LATEST_VERSION}. Upgrade akme.`,
    );
  }
  if (version === 0) throw damaged("its format version is 0");
  const start = PREFIX_BYTES + headerBytes;
  const length = start + (version === 1 ? 16 : 32) * features + 4;
  if (bytes.length !== length) throw damaged(`it has ${bytes.length} bytes where its header says ${length}`);

  if (view.getUint32(length - 4, true) !== crc32(bytes.subarray(0, -4)))
    throw damaged("its checksum is wrong");

  const numbers = (block: number) =>
    new Float64Array(features).map((_, i) => view.getFloat64(start + 8 * (block * features + i), true));
  try {
    const { map, count, outside, bounds, weighted } = JSON.parse(
      new TextDecoder().decode(bytes.subarray(PREFIX_BYTES, start)),
    );
    const embedding = {
      count,
      mean: numbers(0),
      variance: numbers(1),
      map,
      bounds,
      outside,
      ...(version > 1 && {
        weighted: {
          total: weighted?.total,
          shares: weighted?.shares,
          mean: numbers(2),
          variance: numbers(3),
        },
      }),
    };
    return { ...embedding, map: mapOfEmbedding(embedding, "its content").spec };
  } catch (error) {
    throw damaged((error as Error).message.replace(/\.$/, ""));
  }
}
