import { compare, compareReplicated, differenceMap, facets } from "akme";
import { plotDifference, plotFacets, plotPatterns } from "akme/plot";

/** Tests two patterns and draws the figures. With `replicates`, those are tested and the patterns only drawn. */
export function analyse(patterns, { replicates, labels, window, variance, unit, width }) {
  const [a, b] = replicates ?? patterns;
  const start = performance.now();
  const result = (replicates ? compareReplicated : compare)(a, b, { window, variance, bayesFactor: true });
  const milliseconds = performance.now() - start;
  const evidence = facets(result);
  const map = differenceMap(a, b, { window });
  const figures = [
    plotPatterns(patterns, { labels, window, unit, width, maxPoints: 1500 }),
    plotDifference(map, { labels, unit, width }),
    plotFacets(evidence, { unit, width, title: "Scales and directions" }),
  ];
  return {
    result,
    strongest: evidence.cells[0],
    flagged: map.significant.includes(1),
    figures,
    labels,
    unit,
    milliseconds,
    replicated: Boolean(replicates),
  };
}
