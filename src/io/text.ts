// From bytes to text with one kind of line end.
import { AkmeError } from "../errors.js";
import { option, say } from "../message.js";
import type { Message } from "../message.js";
import { badOption } from "../options.js";
import { concatenate } from "../points/pick.js";
import { peekBytes } from "./bytes.js";

const SIGNATURES: [RegExp, string][] = [
  // eslint-disable-next-line no-control-regex
  [/^(PK\x03\x04|\xd0\xcf\x11\xe0)/, "a zip archive or a spreadsheet. Unzip it, or save the sheet as CSV"],
  [/^(PAR1|SQLite format|%PDF|\x89PNG)/, "not CSV or GeoJSON. Export it as one of those"],
  // eslint-disable-next-line no-control-regex
  [/^AKME[\x00-\x08]/, "a saved embedding, which holds no points"],
];

/** The encoding that a byte-order mark, or the zero bytes of UTF-16, give away. */
function markedEncoding(start: Uint8Array): string | undefined {
  const text = String.fromCharCode(...start);
  const foreign = SIGNATURES.find(([signature]) => signature.test(text));
  if (foreign) throw new AkmeError("unreadable-file", `The file is ${foreign[1]}.`);
  if (text.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (text.includes("\0\0\0"))
    throw new AkmeError("unreadable-file", "The file is binary or UTF-32. Save it as UTF-8 text.");
  if (text.startsWith("\xff\xfe")) return "utf-16le";
  if (text.startsWith("\xfe\xff")) return "utf-16be";
  const [even, odd] = [0, 1].map((side) => start.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (even + odd === 0) return undefined;
  if (Math.max(even, odd) > start.length / 4) return odd > even ? "utf-16le" : "utf-16be";
  throw new AkmeError("unreadable-file", "The file holds NUL bytes, so it is binary, not CSV or GeoJSON.");
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw badOption("encoding", 'a label such as "utf-8" or "windows-1250"', encoding);
  }
}

/** Unmarked text is UTF-8, unless its first bytes beyond ASCII are not: then it is Windows-1252. */
async function* decode(
  bytes: AsyncGenerator<Uint8Array>,
  encoding: string | undefined,
  notes: Message[],
): AsyncGenerator<string> {
  const { start, all } = await peekBytes(bytes, 512);
  const known = markedEncoding(start) ?? encoding;
  let decoder = decoderFor(known ?? "utf-8");
  let settled = known !== undefined;
  let passed = 0;
  // Node 20 takes Windows-1252 for Latin-1 unless it is streaming, so every chunk streams.
  function convert(chunk: Uint8Array, last: boolean): string {
    try {
      const text = decoder.decode(chunk, { stream: true }) + (last ? decoder.decode() : "");
      settled ||= text.length !== chunk.length;
      passed += chunk.length;
      return text;
    } catch {
      // UTF-8 with a stray byte still has mostly good characters; Windows-1252 has almost none.
      const beyondAscii = [...new TextDecoder().decode(chunk)].filter((character) => character > "\x7f");
      if (
        settled ||
        2 * beyondAscii.filter((character) => character === "\ufffd").length < beyondAscii.length
      ) {
        throw new AkmeError(
          "ambiguous-input",
          say`The text is not valid ${decoder.encoding} between bytes ${passed} and ${passed + chunk.length}. It may mix encodings; name the one to use (${option("encoding", "windows-1252")}).`,
        );
      }
      [decoder, settled] = [decoderFor("windows-1252"), true];
      notes.push(say`The text is not UTF-8, and was read as Windows-1252 (${option("encoding")} overrides).`);
      return convert(chunk, last);
    }
  }
  let held: Uint8Array = new Uint8Array();
  for await (const next of all) {
    // Until the encoding is settled, a character must not straddle two chunks.
    const chunk = held.length > 0 ? concatenate<Uint8Array>(Uint8Array, [held, next]) : next;
    let end = chunk.length;
    while (!settled && end > 0 && chunk[end - 1] > 0x7f && chunk.length - end < 64) end--;
    held = Uint8Array.from(chunk.subarray(end));
    yield convert(chunk.subarray(0, end), false);
  }
  yield convert(held, true);
}

export async function* readText(
  bytes: AsyncGenerator<Uint8Array>,
  encoding: string | undefined,
  notes: Message[],
): AsyncGenerator<string> {
  let afterReturn = false;
  for await (const chunk of decode(bytes, encoding, notes)) {
    if (chunk === "") continue;
    const text = afterReturn && chunk[0] === "\n" ? chunk.slice(1) : chunk;
    afterReturn = chunk.endsWith("\r");
    yield text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }
}
