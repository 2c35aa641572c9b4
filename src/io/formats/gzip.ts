// Gzip, streamed. The platform's decoder is the faster, but most refuse a file of several members, as bgzip writes.
import { AkmeError } from "../../errors.js";
import { byteChunks, readSmall } from "../decoding/bytes.js";
import { damaged } from "./reader.js";

/** Deflate expands at most 1,032 times, so this bounds what one step holds. */
const STEP_BYTES = 16384;

/**
 * Node's DecompressionStream reads far ahead of a slow consumer. So the next input is written only once the output has
 * run dry: when a read is still pending after the last write has been taken.
 */
async function* gunzipNatively(stream: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const explain = (cause: unknown): never => {
    throw damaged("gzip data", cause);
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

/** Unzips any number of members in one pass. */
export async function* gunzip(stream: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { Inflate } = await import("pako");
  const output: Uint8Array[] = [];
  let inflater: InstanceType<typeof Inflate> | undefined;
  for await (const chunk of stream) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      const step = chunk.subarray(at, at + STEP_BYTES);
      if (!inflater) {
        // Tape tools pad a file with zeros.
        if (step.every((byte) => byte === 0)) continue;
        inflater = new Inflate({ windowBits: 16 + 15 });
        inflater.onData = (data) => output.push(data as Uint8Array);
        // It runs on into the next member by itself, unless one ends exactly with a step.
        inflater.onEnd = (status) => {
          if (status !== 0) throw damaged("gzip data");
          inflater = undefined;
        };
      }
      inflater.push(step);
      yield* output.splice(0);
    }
  }
  if (inflater) throw damaged("gzip data");
}

/** Whether the platform's decoder stops after one member without a word, as workerd's does at old compatibility dates. */
async function dropsMembers(): Promise<boolean> {
  const header = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
  const empty = [...header, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  const letterA = [...header, 0x4b, 4, 0, 0x43, 0xbe, 0xb7, 0xe8, 1, 0, 0, 0];
  const output = gunzipNatively(byteChunks(Uint8Array.from([...empty, ...letterA])));
  return readSmall(output).then(
    ({ length }) => length === 0,
    () => false,
  );
}

/** Unzips what can be read twice: natively as far as that goes, and the rest with `gunzip`. */
export async function* gunzipStored(open: () => AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  if (await dropsMembers()) return yield* gunzip(open());
  let given = 0;
  try {
    for await (const chunk of byteChunks(gunzipNatively(open()))) {
      given += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof AkmeError)) throw error;
    for await (const chunk of gunzip(open())) {
      if (given < chunk.length) yield chunk.subarray(Math.max(0, given));
      given -= chunk.length;
    }
  }
}
