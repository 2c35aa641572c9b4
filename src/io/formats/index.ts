// From a source to the reader of its format.
import { AkmeError } from "../../errors.js";
import type { Message } from "../../message.js";
import { peekBytes, readAll } from "../decoding/bytes.js";
import { withEncodingGuess } from "../decoding/unknown-encoding.js";
import { readCsv } from "../table/csv.js";
import type { Content, Found, ReadOptions, Sink, Source } from "../types.js";
import { detect } from "./detect.js";
import { FileSource, accessOf, inMemory, openBytes } from "./file.js";
import { isParsed, readParsed } from "./parsed.js";
import type { OpenFile, ReadContext } from "./reader.js";

const START_BYTES = 65536;
const MAX_HELD_BYTES = 2 ** 28;
/** A zip may hold a workbook or a KMZ, which is a zip too. */
const MAX_ARCHIVES = 2;

async function readContent(source: Content, context: ReadContext, archives: number): Promise<Found> {
  if (archives > MAX_ARCHIVES)
    throw new AkmeError(
      "limit-exceeded",
      `Its archives nest deeper than the limit of ${MAX_ARCHIVES} levels.`,
    );
  const { bytes, gzip } = await openBytes(source);
  try {
    const { start, all } = await peekBytes(bytes, START_BYTES);
    const load = detect(start);
    if (!load) return await readCsv(all, context.options, context.sink, context.notes);
    const file: OpenFile = {
      start,
      bytes: all,
      access: async () =>
        (gzip ? undefined : await accessOf(source)) ??
        inMemory(
          await readAll(all, MAX_HELD_BYTES, "this format when piped or compressed. Give it as a plain file"),
        ),
      beside: async (extension) =>
        source instanceof FileSource ? source.parts.beside?.(extension) : undefined,
      readInner: (content, inner) => readContent(content, inner, archives + 1),
    };
    return await (await load()).read(file, context);
  } finally {
    await bytes.return(undefined);
  }
}

export async function readSource(
  source: Source,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  if (isParsed(source)) return readParsed(source, options, sink, notes);
  try {
    return await readContent(source, { options, sink, notes }, 0);
  } catch (error) {
    throw withEncodingGuess(error, notes);
  }
}
