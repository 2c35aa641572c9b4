// The table scanner's memory. It runs in an instance of its own, so it shares nothing with ../layout.ts.
import { BATCH_ROWS, MAX_COLUMNS, MAX_KEPT, MAX_SENTINELS, TEXT_BYTES } from "../../src/kernel/table-capacities";

export const COLUMN_BYTES: usize = BATCH_ROWS * 8;
export const HASH_BITS = 17;
export const HASH_BYTES: usize = 4 << HASH_BITS;
export const ENTRIES_BYTES: usize = 4194304;

/** Whole lines of UTF-8, and padding for reading 16 bytes at a time. */
export const TEXT: usize = 65536;
/** A byte for each column: 0, or 1 + its position among the kept columns. The first two of those are x and y. */
export const KEPT: usize = TEXT + TEXT_BYTES + 64;
/** For each kept column and each row, the start and end of its field in TEXT. */
export const FIELDS: usize = KEPT + MAX_COLUMNS;
export const ROW_X: usize = FIELDS + <usize>MAX_KEPT * COLUMN_BYTES;
export const ROW_Y: usize = ROW_X + COLUMN_BYTES;
export const ROW_LINES: usize = ROW_Y + COLUMN_BYTES;
/** A number or a key for each field of one column. */
export const FIELD_VALUES: usize = ROW_LINES + COLUMN_BYTES;
/** Five doubles that carry over between calls: the rows in the batch, the next line, Σx, Σy, and where an odd row ends. */
export const PROGRESS: usize = FIELD_VALUES + COLUMN_BYTES;
export const SENTINELS: usize = PROGRESS + 64;
/** The hash table of keys: where each entry is in ENTRIES, or 0. */
export const HASH: usize = SENTINELS + MAX_SENTINELS * 8;
export const ENTRIES: usize = HASH + HASH_BYTES;

@inline
export function byteAt(at: usize): u32 {
  return load<u8>(at, TEXT);
}

/** Where the bounds of a field are. */
@inline
export function fieldOf(kept: i32, row: i32): usize {
  return FIELDS + <usize>kept * COLUMN_BYTES + (<usize>row << 3);
}
