import { AkmeError, isList, quote } from "../errors.js";
import { chunkLength } from "../kernel/kernel.js";
import type { Kernel, Mask } from "../kernel/kernel.js";
import { emptyBox, widenBox } from "./chunks.js";
import { polygonMask } from "./mask.js";
import { convexHull, hullDiameter, polygonTest } from "./polygon.js";
import type { Vertex } from "./polygon.js";
import { MAX_COORDINATE, openPoints, toColumns } from "./reader.js";
import type { Points } from "./reader.js";

/** `[xmin, ymin, xmax, ymax]` (in more dimensions: all minima, then all maxima), or a polygon's vertices. */
export type Window = ArrayLike<number> | Points;

/** A checked window. */
export interface Domain {
  readonly box: readonly number[];
  readonly vertices?: readonly Vertex[];
  readonly diameter: number;
  /** Whether a point is in the window or on its edge, going by the first two axes. */
  contains(x: number, y: number): boolean;
  /** A polygon's mask, once the points that it has been asked for add up to enough to repay it. */
  maskFor?(points: number): Mask | undefined;
}

const MAX_VERTICES = 100_000;
const POINTS_FOR_A_MASK = 20_000;

export function boxDiameter(box: readonly number[], scales?: readonly number[]): number {
  const axes = box.length / 2;
  return Math.hypot(...box.slice(axes).map((high, axis) => (high - box[axis]) * (scales?.[axis] ?? 1)));
}

export function boxDomain(box: readonly number[]): Domain {
  const [left, bottom] = box;
  const [right, top] = box.slice(box.length / 2);
  return {
    box,
    diameter: boxDiameter(box),
    contains: (x, y) => x >= left && x <= right && y >= bottom && y <= top,
  };
}

export function toDomain(window: unknown, axes: number): Domain {
  const flat = isList(window) && typeof window[0] !== "object";
  if (!flat && axes === 2 && typeof window === "object" && window !== null) return polygonDomain(window);
  const box = (flat && window.length === 2 * axes ? Array.from(window) : []) as number[];
  if (
    box.length === 0 ||
    !box.every((edge) => typeof edge === "number" && Math.abs(edge) <= MAX_COORDINATE)
  ) {
    const form =
      axes === 2 ? "[xmin, ymin, xmax, ymax] or polygon vertices" : `${axes} minima, then ${axes} maxima`;
    throw new AkmeError("invalid-window", `window must be ${form}, all finite, not ${quote(window)}.`);
  }
  const bad = box.findIndex((low, axis) => low >= box[axes + axis]);
  if (bad >= 0) {
    throw new AkmeError(
      "invalid-window",
      `window ${quote(box)} has a minimum, ${box[bad]}, that is not below its maximum, ${box[axes + bad]}. ` +
        "A box is [xmin, ymin, xmax, ymax].",
    );
  }
  return boxDomain(box);
}

function polygonDomain(window: object): Domain {
  let vertices: Vertex[];
  try {
    const reader = openPoints(window, 2, "window");
    if (reader.count > MAX_VERTICES) {
      throw new Error(`window has ${reader.count} vertices; the limit is ${MAX_VERTICES}.`);
    }
    const [xs, ys] = toColumns(reader);
    vertices = Array.from(xs, (x, i) => Object.freeze([x, ys[i]] as const));
  } catch (error) {
    throw new AkmeError("invalid-window", (error as Error).message);
  }
  const hull = convexHull(vertices);
  if (hull.length < 3) {
    throw new AkmeError(
      "invalid-window",
      `window ${quote(vertices)} encloses no area. A box is [xmin, ymin, xmax, ymax].`,
    );
  }
  const box = emptyBox(2);
  for (const [x, y] of hull) widenBox(box, [x, y, x, y]);
  const contains = polygonTest(vertices, box);
  let mask: Mask | undefined;
  let seen = 0;
  const maskFor = (points: number) => {
    seen += points;
    return seen < POINTS_FOR_A_MASK ? undefined : (mask ??= polygonMask(vertices, box, contains));
  };
  return { box, vertices, diameter: hullDiameter(hull), contains, maskFor };
}

/** Counts the points that a kernel has just scanned and that lie outside a domain. */
export function countOutside(
  domain: Domain,
  kernel: Kernel,
  size: number,
  multiplicity?: Float64Array,
): number {
  const { box, vertices, contains } = domain;
  const { input, bounds } = kernel;
  const axes = box.length / 2;
  const stride = chunkLength(axes);
  let outside = 0;
  if (vertices) {
    const mask = domain.maskFor?.(size);
    const doubtful = mask && kernel.findMasked(mask, size);
    for (let k = 0; k < (doubtful ? doubtful.length : size); k++) {
      const i = doubtful ? doubtful[k] : k;
      if (!contains(input[i], input[stride + i])) outside += multiplicity ? multiplicity[i] : 1;
    }
  } else if (box.some((edge, i) => (i < axes ? bounds[i] < edge : bounds[i] > edge))) {
    for (let i = 0; i < size; i++) {
      let out = 0;
      for (let axis = 0; axis < axes; axis++) {
        const value = input[axis * stride + i];
        out |= Number(value < box[axis]) | Number(value > box[axes + axis]);
      }
      outside += multiplicity ? out * multiplicity[i] : out;
    }
  }
  return outside;
}
