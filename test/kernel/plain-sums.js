// The reference for every kernel: a sine and a cosine of every point, from `Math`.
import { embed } from "../../src/embedding/embedder.ts";
import { mapOf } from "../../src/embedding/resolve.ts";
import { createJsKernel } from "../../src/kernel/js.ts";
import { withAmounts } from "../../src/points/amounts.ts";
import { openPoints } from "../../src/points/reader.ts";

const kernel = createJsKernel({ useGrid: false });

export function plainSums({ spec }, points, amounts = {}) {
  const reader = withAmounts(openPoints(points, spec.dimensions, "The pattern"), amounts, kernel);
  return embed({ ...mapOf(spec, "The map"), kernel }, reader);
}
