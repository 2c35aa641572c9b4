// From fields to codes, without reading the same text twice.
import { MAX_KEYS, UNIX_HOURS } from "../../kernel/table-capacities.js";
import type { KeyPart } from "../../kernel/table-scanner.js";
import type { Message } from "../../message.js";
import type { ByteColumn } from "../types.js";

/** How a column's fields become codes. */
export interface Coding {
  /**
   * Timestamps seldom repeat, but their days and hours do. Where the parts of a date lie depends on which of its
   * characters are digits, and not on which digits they are. So fields that differ only in digits outside the wanted
   * part share a code. The hour is taken to come before the first colon, and that guess is checked for each pattern.
   */
  readonly part: KeyPart;
  /** The wanted part of a field. */
  cut(text: string): string;
  /** The code of a part, from 0; or, if it cannot be read, the reason. */
  code(part: string): number | Message;
}

export type Refusal = (line: number, text: string, problem: string | Message) => Error;

/** In place of a code: fields of this pattern must each be read. */
const VARIES = -1;
/** Days that are remembered, and patterns of time for each. */
const MOST_DAYS = 65536;
const MOST_PATTERNS = 8;

/** Whether the fields that differ from this one only outside the guessed part all have the same part. */
function speaksForPattern({ part, cut }: Coding, text: string): boolean {
  const colon = part === "whole" ? -1 : text.indexOf(":");
  if (colon < 0) return true;
  const hour = Math.max(0, colon - 2);
  // The scanner counts bytes, and this counts characters.
  if (/[^ -~]/.test(text.slice(hour, colon))) return false;
  const [from, to] = part === "day" ? [0, hour] : [hour, colon];
  const withDigit = (digit: string) =>
    text.slice(0, from).replace(/\d/g, digit) + text.slice(from, to) + text.slice(to).replace(/\d/g, digit);
  const wanted = cut(text);
  return cut(withDigit("1")) === wanted && cut(withDigit("2")) === wanted;
}

function isDigit(unit: number): boolean {
  return unit >= 0x30 && unit <= 0x39;
}

/** Whether two texts differ only in their digits from `start` on. */
function samePattern(a: string, b: string, start: number): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) {
    const unit = a.charCodeAt(i);
    const other = b.charCodeAt(i);
    if (unit !== other && (i < start || !isDigit(unit) || !isDigit(other))) return false;
  }
  return true;
}

/** A hash of the start of a text, without making a string of that. It is small enough to be an unboxed key. */
function hashOf(text: string, end: number): number {
  let hash = 0;
  for (let i = 0; i < end; i++) hash = (hash * 31 + text.charCodeAt(i)) & 0xffffff;
  return hash;
}

export class Coder {
  private readonly coding: Coding;
  private readonly refusal: Refusal;
  /** By the hash of what comes before the hour, a text of each pattern that was seen. */
  private readonly days = new Map<number, { text: string; code: number }[]>();
  /** For each of the scanner's keys: 1 + its code, `VARIES`, or 0 until it is seen. */
  private known?: Int32Array;
  private era = 0;

  constructor(coding: Coding, refusal: Refusal) {
    this.coding = coding;
    this.refusal = refusal;
  }

  ofText(text: string, line: number): number {
    if (this.coding.part !== "day") return this.read(text, line);
    const colon = text.indexOf(":");
    const hour = colon < 0 ? text.length : colon - 2;
    const day = hashOf(text, hour);
    const seen = this.days.get(day) ?? [];
    for (const each of seen)
      if (samePattern(each.text, text, hour)) return each.code === VARIES ? this.read(text, line) : each.code;
    const code = this.read(text, line);
    if (this.days.size < MOST_DAYS && seen.length < MOST_PATTERNS)
      this.days.set(day, [...seen, { text, code: speaksForPattern(this.coding, text) ? code : VARIES }]);
    return code;
  }

  /** Writes the code of each field to `codes`. */
  ofBytes(column: ByteColumn, codes: Int32Array): void {
    const { keys, era } = column.keys(this.coding.part);
    const known = (this.known ??= new Int32Array(MAX_KEYS + UNIX_HOURS).fill(VARIES, 0, 1));
    if (era !== this.era) known.fill(0, 1, MAX_KEYS);
    this.era = era;
    for (let row = 0; row < keys.length; row++) {
      const found = known[keys[row]];
      if (found > 0) {
        codes[row] = found - 1;
        continue;
      }
      const text = column.text(row);
      codes[row] = this.read(text, column.lines[row]);
      if (found === 0) known[keys[row]] = speaksForPattern(this.coding, text) ? codes[row] + 1 : VARIES;
    }
  }

  private read(text: string, line: number): number {
    const code = this.coding.code(this.coding.cut(text));
    if (typeof code === "number") return code;
    throw this.refusal(line, text, code);
  }
}
