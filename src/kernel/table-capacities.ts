// What the table scanner can hold. assembly/ imports this file too.

/** Bytes of text at a time. */
export const TEXT_BYTES = 1048576;
/** Rows in a batch. */
export const BATCH_ROWS = 2048;
/** Columns of a table, and those of them whose fields are kept. */
export const MAX_COLUMNS = 65536;
export const MAX_KEPT = 64;
/** Numbers that mean missing. */
export const MAX_SENTINELS = 16;
/** Distinct fields that have a key at one time. */
export const MAX_KEYS = 65536;
/** Unix hours from 1970 to 2030. They have the keys from `MAX_KEYS` on. */
export const UNIX_HOURS = 527778;
