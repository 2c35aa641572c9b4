export { loadCoastlines } from "./coastlines.js";
export { plotDifference } from "./difference.js";
export { plotFacets } from "./facets.js";
export { plotPatterns } from "./patterns.js";
export { plotRatio } from "./ratio.js";

export type { Coastlines } from "./coastlines.js";
export type { DifferencePlotOptions } from "./difference.js";
export type { FigureOptions } from "./figure.js";
export type { PatternsOptions } from "./patterns.js";
export type { RatioPlotOptions } from "./ratio.js";
