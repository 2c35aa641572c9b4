export type Vertex = readonly [number, number];

function cross(a: Vertex, b: Vertex, c: Vertex): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The convex hull, anticlockwise, by Andrew's monotone chain. */
export function convexHull(vertices: readonly Vertex[]): Vertex[] {
  const sorted = [...vertices].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const side = (ordered: Vertex[]) => {
    const chain: Vertex[] = [];
    for (const vertex of ordered) {
      while (chain.length > 1 && cross(chain[chain.length - 2], chain[chain.length - 1], vertex) <= 0)
        chain.pop();
      chain.push(vertex);
    }
    return chain.slice(0, -1);
  };
  return side(sorted).concat(side(sorted.reverse()));
}

/** The largest distance between two vertices of a convex hull, by rotating calipers. */
export function hullDiameter(hull: readonly Vertex[]): number {
  const at = (i: number) => hull[i % hull.length];
  let diameter = 0;
  for (let i = 0, far = 1; i < hull.length; i++) {
    while (cross(at(i), at(i + 1), at(far + 1)) > cross(at(i), at(i + 1), at(far))) far++;
    // Both ends of the opposite edge count, in case it is parallel.
    for (const a of [at(i), at(i + 1)]) {
      for (const b of [at(far), at(far + 1)])
        diameter = Math.max(diameter, Math.hypot(a[0] - b[0], a[1] - b[1]));
    }
  }
  return diameter;
}

/** An even-odd containment test that looks only at the edges in a point's horizontal slab. Edges count as inside. */
export function polygonTest(
  vertices: readonly Vertex[],
  box: readonly number[],
): (x: number, y: number) => boolean {
  const [left, bottom, right, top] = box;
  const next = (i: number) => vertices[(i + 1) % vertices.length];
  const crossings =
    vertices.reduce((sum, vertex, i) => sum + Math.abs(next(i)[1] - vertex[1]), 0) / (top - bottom);
  const slabCount = Math.ceil(Math.min(4 * vertices.length, 1e6 / crossings));
  const scale = slabCount / (top - bottom);
  const slabs = Array.from({ length: slabCount + 1 }, (): number[] => []);
  vertices.forEach((vertex, i) => {
    const [low, high] = vertex[1] <= next(i)[1] ? [vertex, next(i)] : [next(i), vertex];
    for (let slab = Math.floor((low[1] - bottom) * scale); slab <= (high[1] - bottom) * scale; slab++) {
      slabs[slab].push(low[0], low[1], high[0], high[1]);
    }
  });
  const slack = 4 * Number.EPSILON * Math.max(...box.map(Math.abs));

  return (x, y) => {
    if (x < left || x > right || y < bottom || y > top) return false;
    const edges = slabs[Math.floor((y - bottom) * scale)];
    let inside = 0;
    for (let i = 0; i < edges.length; i += 4) {
      if (y < edges[i + 1] || y > edges[i + 3]) continue;
      const run = edges[i + 2] - edges[i];
      const rise = edges[i + 3] - edges[i + 1];
      const side = run * (y - edges[i + 1]) - rise * (x - edges[i]);
      const onLine = Math.abs(side) <= slack * (Math.abs(run) + rise);
      if (onLine && (rise > 0 || (x - edges[i]) * (x - edges[i + 2]) <= 0)) return true;
      if (y < edges[i + 3]) inside ^= Number(side > 0);
    }
    return inside === 1;
  };
}
