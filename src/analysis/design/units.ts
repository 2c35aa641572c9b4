// What a question takes for independent.
import type { Table } from "../load/table.js";
import { assumesIndependence } from "../options.js";
import type { AnalysisOptions } from "../options.js";
import type { Contrast } from "./contrast.js";
import type { SamplingUnits } from "./study-design.js";

export function chooseUnits(table: Table, { groups }: Contrast, options: AnalysisOptions): SamplingUnits {
  const hasPoints = !table.embeddings && groups.every(({ saved }) => !saved);
  return {
    replicated: table.replicate !== undefined,
    paired: options.paired,
    column: table.unit,
    range: options.dependenceRange,
    assumed: hasPoints && assumesIndependence(options),
    dates: table.dates,
  };
}
