// Quadrature nodes over a window.
import type { MapPlan } from "../embedding/plan.js";
import type { Vertex } from "../points/polygon.js";
import type { Domain } from "../points/window.js";
import { legendreRule } from "../stats/gauss-rule.js";

export interface Nodes {
  readonly columns: Float64Array[];
  /** In proportion to the area or volume that each node stands for. */
  readonly weights: Float64Array;
}

const ORDER = 8;
const MAX_PANELS = 64;

/**
 * Gauss–Legendre panels along horizontal lines through a polygon. The panels in y break at the vertices, so each
 * covers a strip whose edges are straight; with more vertices than that allows, they are evenly spaced.
 */
function polygonNodes(vertices: readonly Vertex[], panel: number): Nodes {
  const rule = legendreRule(ORDER);
  const short = legendreRule(3);
  const cover = (from: number, to: number, visit: (at: number, weight: number) => void) => {
    const panels = Math.ceil((to - from) / panel);
    const width = (to - from) / panels;
    const { roots, weights } = width < panel / 16 ? short : rule;
    for (let i = 0; i < panels; i++)
      roots.forEach((root, j) => visit(from + (i + root) * width, width * weights[j]));
  };
  let levels = [...new Set(vertices.map(([, y]) => y))].sort((a, b) => a - b);
  const [bottom, top] = [levels[0], levels[levels.length - 1]];
  if (levels.length > 512)
    levels = Array.from({ length: 513 }, (_, i) => bottom + ((top - bottom) * i) / 512);

  const [xs, ys, areas]: number[][] = [[], [], []];
  for (let i = 1; i < levels.length; i++) {
    cover(levels[i - 1], levels[i], (y, height) => {
      const crossings: number[] = [];
      vertices.forEach((a, j) => {
        const b = vertices[(j + 1) % vertices.length];
        if (a[1] > y !== b[1] > y) crossings.push(a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0]));
      });
      crossings.sort((a, b) => a - b);
      for (let j = 0; j < crossings.length; j += 2) {
        cover(crossings[j], crossings[j + 1], (x, width) => {
          xs.push(x);
          ys.push(y);
          areas.push((width / panel) * (height / panel));
        });
      }
    });
  }
  return { columns: [Float64Array.from(xs), Float64Array.from(ys)], weights: Float64Array.from(areas) };
}

/** A Kronecker sequence on powers of the root of xᵈ⁺¹ = x + 1, which fills a box evenly in any dimension. */
function boxNodes(box: readonly number[], count: number): Nodes {
  const axes = box.length / 2;
  let root = 2;
  for (let i = 0; i < 40; i++) root = (1 + root) ** (1 / (axes + 1));
  const columns = box.slice(axes).map((high, axis) => {
    const step = root ** -(axis + 1);
    return new Float64Array(count).map((_, i) => box[axis] + (high - box[axis]) * ((0.5 + i * step) % 1));
  });
  return { columns, weights: new Float64Array(count).fill(1) };
}

/** Nodes for integrating a map's features over a domain. Each level has four times the nodes; past the last, none. */
export function windowNodes({ box, vertices }: Domain, plan: MapPlan, level: number): Nodes | undefined {
  if (plan.axes > 2) return level < 5 ? boxNodes(box, 2 ** 12 * 4 ** level) : undefined;
  const [left, bottom, right, top] = box;
  const side = Math.max(right - left, top - bottom);
  // At level 0 the fastest feature turns by at most 12 radians in a panel.
  const panels = Math.min(MAX_PANELS, Math.max(4, (side * plan.steepestSlope) / 12)) * 2 ** level;
  if (panels > 2 * MAX_PANELS) return undefined;
  return polygonNodes(
    vertices ?? [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ],
    side / panels,
  );
}
