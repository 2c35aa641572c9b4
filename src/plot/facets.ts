import { interpolateYlGnBu } from "d3-scale-chromatic";
import { AkmeError, quote } from "../errors.js";
import type { Facet, Facets } from "../inference/facets.js";
import {
  CHARACTER,
  COLOUR_BAR_HEIGHT,
  INK,
  MARGIN,
  MUTED,
  checkFigure,
  colourBar,
  figure,
  legend,
  withUnit,
} from "./figure.js";
import type { FigureOptions } from "./figure.js";
import { brief, markup } from "./markup.js";

const STEPS = 24;

/**
 * The evidence at each scale and direction, as SVG text.
 *
 * @example plotFacets(facets(compare(a, b)), { unit: "km" })
 */
export function plotFacets(facets: Facets, options: FigureOptions = {}): string {
  const width = checkFigure(options, [], "plotFacets");
  if (
    ![facets?.cells, facets?.scales, facets?.directions].every(
      (list) => Array.isArray(list) && list.length > 0,
    )
  ) {
    throw new AkmeError("invalid-argument", `plotFacets takes the result of facets, not ${quote(facets)}.`);
  }
  const { title = "At which scales and directions", unit } = options;
  const scales = [...facets.scales].sort((a, b) => b.wavelength - a.wavelength);
  const degrees = facets.directions.map((direction) => direction.degrees).sort((a, b) => a - b);
  const left =
    MARGIN + 22 + CHARACTER * Math.max(...scales.map(({ wavelength }) => brief(wavelength).length));
  const across = width - left - MARGIN;
  const height = Math.min(across, 40 * scales.length);
  const [cellWidth, cellHeight] = [across / degrees.length, height / scales.length];

  const strength = ({ logHarmonicMean }: Facet) => Math.max(0, -logHarmonicMean / Math.LN10);
  const most = Math.max(4, 2 * Math.ceil(strength(facets.cells[0]) / 2));
  // The power keeps weak evidence visible beside strong.
  const colour = (share: number) => interpolateYlGnBu(0.94 * share ** 0.75);
  const cells = facets.cells.map((cell) => {
    // In a random Fourier map each direction has its own wavelength, and a row is a bandwidth.
    const exact = scales.findIndex(
      ({ sigma, wavelength }) => sigma === cell.sigma && wavelength === cell.wavelength,
    );
    const x = left + cellWidth * degrees.indexOf(cell.degrees);
    const y = cellHeight * (exact >= 0 ? exact : scales.findIndex(({ sigma }) => sigma === cell.sigma));
    const share = strength(cell) / most;
    const dot = markup`<circle cx="${x + cellWidth / 2}" cy="${y + cellHeight / 2}" r="${Math.min(3.5, cellWidth / 3, cellHeight / 3)}" fill="${share > 0.42 ? "#fff" : INK}"/>`;
    return markup`<g><title>wavelength ${brief(cell.wavelength)}, ${brief(cell.degrees)}°: adjusted p = ${brief(cell.pValue)}</title><rect x="${x}" y="${y}" width="${cellWidth}" height="${cellHeight}" fill="${colour(share)}" stroke="#fff" stroke-width="${Math.min(1.5, cellWidth / 8, cellHeight / 8)}"/>${cell.significant && dot}</g>`;
  });

  const axes = markup`<g fill="${MUTED}">
${scales.map(({ wavelength }, row) => row % Math.ceil(14 / cellHeight) === 0 && markup`<text x="${left - 6}" y="${cellHeight * (row + 0.5) + 4}" text-anchor="end">${brief(wavelength)}</text>`)}
${degrees.map((angle, column) => column % Math.ceil(38 / cellWidth) === 0 && markup`<text x="${left + cellWidth * (column + 0.5)}" y="${height + 17}" text-anchor="middle">${Math.round(angle)}°</text>`)}
<text x="${left + across / 2}" y="${height + 34}" text-anchor="middle">direction, from the x axis</text>
<text transform="translate(${MARGIN + 8} ${height / 2}) rotate(-90)" text-anchor="middle">${withUnit("wavelength", unit)}</text>
</g>`;
  const colours = Array.from({ length: STEPS }, (_, step) => colour(step / (STEPS - 1)));
  const bar = colourBar(
    colours,
    ["p-value, before adjusting", ""],
    [
      [0, "1"],
      [0.5, `1e−${most / 2}`],
      [1, `1e−${most}`],
    ],
    height + 44,
    width,
  );
  const count = facets.cells.filter((cell) => cell.significant).length;
  const verdict = `${count || "none"} significant at ${facets.alpha}, adjusted`;
  const key = legend([[markup`<circle r="3.5"/>`, verdict]], height + 44 + COLOUR_BAR_HEIGHT, width);
  return figure(
    width,
    key.bottom,
    title,
    `Evidence by wavelength and direction: ${verdict}.`,
    markup`${cells}${axes}${bar}${key.body}`,
  );
}
