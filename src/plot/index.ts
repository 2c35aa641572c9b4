export { plotDifference } from "./difference.js";
export { plotFacets } from "./facets.js";
export { plotPatterns } from "./patterns.js";

export type { DifferencePlotOptions } from "./difference.js";
export type { FigureOptions } from "./figure.js";
export type { PatternsOptions } from "./patterns.js";
