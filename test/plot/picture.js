// Reads a map's SVG as a person would: places by the axes' numbers, and meanings by the legend.
import { many, pairs, points } from "../helpers.js";

/** Its two ranges share no number with each other, or with anything else that a figure prints. */
export const WINDOW = [1000, 5000, 1100, 5100];
/** No mirror or turn of the window takes one spot to the other. */
export const SPOTS = [
  [1075, 5030],
  [1020, 5055],
];

/** An even scatter, and a fifth as many points again around a spot. */
export function withSpot([x, y], count, seed) {
  return pairs(
    points(count, seed, (u, v, i) =>
      i % 6 ? [WINDOW[0] + 100 * u, WINDOW[1] + 100 * v] : [x + 10 * (u - 0.5), y + 10 * (v - 0.5)],
    ),
  );
}

const numbers = (text = "") => (text.match(/-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/g) ?? []).map(Number);

/** A path's rings. A curve counts as the line between its ends. */
export function ringsOf(path) {
  const rings = [];
  let at = [0, 0];
  for (const [, letter, text] of path.matchAll(/([a-df-z])([^a-df-z]*)/gi)) {
    const command = letter.toUpperCase();
    if (command === "Z") at = rings.at(-1)[0];
    if (command === "M") rings.push([]);
    const size = { H: 1, V: 1, Q: 4, S: 4, C: 6, A: 7 }[command] ?? 2;
    for (const values = numbers(text); values.length > 0;) {
      const step = values.splice(0, size);
      const end =
        command === "H" ? [step[0], undefined] : command === "V" ? [undefined, step[0]] : step.slice(-2);
      at = end.map((value, axis) =>
        value === undefined ? at[axis] : letter === command ? value : at[axis] + value,
      );
      rings.at(-1).push(at);
    }
  }
  return rings;
}

/** The filled shapes and the texts, in painting order, with inherited attributes and translations applied. */
export function elementsOf(svg) {
  const [shapes, texts] = [[], []];
  const open = [{ origin: [0, 0] }];
  for (const [, closing, tag, list, empty, text] of svg.matchAll(/<(\/?)(\w+)([^>]*?)(\/?)>([^<]*)/g)) {
    if (closing) {
      open.pop();
      continue;
    }
    const own = Object.fromEntries(
      Array.from(list.matchAll(/([\w-]+)="([^"]*)"/g), (match) => match.slice(1)),
    );
    const parent = open.at(-1);
    const [right = 0, down = 0] = numbers(/translate\(([^)]*)/.exec(own.transform)?.[1]);
    const origin = [parent.origin[0] + right, parent.origin[1] + down];
    const state = { origin, fill: own.fill ?? parent.fill, rule: own["fill-rule"] ?? parent.rule };
    if (!empty) open.push(state);

    const place = ([x, y]) => [origin[0] + x, origin[1] + y];
    const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(own[name] ?? 0));
    if (tag === "text") texts.push({ text, at: place([x, y]) });
    if ((tag !== "path" && tag !== "rect") || state.fill === "none") continue;
    const rings = ringsOf(own.d ?? `M${x} ${y}h${width}v${height}H${x}Z`);
    shapes.push({ ...state, tag, rings: rings.map((ring) => ring.map(place)) });
  }
  return { shapes, texts };
}

export function covers({ rings, rule }, [x, y]) {
  let winding = 0;
  for (const ring of rings) {
    ring.forEach(([x1, y1], i) => {
      const [x0, y0] = ring.at(i - 1);
      if (y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0)) winding += Math.sign(y1 - y0);
    });
  }
  return (rule === "evenodd" ? winding % 2 : winding) !== 0;
}

export function hueOf(fill = "") {
  const hex = /^#([\da-f]{6}|[\da-f]{3})$/i.exec(fill)?.[1];
  const [red, , blue] = hex
    ? many(3, (i) => parseInt(hex.length === 3 ? hex[i].repeat(2) : hex.slice(2 * i, 2 * i + 2), 16))
    : numbers(fill);
  return red > blue + 50 ? "red" : blue > red + 50 ? "blue" : "pale";
}

/** Of a page's figures, the one with the most coloured contours. */
export function differenceFigure(html) {
  const contours = (svg) =>
    elementsOf(svg).shapes.filter(({ tag, fill }) => tag === "path" && hueOf(fill) !== "pale").length;
  return html.match(/<svg.*?<\/svg>/gs).reduce((best, svg) => (contours(svg) > contours(best) ? svg : best));
}

export function readPicture(svg) {
  const { shapes, texts } = elementsOf(svg);

  function pixel(value, axis) {
    const ticks = texts
      .map(({ text, at }) => ({ value: Number(text.replaceAll(",", "")), pixel: at[axis] }))
      .filter((tick) => tick.value >= WINDOW[axis] && tick.value <= WINDOW[axis + 2]);
    const [first, last] = [ticks[0], ticks.at(-1)];
    return first.pixel + ((value - first.value) * (last.pixel - first.pixel)) / (last.value - first.value);
  }

  const fillAt = (point) => shapes.findLast((shape) => covers(shape, point.map(pixel)))?.fill;

  return {
    pixelOf: (point) => point.map(pixel),
    fillAt,
    hueAt: (point) => hueOf(fillAt(point)),

    /** The hue of the coloured shape nearest to the lowest text that names `label` but not `other`. */
    hueBeside(label, other) {
      const { at } = texts
        .filter(({ text }) => text.includes(label) && !text.includes(other))
        .reduce((lowest, each) => (each.at[1] > lowest.at[1] ? each : lowest));
      const distance = ({ rings }) =>
        Math.min(...rings.flat().map(([x, y]) => Math.hypot(x - at[0], y - at[1])));
      const coloured = shapes.filter(({ fill }) => hueOf(fill) !== "pale");
      return hueOf(coloured.reduce((best, shape) => (distance(shape) < distance(best) ? shape : best)).fill);
    },
  };
}
