const NODES = 14;

/** The Chebyshev series that matches `exact` at its nodes between `from` and `from + width`. */
function fitPiece(exact: (x: number) => number, from: number, width: number): Float64Array {
  const series = new Float64Array(NODES);
  for (let node = 0; node < NODES; node++) {
    const angle = (Math.PI * (node + 0.5)) / NODES;
    const value = exact(from + (width * (1 + Math.cos(angle))) / 2);
    for (let k = 0; k < NODES; k++) series[k] += (2 / NODES) * value * Math.cos(k * angle);
  }
  return series;
}

/**
 * A quick copy of a smooth function from `start` upwards, in pieces of one `width` that are fitted when first needed. If the
 * function is analytic within two widths of a piece, the copy is good to about 1e-13 of its size there.
 */
export function tabulate(exact: (x: number) => number, start: number, width: number): (x: number) => number {
  const pieces: (Float64Array | undefined)[] = [];
  return (x) => {
    const position = (x - start) / width;
    const piece = Math.floor(position);
    const series = (pieces[piece] ??= fitPiece(exact, start + piece * width, width));
    // Clenshaw's recurrence.
    const local = 2 * (position - piece) - 1;
    let current = 0;
    let previous = 0;
    for (let k = NODES - 1; k > 0; k--) {
      const next = series[k] - previous + 2 * local * current;
      previous = current;
      current = next;
    }
    return series[0] / 2 - previous + local * current;
  };
}
