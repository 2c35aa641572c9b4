// Parquet's values, as a CSV file of the same table would hold them.
import type { SchemaElement } from "hyparquet";

/** The powers of ten that a double holds exactly. */
const TENS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const TICKS_PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };
const decoder = new TextDecoder();

/** The shortest decimal that rounds to a 32-bit float: 4.1, which is stored as 4.099999904632568. */
function fromFloat(value: number): number {
  const sixDigits = 5 - Math.floor(Math.log10(Math.abs(value)));
  for (let places = sixDigits; places < sixDigits + 4 && Math.abs(places) < TENS.length; places++) {
    const scale = TENS[Math.abs(places)];
    const short = places < 0 ? Math.round(value / scale) * scale : Math.round(value * scale) / scale;
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** A big-endian integer in two's complement. */
function integerOf(bytes: Uint8Array): bigint {
  return BigInt.asIntN(
    8 * bytes.length,
    bytes.reduce((sum, byte) => 256n * sum + BigInt(byte), 0n),
  );
}

/** A decimal with more digits than a double holds becomes text. */
function fromDecimal(stored: Uint8Array | bigint, scale: number): number | string {
  const units = typeof stored === "object" ? integerOf(stored) : BigInt(stored);
  const size = units < 0n ? -units : units;
  if (size < 1e15 && scale < TENS.length) return Number(units) / TENS[scale];
  const digits = String(size).padStart(scale + 1, "0");
  const point = digits.length - scale;
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, "");
}

/** Bytes are text if they can be, and otherwise hexadecimal. */
function fromBytes(bytes: Uint8Array): string {
  const text = decoder.decode(bytes);
  if (!/[\0\ufffd]/.test(text)) return text;
  return bytes.reduce((hex, byte) => hex + byte.toString(16).padStart(2, "0"), "");
}

function fromTime(milliseconds: number): string {
  const whole = Math.floor(milliseconds) % 86_400_000;
  return new Date(whole).toISOString().slice(11, whole % 1000 === 0 ? 19 : 23);
}

/** Whether a column's values come as arrays of bytes. */
export function isBinary({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  const plain = converted === "ENUM" || (!converted && !logical);
  return plain && (type === "BYTE_ARRAY" || type === "FIXED_LEN_BYTE_ARRAY");
}

/** What must still be done to a column's values, other than nulls. It marks in the schema what hyparquet is to leave alone. */
export function converterFor(element: SchemaElement): ((stored: never) => unknown) | undefined {
  const { type, converted_type: converted, logical_type: logical, precision = 0, scale = 0 } = element;
  if (type === "FLOAT") return fromFloat;
  if (converted === "DECIMAL" && precision > 15 && scale >= 0 && scale <= 100) {
    element.converted_type = element.logical_type = undefined;
    return (stored) => fromDecimal(stored, scale);
  }
  const unit =
    logical?.type === "TIME"
      ? logical.unit
      : (["MILLIS", "MICROS"] as const).find((each) => converted === `TIME_${each}`);
  if (unit) return (stored) => fromTime(Number(stored) / TICKS_PER_MILLISECOND[unit]);
  return isBinary(element) ? fromBytes : undefined;
}
