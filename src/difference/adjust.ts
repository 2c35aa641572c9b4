// Adjusting a cell's p-value for having searched the whole map.

/** The Euler characteristic, half the perimeter and the area of the searched cells. Lengths are in units of the noise's roughness. */
export interface SearchedArea {
  readonly cells: number;
  readonly pieces: number;
  readonly halfPerimeter: number;
  readonly area: number;
}

/**
 * Measures a mask as a lattice of points, edges and squares (Worsley et al. 1996). Noise smoothed by a Gaussian of
 * bandwidth `spread` cells has slopes of variance 1 / (2 spread²).
 */
export function measure(mask: Uint8Array, width: number, spread: number): SearchedArea {
  let [cells, edges, area] = [0, 0, 0];
  for (let i = 0; i < mask.length; i++) {
    if (!mask[i]) continue;
    const right = (i + 1) % width > 0 && mask[i + 1] === 1;
    const above = i + width < mask.length && mask[i + width] === 1;
    cells++;
    edges += Number(right) + Number(above);
    area += Number(right && above && mask[i + width + 1] === 1);
  }
  return {
    cells,
    pieces: Math.max(1, cells - edges + area),
    halfPerimeter: (edges - 2 * area) / (Math.SQRT2 * spread),
    area: area / (2 * spread * spread),
  };
}

/**
 * The chance that a null map reaches |t| anywhere, at any of the bandwidths that could have been chosen.
 * For each it is the expected Euler characteristic of a t field's excursions (Worsley 1994), or Bonferroni's bound if
 * that is lower. `p` is the cell's own.
 */
export function adjust(t: number, df: number, p: number, areas: readonly SearchedArea[]): number {
  const height = Math.max(1, Math.abs(t));
  const decay = 2 * Math.exp((-(df - 1) / 2) * Math.log1p((height * height) / df));
  let chance = 0;
  for (const searched of areas) {
    const edge = searched.halfPerimeter / (2 * Math.PI);
    const interior = (searched.area * height) / (2 * Math.PI) ** 1.5;
    chance += Math.min(searched.cells * p, searched.pieces * p + (edge + interior) * decay);
  }
  return Math.min(1, chance);
}
