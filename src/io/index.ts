export { cutDates } from "./dates.js";
export { groupPoints } from "./labels.js";
export { findPlaceholders } from "./placeholders.js";
export { localProjection, projectionFromCrs } from "./projection.js";
export { readPoints } from "./read.js";
export { scanPoints } from "./scan.js";

export type { DateOrder } from "./date-text.js";
export type { DateUnit } from "./dates.js";
export type { Labels } from "./labels.js";
export type { Placeholders } from "./placeholders.js";
export type { Projection } from "./projection.js";
export type { PointTable } from "./read.js";
export type { PointChunk } from "./scan.js";
export type { ReadOptions, ReadSummary, Source } from "./types.js";
