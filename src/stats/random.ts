/**
 * A seeded generator: Doty-Humphrey's small fast counting generator (sfc32). Its stream is part of the stored
 * format of random Fourier maps, so it must not change.
 */
export class Random {
  // In a typed array the words stay unboxed even where small integers have only 31 bits.
  private readonly state = new Int32Array(4);

  constructor(seed: number) {
    this.state.set([0x9e3779b9, seed % 2 ** 32, Math.floor(seed / 2 ** 32), 1]);
    for (let i = 0; i < 20; i++) this.word();
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const { state } = this;
    const b = state[1];
    const c = state[2];
    const result = (state[0] + b + state[3]++) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + result;
    return result;
  }

  /** Uniform on the open interval (0, 1), in steps of 2⁻⁵². */
  uniform(): number {
    return ((this.word() >>> 6) * 2 ** 26 + (this.word() >>> 6) + 0.5) * 2 ** -52;
  }

  /** A whole number from 0 to `count` − 1. The chances differ by at most `count` / 2³² of themselves. */
  below(count: number): number {
    return ((this.word() >>> 0) * 2 ** -32 * count) | 0;
  }

  /** Standard normal, by Box and Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Moves a uniformly random selection of `count` items to the front. */
  shuffle(items: Int32Array, count = items.length): Int32Array {
    for (let i = 0; i < count; i++) {
      const j = i + this.below(items.length - i);
      const item = items[j];
      items[j] = items[i];
      items[i] = item;
    }
    return items;
  }
}

/** 0, 1, …, `count` − 1. */
export function indices(count: number): Int32Array {
  const items = new Int32Array(count);
  for (let i = 0; i < count; i++) items[i] = i;
  return items;
}
