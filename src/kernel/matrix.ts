/** Numbers row by row. As a grid of cells, row 0 is at the bottom. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns) };
}

/** (a × b)ᵀ, skipping the zeros of a. */
function transposedProduct(a: Matrix, b: Matrix): Matrix {
  const product = zeros(b.columns, a.rows);
  const line = new Float64Array(b.columns);
  for (let row = 0; row < a.rows; row++) {
    line.fill(0);
    for (let k = 0; k < a.columns; k++) {
      const factor = a.values[row * a.columns + k];
      if (factor === 0) continue;
      for (let column = 0, at = k * b.columns; column < line.length; column++)
        line[column] += factor * b.values[at++];
    }
    for (let column = 0; column < line.length; column++) product.values[column * a.rows + row] = line[column];
  }
  return product;
}

/** `Kernel.transform` in plain JS. */
export function jsTransform(left: Matrix, grid: Matrix, right: Matrix): Matrix {
  return transposedProduct(right, transposedProduct(left, grid));
}
