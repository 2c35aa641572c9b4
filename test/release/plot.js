// akme/plot. Figures may be redrawn, so only this is observed: each option is accepted, and takes effect.
import { compare, differenceMap, facets } from "akme";
import { plotDifference, plotFacets, plotPatterns } from "akme/plot";
import { A, B, PENTAGON } from "./inputs.js";

const widthOf = (svg) => Number(/^<svg[^>]*\swidth="([\d.]+)"/.exec(svg)?.[1]);

function observeFigure(draw, texts, others) {
  const svg = draw({ width: 700, title: "Herons", unit: "furlong", ...texts });
  const shown = ["Herons", "furlong", ...Object.values(texts).flat()];
  return {
    isSvg: svg.startsWith("<svg") && svg.trimEnd().endsWith("</svg>"),
    widths: [draw(), svg, draw({ width: 280 })].map(widthOf),
    shows: Object.fromEntries(shown.map((text) => [text, svg.includes(text)])),
    changes: others.map((options) => draw(options) !== draw()),
  };
}

export function observePlot() {
  const labels = ["nests", "roosts"];
  const map = differenceMap(A, B, { resolution: 32 });
  const evidence = facets(compare(A, B));
  return {
    plotPatterns: observeFigure((options) => plotPatterns([A, B], options), { labels }, [
      { window: PENTAGON },
      { maxPoints: 20 },
    ]),
    plotDifference: observeFigure((options) => plotDifference(map, options), { labels }, [
      { value: "z" },
      { value: "difference" },
    ]),
    plotFacets: observeFigure((options) => plotFacets(evidence, options), {}, []),
  };
}
