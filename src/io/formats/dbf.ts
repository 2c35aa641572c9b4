// The dBASE table that holds a Shapefile's attributes. Values stay as written, so long integers keep their digits.
import { AkmeError, quote } from "../../errors.js";
import { option, say } from "../../message.js";
import { assumeWestern } from "../decoding/unknown-encoding.js";
import type { ByteReader } from "./byte-reader.js";
import { damaged, viewOf } from "./reader.js";
import type { ReadContext } from "./reader.js";

export interface Dbf {
  readonly names: string[];
  readonly count: number;
  next(): Promise<Uint8Array>;
  cell(record: Uint8Array, column: number): string;
}

/** The encodings of the header's language byte. Writers use 0x57, "ANSI", for anything. */
const LANGUAGES = new Map([
  [0x13, "shift_jis"],
  [0x26, "ibm866"],
  [0x4d, "gbk"],
  [0x4e, "euc-kr"],
  [0x4f, "big5"],
  [0x65, "ibm866"],
  [0xc8, "windows-1250"],
  [0xc9, "windows-1251"],
  [0xca, "windows-1254"],
  [0xcb, "windows-1253"],
]);
const CODE_PAGES: Record<string, string> = {
  65001: "utf-8",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  866: "ibm866",
};

export function isDeleted(record: Uint8Array): boolean {
  return record[0] === 0x2a;
}

/** A .cpg file names an encoding, or gives its code page. */
function encodingOf(codePage: string): string {
  const number = /^(?:ansi|oem|cp)? ?(\d+)$/i.exec(codePage)?.[1];
  if (!number) return codePage;
  return (
    CODE_PAGES[number] ?? (number.startsWith("8859") ? `iso-8859-${number.slice(4)}` : `windows-${number}`)
  );
}

/** Text in no stated encoding is UTF-8 until it proves not to be. */
function textReader(stated: string | undefined, { notes }: ReadContext): (bytes: Uint8Array) => string {
  const refusal = (problem: string) =>
    new AkmeError(
      "ambiguous-input",
      say`The .dbf file's encoding is given as ${quote(stated)}, ${problem}. Name the one to use (${option("encoding", "windows-1252")}).`,
    );
  let decoder: TextDecoder;
  let checkGuess: ((text: string) => void) | undefined;
  try {
    decoder = new TextDecoder(stated ?? "utf-8", { fatal: true });
  } catch {
    throw refusal("which is not known");
  }
  return function decode(bytes) {
    try {
      // Streaming passes over a character that the field's width has cut. Node 20 needs it for Windows-1252 too.
      const text = decoder.decode(bytes, { stream: true });
      checkGuess?.(text);
      if (text.length === bytes.length) return text;
      // In an unknown encoding, what looks like a cut character may be a whole one, so this must throw.
      if (stated === undefined) decoder.decode();
      decoder = new TextDecoder(decoder.encoding, { fatal: true });
      return text;
    } catch {
      if (stated !== undefined) throw refusal("but its text is in another");
      decoder = new TextDecoder("windows-1252");
      checkGuess = assumeWestern(notes);
      return decode(bytes);
    }
  };
}

function asWritten(type: string, text: string): string {
  if (type === "D") return /^0*$/.test(text) ? "" : text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (type === "L") return /^[ty]/i.test(text) ? "true" : /^[fn]/i.test(text) ? "false" : "";
  if (type !== "N" && type !== "F") return text;
  if (text.startsWith("*")) return "";
  return /^-?\d*\.\d*$/.test(text) ? text.replace(/\.?0*$/, "") || "0" : text;
}

export async function openDbf(
  bytes: ByteReader,
  codePage: string | undefined,
  context: ReadContext,
): Promise<Dbf> {
  const header = viewOf(await bytes.take(32));
  const [headerLength, recordLength] = [header.getUint16(8, true), header.getUint16(10, true)];
  if (headerLength <= 32) throw damaged(".dbf file");
  const decode = textReader(
    context.options.encoding ?? (codePage ? encodingOf(codePage) : LANGUAGES.get(header.getUint8(29))),
    context,
  );
  const textOf = (field: Uint8Array) =>
    decode(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field).trim();
  const list = await bytes.take(headerLength - 32);
  const fields: { name: string; type: string; start: number; end: number }[] = [];
  let end = 1;
  for (let at = 0; at + 32 <= list.length && list[at] !== 0x0d; at += 32) {
    const start = end;
    end += list[at + 16];
    fields.push({
      name: textOf(list.subarray(at, at + 11)),
      type: String.fromCharCode(list[at + 11]),
      start,
      end,
    });
  }
  if (end > recordLength) throw damaged(".dbf file");
  return {
    names: fields.map(({ name }) => name),
    count: header.getUint32(4, true),
    next: () => bytes.take(recordLength),
    cell(record, column) {
      const { type, start, end } = fields[column];
      return asWritten(type, textOf(record.subarray(start, end)));
    },
  };
}
