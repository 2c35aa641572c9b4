// Telling a source's format by its content.
import type { Message } from "../../message.js";
import { peekBytes, readBytes } from "../bytes.js";
import { readCsv } from "../table/csv.js";
import { readText } from "../text.js";
import type { Found, ReadOptions, Sink, Source } from "../types.js";
import { readGeoJson } from "./geojson.js";
import { isParsed, readParsed } from "./parsed.js";

const START_BYTES = 65536;

export async function readSource(
  source: Source,
  options: ReadOptions,
  sink: Sink,
  notes: Message[],
): Promise<Found> {
  if (isParsed(source)) return readParsed(source, options, sink, notes);
  const bytes = readBytes(source);
  try {
    const { start, all } = await peekBytes(bytes, START_BYTES);
    // Without its zero bytes, ASCII in UTF-16 reads as ASCII.
    const text = new TextDecoder().decode(start.filter((byte) => byte > 0 && byte < 0x80));
    // eslint-disable-next-line no-control-regex
    const json = /^[\s\x1e]*(\{\s*["}]|\[\s*[[{\]])/.test(text);
    return await (json
      ? readGeoJson(readText(all, options.encoding, notes), options, sink)
      : readCsv(all, options, sink, notes));
  } finally {
    await bytes.return(undefined);
  }
}
