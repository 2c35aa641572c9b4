// Finding the ordinary rows of a table: one line each, with a field for every column, and plain decimals for x and y.
import { BATCH_ROWS } from "../../src/kernel/table-capacities";
import { decimalOf } from "./decimal";
import { KEPT, PROGRESS, ROW_LINES, ROW_X, ROW_Y, SENTINELS, TEXT, byteAt, fieldOf } from "./layout";

const LINE_FEED: u32 = 0x0a, RETURN: u32 = 0x0d, SPACE: u32 = 0x20, QUOTE: u32 = 0x22;
/** In place of a position. */
const NONE: usize = <usize>-1;
/** The labels of ImageJ's summary as little-endian words: Mean, SD, Min and Max. */
const MEAN = 0x6e61654d, SD = 0x4453, MIN = 0x6e694d, MAX = 0x78614d;

let columnCount = 0;
let delimiter: u32 = 0;
let geographic = false;
let sentinelCount = 0;
let summaryColumn = 0;

/** With no columns, only blank lines are passed. `summary` is the kept column that may label a summary, or -1. */
export function describeTable(columns: i32, separator: u32, degrees: bool, sentinels: i32, summary: i32): void {
  columnCount = columns;
  delimiter = separator;
  geographic = degrees;
  sentinelCount = sentinels;
  summaryColumn = summary;
}

@inline
function isLineEnd(byte: u32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

/** The first byte from `at` on that is `wanted` or ends the line. */
@inline
function find(at: usize, wanted: v128, feeds: v128, returns: v128): usize {
  let hits: i32;
  do {
    const bytes = v128.load(at, TEXT);
    hits = i8x16.bitmask(v128.or(i8x16.eq(bytes, wanted), v128.or(i8x16.eq(bytes, feeds), i8x16.eq(bytes, returns))));
    at += 16;
  } while (hits === 0);
  return at - 16 + <usize>ctz(hits);
}

/** Writes the bounds of a row's kept fields, and returns where its line ends. A kept field may not hold a quote. */
function splitRow(at: usize, row: i32, quoting: bool): usize {
  const separator = delimiter;
  const separators = i8x16.splat(<i8>separator), quotes = i8x16.splat(<i8>QUOTE);
  const feeds = i8x16.splat(<i8>LINE_FEED), returns = i8x16.splat(<i8>RETURN);
  for (let column = 0, count = columnCount; column < count; column++) {
    if (column > 0 && byteAt(at++) !== separator) return NONE;
    if (separator === SPACE) {
      while (byteAt(at) === SPACE) at++;
      if (isLineEnd(byteAt(at))) return NONE;
    }
    const kept = <i32>load<u8>(column, KEPT);
    let start = at, end: usize;
    if (byteAt(at) === QUOTE && quoting) {
      end = find(++start, quotes, feeds, returns);
      while (kept === 0 && byteAt(end) === QUOTE && byteAt(end + 1) === QUOTE) end = find(end + 2, quotes, feeds, returns);
      if (byteAt(end) !== QUOTE) return NONE;
      at = end + 1;
    } else at = end = find(at, separators, feeds, returns);
    if (kept === 0) continue;
    store<usize>(fieldOf(kept - 1, row), start);
    store<usize>(fieldOf(kept - 1, row), end, 4);
  }
  while (byteAt(at) === separator) at++;
  return isLineEnd(byteAt(at)) ? at : NONE;
}

function isSummary(field: usize): bool {
  const start = load<usize>(field);
  const length = load<usize>(field, 4) - start;
  if (length > 4) return false;
  const word = <i32>(load<u64>(start, TEXT) & ((<u64>1 << (<u64>length << 3)) - 1));
  return word === MEAN || word === SD || word === MIN || word === MAX;
}

@inline
function isPoint(x: f64, y: f64): bool {
  for (let i = 0; i < sentinelCount; i++) {
    const sentinel = load<f64>(<usize>i << 3, SENTINELS);
    if (x === sentinel || y === sentinel) return false;
  }
  return geographic ? x >= -180 && x <= 360 && abs(y) <= 90 : !isNaN(x + y);
}

/** As in src/io/table/asides.ts. */
@inline
function isSum(value: f64, sum: f64): bool {
  return abs(value - sum) <= 1e-3 * abs(sum);
}

/**
 * Adds rows to the batch until it is full, the text ends, or a row is odd, and returns where it stopped. If an odd row
 * could be split, its fields follow the batch's, and PROGRESS says where it ends.
 */
export function splitRows(at: usize, end: usize, quoting: bool, mark: u32): usize {
  let row = <i32>load<f64>(PROGRESS);
  let line = load<f64>(PROGRESS, 8);
  let sumX = load<f64>(PROGRESS, 16), sumY = load<f64>(PROGRESS, 24);
  let oddEnd: usize = 0;
  for (; at < end && row < BATCH_ROWS; line++) {
    let stop = at;
    while (byteAt(stop) === SPACE || byteAt(stop) === delimiter) stop++;
    if (!isLineEnd(byteAt(stop))) {
      stop = splitRow(at, row, quoting);
      if (stop === NONE) break;
      const x = decimalOf(fieldOf(0, row), mark), y = decimalOf(fieldOf(1, row), mark);
      if (!isPoint(x, y) || (isSum(x, sumX) && isSum(y, sumY)) || (summaryColumn >= 0 && isSummary(fieldOf(summaryColumn, row)))) {
        oddEnd = stop;
        break;
      }
      store<f64>(<usize>row << 3, x, ROW_X);
      store<f64>(<usize>row << 3, y, ROW_Y);
      store<f64>(<usize>row << 3, line, ROW_LINES);
      sumX += x;
      sumY += y;
      row++;
    }
    at = stop + 1;
    if (byteAt(stop) === RETURN && at < end && byteAt(at) === LINE_FEED) at++;
  }
  store<f64>(PROGRESS, <f64>row);
  store<f64>(PROGRESS, line, 8);
  store<f64>(PROGRESS, sumX, 16);
  store<f64>(PROGRESS, sumY, 24);
  store<f64>(PROGRESS, <f64>oddEnd, 32);
  return at;
}
