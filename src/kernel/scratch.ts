/** Where working arrays come from. They hold whatever was left in them. */
export interface Allocator {
  numbers(length: number): Float64Array;
}

/** Arrays for the holder to keep. */
export const HEAP: Allocator = { numbers: (length) => new Float64Array(length) };

/**
 * Lends working arrays, which for a small pattern would cost as much to allocate as to fill. They are stacked, so a call
 * made from within another, as by a getter on a point, gets arrays of its own.
 */
export class Scratch implements Allocator {
  private readonly buffer: ArrayBuffer;
  private readonly capacity: number;
  private used = 0;

  constructor(capacity = 2 ** 18) {
    this.buffer = new ArrayBuffer(8 * capacity);
    this.capacity = capacity;
  }

  /** Runs `work`, and takes back what it borrowed. */
  lend<T>(work: (allocator: Allocator) => T): T {
    const { used } = this;
    try {
      return work(this);
    } finally {
      this.used = used;
    }
  }

  numbers(length: number): Float64Array {
    if (this.used + length > this.capacity) return HEAP.numbers(length);
    const numbers = new Float64Array(this.buffer, 8 * this.used, length);
    this.used += length;
    return numbers;
  }
}
