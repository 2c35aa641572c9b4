// Plain decimal numbers, equal to what Number() gives to the bit.
import { FIELD_VALUES, TEXT, byteAt, fieldOf } from "./layout";

const SPACE: u32 = 0x20, PLUS: u32 = 0x2b, MINUS: u32 = 0x2d, ZERO: u32 = 0x30, LOWER_E: u32 = 0x65, UPPER_E: u32 = 0x45;
/** The powers of ten that a double holds exactly. */
const POWERS = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
const MOST_POWER = 22;
/** A 1 in each byte of a word, and in each pair of bytes. */
const BYTES: u64 = (<u64>0x01010101 << 32) | 0x01010101, PAIRS: u64 = 0x0001000100010001;
const TENS = memory.data<u32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);
/** So many digits always fit in 64 bits. */
const MOST_DIGITS: usize = 19;

/** The upper 26 bits of a double (Veltkamp). */
@inline
function upperHalf(value: f64): f64 {
  const shifted = value * 134217729;
  return shifted - (shifted - value);
}

/** What rounding took from a × b, exactly (Dekker). */
@inline
function productError(a: f64, b: f64): f64 {
  const aHigh = upperHalf(a), aLow = a - aHigh;
  const bHigh = upperHalf(b), bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * digits / divisor, correctly rounded, or NaN if it is too near a tie to tell. The upper 53 bits are an exact double,
 * and so is the remainder of their quotient. The correction is thus within 2⁻⁵² of itself. Rounding is monotonic: if
 * both ends of a wider interval round alike, so does the true value.
 */
function longQuotient(digits: u64, divisor: f64): f64 {
  const top = <f64><i64>(digits >> 11) * 2048;
  const first = top / divisor;
  const remainder = top - first * divisor - productError(first, divisor);
  const correction = (remainder + <f64><i32>(digits & 2047)) / divisor;
  const value = first + correction * (1 + 1e-14);
  return value === first + correction * (1 - 1e-14) ? value : NaN;
}

/** The exponent from `at` to `end`, such as "e-05". Anything else gives one that is out of range. */
function exponentOf(at: usize, end: usize): i32 {
  const unusable = 10000;
  if (byteAt(at) !== LOWER_E && byteAt(at) !== UPPER_E) return unusable;
  const sign = byteAt(++at);
  if (sign === MINUS || sign === PLUS) at++;
  if (at >= end || end - at > 3) return unusable;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit > 9) return unusable;
    exponent = exponent * 10 + <i32>digit;
  }
  return sign === MINUS ? -exponent : exponent;
}

/** How many of a word's bytes, less "0" and from the lowest, are digits. Adding 0x76 sets the top bit of any that is over 9. */
@inline
function leadingDigits(word: u64): usize {
  return <usize>ctz(((word + BYTES * 0x76) | word) & (BYTES * 0x80)) >> 3;
}

/** The number whose eight digits are a word's bytes, from the lowest. Each step joins neighbours: digits, pairs, then fours. */
@inline
function joinDigits(word: u64): u64 {
  word = (word * 10 + (word >> 8)) & (PAIRS * 0xff);
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return (word * 10000 + (word >> 32)) & 0xffffffff;
}

/** The number that is the whole of a field, or NaN if JS has to read it. The byte after a field is never a digit. */
export function decimalOf(field: usize, mark: u32): f64 {
  let at = load<usize>(field);
  const end = load<usize>(field, 4);
  while (at < end && byteAt(at) === SPACE) at++;
  const sign = byteAt(at);
  if (sign === MINUS || sign === PLUS) at++;
  let first = at;
  let digits: u64 = 0;
  for (let digit = byteAt(at) - ZERO; digit <= 9; digit = byteAt(++at) - ZERO) digits = digits * 10 + digit;
  let count = at - first;
  let power = 0;
  if (at < end && byteAt(at) === mark) {
    const fraction = ++at;
    for (let taken: usize = 8; taken === 8; at += taken) {
      const word = load<u64>(at, TEXT) ^ (BYTES * ZERO);
      taken = leadingDigits(word);
      if (taken > 0) digits = digits * load<u32>(TENS + (taken << 2)) + joinDigits(word << (64 - 8 * <u64>taken));
    }
    count += at - fraction;
    power = <i32>(fraction - at);
  }
  if (count === 0) return NaN;
  for (; count > MOST_DIGITS; first++) {
    if (byteAt(first) === ZERO) count--;
    else if (byteAt(first) !== mark) return NaN;
  }
  if (at !== end) power += exponentOf(at, end);
  if (abs(power) > MOST_POWER) return NaN;

  const scale = load<f64>(POWERS + (<usize>abs(power) << 3));
  let size: f64 = NaN;
  // Below 2⁵³ both operands are exact, and one operation rounds correctly (Clinger).
  if (digits >> 53 === 0) size = power > 0 ? <f64><i64>digits * scale : <f64><i64>digits / scale;
  else if (power <= 0) size = longQuotient(digits, scale);
  return sign === MINUS ? -size : size;
}

/** Writes to FIELD_VALUES the numbers of a kept column. */
export function readNumbers(kept: i32, count: i32, mark: u32): void {
  for (let row = 0; row < count; row++) store<f64>(<usize>row << 3, decimalOf(fieldOf(kept, row), mark), FIELD_VALUES);
}
