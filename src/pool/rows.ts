// Embeddings and samples as rows of numbers, which pass between threads without being cloned.
import type { Embedder } from "../embedding/embedder.js";
import type { Embedding, Weighted } from "../embedding/embedding.js";
import type { Sample } from "../inference/sample.js";

/** The fields of a row, in order: single numbers, then lists with their lengths. The first number is never 0. */
export interface Layout<T> {
  readonly numbers: readonly (keyof T & string)[];
  readonly lists: readonly (readonly [name: keyof T & string, length: number])[];
}

function momentLists({ plan }: Embedder) {
  return [
    ["mean", plan.featureCount],
    ["variance", plan.featureCount],
  ] as const;
}

export function embeddingLayout(embedder: Embedder): Layout<Embedding> {
  return {
    numbers: ["count", "outside"],
    lists: [["bounds", 2 * embedder.plan.axes], ...momentLists(embedder)],
  };
}

export function weightedLayout(embedder: Embedder): Layout<Weighted> {
  return { numbers: ["total"], lists: [["shares", 3], ...momentLists(embedder)] };
}

export function sampleLayout(embedder: Embedder): Layout<Sample> {
  return {
    numbers: ["count", "size", "df", "reach", "points", "outside", "sparsity", "plain"],
    lists: momentLists(embedder),
  };
}

function widthOf<T>({ numbers, lists }: Layout<T>): number {
  return lists.reduce((sum, [, length]) => sum + length, numbers.length);
}

/** An item that is undefined leaves a row of zeros. A missing field becomes 0, and a truth 0 or 1. */
export function packRows<T>(layout: Layout<T>, items: readonly (T | undefined)[]): Float64Array {
  const width = widthOf(layout);
  const rows = new Float64Array(items.length * width);
  items.forEach((item, i) => {
    if (!item) return;
    let at = i * width;
    for (const name of layout.numbers) rows[at++] = Number(item[name] ?? 0);
    for (const [name, length] of layout.lists) {
      rows.set(item[name] as ArrayLike<number>, at);
      at += length;
    }
  });
  return rows;
}

/** Each item gets a buffer of its own, so that keeping one does not keep them all. */
export function unpackRows<T>(layout: Layout<T>, rows: Float64Array): (T | undefined)[] {
  const width = widthOf(layout);
  return Array.from({ length: rows.length / width }, (_, i) => {
    if (rows[i * width] === 0) return undefined;
    const row = rows.slice(i * width, (i + 1) * width);
    const item: Record<string, number | Float64Array> = {};
    let at = 0;
    for (const name of layout.numbers) item[name] = row[at++];
    for (const [name, length] of layout.lists) item[name] = row.subarray(at, (at += length));
    return item as T;
  });
}
