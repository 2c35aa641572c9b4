export { spell } from "../message.js";
export { analyze } from "./analyze.js";
export { toGeoJson } from "./geojson.js";
export { inspect } from "./inspect.js";
export { toHtml } from "./report.js";
export { toCsv } from "./table.js";

export type { Advice, Message, Speller } from "../message.js";
export type { AnalysisSource } from "./inputs.js";
export type { ColumnSummary, Inspection } from "./inspect.js";
export type { AnalysisOptions } from "./options.js";
export type { Analysis, AnalysisRegion, Comparison, Figures, Verdict } from "./types.js";
