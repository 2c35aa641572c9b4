// Regions on a map: outlines with ticks that point inwards, and numbers.
import type { Region } from "../adaptive/region.js";
import { INK } from "./figure.js";
import type { Frame, Position } from "./frame.js";
import { markup } from "./markup.js";
import type { Markup } from "./markup.js";

/** In pixels. */
const BADGE = 8;
const TICK = 4;
const TICK_SPACING = 9;

const distance = (a: Position, b: Position) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export const REGION_SYMBOL = markup`<circle r="6.5" fill="none" stroke="${INK}" stroke-width="1.4"/><path d="M0 -6.5v3M0 6.5v-3M-6.5 0h3M6.5 0h-3" stroke="${INK}"/>`;

/** A region in pixels. Its radius is to its nearest vertex. */
interface Drawn {
  readonly centre: Position;
  readonly vertices: Position[];
  readonly radius: number;
}

function isInside({ left, right, height }: Frame, [x, y]: Position, margin: number): boolean {
  return x >= left + margin && x <= right - margin && y >= margin && y <= height - margin;
}

function inwardTicks({ centre, vertices, radius }: Drawn, frame: Frame): Markup[] {
  const every = 2 ** Math.ceil(Math.log2(Math.max(1, (TICK_SPACING * vertices.length) / (7 * radius))));
  return vertices
    .filter((vertex, i) => i % every === 0 && isInside(frame, vertex, 0) && distance(vertex, centre) > 0)
    .map((vertex) => {
      const share = Math.min(TICK, radius / 3) / distance(vertex, centre);
      return markup`M${vertex[0]} ${vertex[1]}l${share * (centre[0] - vertex[0])} ${share * (centre[1] - vertex[1])}`;
    });
}

/** A number stands against the outside of its outline, so that it hides nothing within, and clear of all others. */
function badgePlace(own: Drawn, all: readonly Drawn[], taken: readonly Position[], frame: Frame): Position {
  const { centre, vertices } = own;
  const places = vertices.map((vertex) => {
    const stretch = 1 + (BADGE - 1) / (distance(vertex, centre) || 1);
    return vertex.map((value, axis) => centre[axis] + stretch * (value - centre[axis]));
  });
  const clearance = (place: Position) =>
    Math.min(
      BADGE,
      ...taken.map((other) => distance(place, other) - 2 * BADGE),
      ...all.map((other) =>
        other === own ? Infinity : distance(place, other.centre) - other.radius - BADGE,
      ),
    );
  // Of places that are equally clear, the upper right is best.
  const merit = (place: Position) =>
    clearance(place) + (place[0] - centre[0] - place[1] + centre[1]) / (distance(place, centre) || 1);
  const [best = centre] = places
    .filter((place) => isInside(frame, place, BADGE))
    .sort((a, b) => merit(b) - merit(a));
  return best;
}

export function drawRegions(regions: readonly Region[], frame: Frame): Markup {
  const drawn = regions.map((region): Drawn => {
    const centre = frame.place(...region.centre);
    const vertices = region.outline.slice(1).map(([x, y]) => frame.place(x, y));
    const radius = Math.min(...vertices.map((vertex) => distance(vertex, centre)));
    // On a map of the world, the part beyond the seam is far away, and gets only its outline.
    const near = vertices.filter(
      (vertex) => distance(vertex, centre) <= 0.5 * (frame.right - frame.left) + radius,
    );
    return { centre, vertices: near, radius };
  });
  const outlines = regions.map(({ outline }, i) => {
    const path = frame.trace(outline);
    return markup`<path d="${path}" stroke="#fff" stroke-opacity="0.8" stroke-width="3.4"/><path class="region" d="${path}" stroke="${INK}" stroke-width="1.4"/><path class="inward" d="${inwardTicks(drawn[i], frame)}" stroke="${INK}"/>`;
  });
  const places: Position[] = [];
  for (const own of drawn) places.push(badgePlace(own, drawn, places, frame));
  const badges = places.map(
    ([x, y], i) =>
      markup`<circle cx="${x}" cy="${y}" r="${BADGE}" fill="${INK}" stroke="#fff"/><text class="number" x="${x}" y="${y + 4}" fill="#fff">${i + 1}</text>`,
  );
  return markup`<g fill="none" stroke-linejoin="round">${outlines}</g><g font-size="11" font-weight="700" text-anchor="middle">${badges}</g>`;
}
