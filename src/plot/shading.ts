// A signed quantity on a map: strong colours where it is significant, faint ones where it is not, and none without data.
import { contours } from "d3-contour";
import { interpolateRdBu } from "d3-scale-chromatic";
import { CHARACTER, INK, MARGIN, MUTED } from "./figure.js";
import type { Frame } from "./frame.js";
import { markup, shorten } from "./markup.js";
import type { Markup } from "./markup.js";

interface Grid {
  readonly width: number;
  readonly height: number;
  readonly extent: readonly number[];
}

/** Row by row from the bottom left. A place is significant, and has data, where that layer is at least 1. */
interface Layers {
  readonly values: Float64Array;
  readonly significance: Float64Array;
  readonly data: Float64Array;
}

/** Bands on each side of zero. */
const BANDS = 6;
/** The most samples along a map's longer side. */
const SAMPLES = 150;
const NEUTRAL = [233, 234, 236];

/** Even the first band is plainly coloured, so that a significant area can always be told from its surroundings. */
function strong(sign: number, band: number): string {
  return interpolateRdBu(0.5 - sign * (0.17 + (0.29 * band) / (BANDS - 1)));
}

function faint(sign: number, band: number): string {
  const tint = sign > 0 ? [232, 208, 202] : [200, 214, 229];
  return `rgb(${NEUTRAL.map((from, i) => Math.round(from + ((tint[i] - from) * band) / (BANDS - 1))).join(", ")})`;
}

/** A layer at a point of the plane, by bilinear interpolation. Beyond the grid it is 0. */
function valueAt({ width, height, extent }: Grid, layer: Float64Array, x: number, y: number): number {
  const cell = (extent[2] - extent[0]) / width;
  const [across, up] = [(x - extent[0]) / cell - 0.5, (y - extent[1]) / cell - 0.5];
  if (across < -1 || up < -1 || across > width || up > height) return 0;
  const [column, row] = [Math.floor(across), Math.floor(up)];
  const at = (i: number, j: number) =>
    layer[Math.max(0, Math.min(height - 1, j)) * width + Math.max(0, Math.min(width - 1, i))];
  const along = (j: number) => at(column, j) + (across - column) * (at(column + 1, j) - at(column, j));
  return along(row) + (up - row) * (along(row + 1) - along(row));
}

/** The layers are sampled on a grid of pixels, so the contours suit any frame. Colours end at ±`limit`. */
export function shade(
  frame: Frame,
  grid: Grid,
  limit: number,
  layers: Layers,
): { body: Markup; anySignificant: boolean } {
  const { left, right, height } = frame;
  const spacing = Math.max(2, Math.max(right - left, height) / SAMPLES);
  const [columns, rows] = [right - left, height].map((length) => Math.ceil(length / spacing));
  const [stepX, stepY] = [(right - left) / columns, height / rows];
  const points = Array.from({ length: columns * rows }, (_, i) =>
    frame.pointAt(left + ((i % columns) + 0.5) * stepX, (Math.floor(i / columns) + 0.5) * stepY),
  );
  const sampled = (layer: Float64Array) =>
    points.map((point) => (point ? valueAt(grid, layer, point[0], point[1]) : 0));
  const values = sampled(layers.values);
  const withData = sampled(layers.data).map((data) => data - 1);
  const significant = sampled(layers.significance).map((each, i) => Math.min(each - 1, withData[i]));

  const tracer = contours().size([columns, rows]);
  const tenths = (pixel: number) => Math.round(10 * pixel) / 10;
  /** Path data for where a margin is at least 0. */
  const outline = (margins: number[]): string =>
    tracer
      .contour(margins, 0)
      .coordinates.flat()
      .map(
        (ring) => `M${ring.map(([i, j]) => `${tenths(left + i * stepX)} ${tenths(j * stepY)}`).join("L")}Z`,
      )
      .join("");
  const bands = (area: number[], colour: typeof strong, first: number) =>
    [-1, 1].flatMap((sign) =>
      Array.from({ length: BANDS - first }, (_, i) => {
        const band = first + i;
        const path = outline(
          values.map((value, k) => Math.min(area[k], (sign * BANDS * value) / limit - band)),
        );
        return path && markup`<path d="${path}" fill="${colour(sign, band)}"/>`;
      }),
    );

  const edge = outline(significant);
  const body = markup`<g fill-rule="evenodd"><path d="${outline(withData)}" fill="${faint(1, 0)}"/>${bands(withData, faint, 1)}${edge && bands(significant, strong, 0)}</g>
<path class="significant" d="${edge}" fill="none" stroke="${INK}" stroke-opacity="0.45" stroke-width="0.6" stroke-linejoin="round"/>`;
  return { body, anySignificant: edge !== "" };
}

export const SHADING_KEY_HEIGHT = 62;

/** A bar of the strong colours over one of the faint, with texts above their ends, and ticks at shares of their length. */
export function shadingKey(
  ends: [string, string],
  ticks: [share: number, text: string][],
  top: number,
  width: number,
): Markup {
  const length = width - 2 * MARGIN - 14 * CHARACTER;
  const step = length / (2 * BANDS);
  const room = Math.floor(length / 2 / 6.6);
  const row = (colour: typeof strong, y: number, name: string) =>
    markup`<g shape-rendering="crispEdges">${Array.from({ length: 2 * BANDS }, (_, i) => markup`<rect x="${i * step}" y="${y}" width="${step + 0.5}" height="11" fill="${i < BANDS ? colour(-1, BANDS - 1 - i) : colour(1, i - BANDS)}"/>`)}</g><text x="${length + 8}" y="${y + 9.5}" fill="${MUTED}">${name}</text>`;
  const anchor = (share: number) => (share === 0 ? "start" : share === 1 ? "end" : "middle");
  return markup`<g transform="translate(${MARGIN} ${top})">
<text y="10">${shorten(ends[0], room)}</text><text x="${length}" y="10" text-anchor="end">${shorten(ends[1], room)}</text>
${row(strong, 16, "significant")}${row(faint, 29, "not significant")}
${ticks.map(([share, text]) => markup`<path d="M${share * length} 40v3" stroke="${MUTED}"/><text x="${share * length}" y="55" text-anchor="${anchor(share)}" fill="${MUTED}">${text}</text>`)}
</g>`;
}
