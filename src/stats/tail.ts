/**
 * A probability that cannot underflow: the probability itself or, below 1e-280, its (negative) natural log.
 * Ordinary p-values thus cost no logarithm, and extreme ones stay finite and rankable.
 */
export type Tail = number;

const LOG_SMALLEST = Math.log(1e-280);

export function tailFromLog(logP: number): Tail {
  return logP < LOG_SMALLEST ? logP : Math.min(1, Math.exp(logP));
}

export function tailFromP(p: number): Tail {
  return p < 1e-280 ? Math.log(p) : p;
}

export function toP(tail: Tail): number {
  return tail > 0 ? tail : Math.exp(tail);
}

export function toLogP(tail: Tail): number {
  return tail > 0 ? Math.log(tail) : tail;
}

/** ln Σ exp(value) over the first `count` values. */
export function logSumExp(values: ArrayLike<number>, count = values.length): number {
  let top = -Infinity;
  for (let i = 0; i < count; i++) top = Math.max(top, values[i]);
  if (!Number.isFinite(top)) return top;
  let sum = 0;
  for (let i = 0; i < count; i++) sum += Math.exp(values[i] - top);
  return top + Math.log(sum);
}
