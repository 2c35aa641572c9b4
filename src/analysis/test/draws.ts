/** How often to resample. The findings of a batch need smaller p-values, and so more draws to reach them. */
export function drawsFor(comparisons: number, fdr: number): number {
  return Math.min(20_000, Math.max(1000, Math.ceil((4 * comparisons) / fdr))) - 1;
}
