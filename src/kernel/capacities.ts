// What a kernel can hold. assembly/ imports this file too, so it has only whole numbers that both languages read alike.

/** Numbers in the input buffer, and in the output buffer. */
export const BUFFER_LENGTH = 65536;
export const MAX_AXES = 32;
export const MAX_LINES = 1024;
export const MAX_SIGMAS = 32;
export const MAX_ROOTS = 32;
export const MAX_FEATURES = 16384;
/** Points handled at a time: their scratch arrays stay in the L1 cache, and they share one shift in the direct sums. */
export const BLOCK = 256;
/** Numbers in one cell of `Moments.cells`. */
export const CELL = 6;
/** Numbers in a table given to `rowSummer`, and its rows. A larger table is summed in JS. */
export const TABLE_LENGTH = 1048576;
export const TABLE_ROWS = 8192;
/** The rows of such a table are padded to a multiple of this. */
export const ROW_ALIGNMENT = 16;
/** Numbers for the operands and results of `transform`. Larger ones are multiplied in JS. */
export const MATRICES_LENGTH = 1048576;
