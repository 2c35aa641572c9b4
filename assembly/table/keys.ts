// A small whole number for each distinct field, so that JS reads only the first of its kind. Key 0 is no key.
import { BATCH_ROWS, MAX_KEYS } from "../../src/kernel/table-capacities";
import { ENTRIES, ENTRIES_BYTES, FIELD_VALUES, HASH, HASH_BITS, HASH_BYTES, TEXT, byteAt, fieldOf } from "./layout";

/** Which digits of a field tell it from others: all, those before the hour, or the hour. */
const WHOLE = 0, DAY = 1;
const POINT: u32 = 0x2e, ZERO: u32 = 0x30, COLON: i8 = 0x3a;
/** A longer field has no key, which also keeps positions within a signed byte. */
const LONGEST: usize = 112;
/** An entry is its key, its tag, and then the field in blocks of 16 bytes. */
const HEAD: usize = 16;
const POSITIONS = memory.data<i8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

let keyCount = 0;
let used: usize = HEAD;

/** Forgets all keys if another column might not fit. Returns whether it did. */
export function makeRoomForKeys(): bool {
  if (keyCount + BATCH_ROWS < MAX_KEYS && used + <usize>BATCH_ROWS * (HEAD + LONGEST) <= ENTRIES_BYTES) return false;
  memory.fill(HASH, 0, HASH_BYTES);
  keyCount = 0;
  used = HEAD;
  return true;
}

/** The key of a field, in which the digits outside the positions `from` to `to` match any digit. */
@inline
function keyOf(start: usize, length: usize, from: i32, to: i32, salt: i32): i32 {
  const tag = (salt << 8) | <i32>length;
  // The field is written where its entry would go.
  const fresh = used;
  let hash = <u64>tag;
  let size: usize = 0;
  for (; size < length; size += 16) {
    const positions = i8x16.add(v128.load(POSITIONS), i8x16.splat(<i8>size));
    let bytes = v128.and(v128.load(start + size, TEXT), i8x16.lt_s(positions, i8x16.splat(<i8>length)));
    if (from > 0 || to < <i32>length) {
      const digits = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(<i8>ZERO)), i8x16.splat(9));
      const outside = v128.or(i8x16.lt_s(positions, i8x16.splat(<i8>from)), i8x16.ge_s(positions, i8x16.splat(<i8>to)));
      // UTF-8 never has the byte 255, which here stands for any digit.
      bytes = v128.or(bytes, v128.and(digits, outside));
    }
    v128.store(fresh + size, bytes, ENTRIES + HEAD);
    hash = (rotl<u64>(hash, 29) ^ i64x2.extract_lane(bytes, 0)) * 0x1e3779b97f4a7d;
    hash = (rotl<u64>(hash, 29) ^ i64x2.extract_lane(bytes, 1)) * 0x1e3779b97f4a7d;
  }
  let slot = <usize>(((hash ^ (hash >> 32)) * 0x1e3779b97f4a7d) >> (64 - HASH_BITS)) << 2;
  for (let entry = load<usize>(slot, HASH); entry !== 0; entry = load<usize>(slot, HASH)) {
    if (load<i32>(entry, ENTRIES + 4) === tag) {
      let at: usize = 0;
      while (at < size && !v128.any_true(v128.xor(v128.load(entry + at, ENTRIES + HEAD), v128.load(fresh + at, ENTRIES + HEAD)))) at += 16;
      if (at === size) return load<i32>(entry, ENTRIES);
    }
    slot = (slot + 4) & (HASH_BYTES - 1);
  }
  store<usize>(slot, fresh, HASH);
  store<i32>(fresh, ++keyCount, ENTRIES);
  store<i32>(fresh, tag, ENTRIES + 4);
  used = fresh + HEAD + size;
  return keyCount;
}

/** The position of the first colon, if it is before `length`. */
@inline
function firstColon(start: usize, length: usize): usize {
  let at: usize = 0;
  let hits = 0;
  for (; hits === 0 && at < length; at += 16) hits = i8x16.bitmask(i8x16.eq(v128.load(start + at, TEXT), i8x16.splat(COLON)));
  return at - 16 + <usize>ctz(hits);
}

/** The key of the hour of a Unix time from 2001 to 2030, in seconds or milliseconds; or 0. */
function unixKey(start: usize, end: usize): i32 {
  let at = start;
  let time: u64 = 0;
  for (let digit = byteAt(at) - ZERO; digit <= 9; digit = byteAt(++at) - ZERO) time = time * 10 + digit;
  const seconds: u64 = at - start === 10 ? time : at - start === 13 ? time / 1000 : 0;
  if (at + 1 < end && byteAt(at) === POINT) for (at++; byteAt(at) - ZERO <= 9; ) at++;
  return at === end && seconds >= 1_000_000_000 && seconds < 1_900_000_000 ? MAX_KEYS + <i32>(seconds / 3600) : 0;
}

/** Writes to FIELD_VALUES the keys of a kept column. The hour is taken to be the two bytes before the first colon. */
export function readKeys(kept: i32, count: i32, part: i32): void {
  for (let row = 0; row < count; row++) {
    const start = load<usize>(fieldOf(kept, row));
    const length = load<usize>(fieldOf(kept, row), 4) - start;
    let key = 0;
    let from = 0, to = <i32>length;
    if (part !== WHOLE) {
      const colon = firstColon(start, length);
      if (colon >= length) key = unixKey(start, start + length);
      else if (part === DAY) to = <i32>colon - 2;
      else {
        from = <i32>colon - 2;
        to = <i32>colon;
      }
    }
    if (key === 0 && length <= LONGEST) key = keyOf(start, length, from, to, (kept << 2) | part);
    store<i32>(<usize>row << 2, key, FIELD_VALUES);
  }
}
