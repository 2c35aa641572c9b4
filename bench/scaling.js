// The cost of a point from 10 to 10,000,000, as a table and a chart.
import { writeFileSync } from "node:fs";
import { featureMap } from "akme";
import { scaleLog } from "d3-scale";
import { baselineEmbed, baselineMap } from "./baseline.js";
import { figure, median, table, time, uniform, window } from "./measure.js";
import { embeddingPeers } from "./peers.js";

const COUNTS = [10, 30, 100, 1e3, 1e4, 1e5, 1e6, 1e7];
/** The others stop here. */
const OTHERS_UP_TO = 1e6;
const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#56616d", "#b8860b"];

/** These lines end close to others. */
const LABEL_SHIFTS = { NumPy: -4, "Plain JS": 12, "C, moment grid": 26 };

function chart(names, rows) {
  const x = scaleLog([10, 1e7], [60, 560]);
  const y = scaleLog([5, 20000], [300, 40]);
  const text = (left, top, content, more = "") =>
    `<text x="${left.toFixed(1)}" y="${top.toFixed(1)}" ${more}>${content}</text>`;
  const lines = names.map((name, i) => {
    const spots = rows.flatMap((row, r) => (row[i] ? [[x(COUNTS[r]), y(row[i])]] : []));
    const path = spots.map((spot) => spot.map((value) => value.toFixed(1))).join(" ");
    return `<polyline points="${path}" fill="none" stroke="${COLOURS[i]}" stroke-width="2.5"/>${text(spots.at(-1)[0] + 8, spots.at(-1)[1] + (LABEL_SHIFTS[name] ?? 4), name, `fill="${COLOURS[i]}" font-weight="600"`)}`;
  });
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="345" font-family="system-ui, sans-serif" font-size="12" fill="#56616d"><rect width="640" height="345" fill="#fff"/>',
    text(
      14,
      22,
      "Nanoseconds a point to embed (lower is better)",
      'font-size="14" font-weight="600" fill="#1f2933"',
    ),
    ...[10, 100, 1000, 10000].map(
      (value) =>
        `<path d="M60 ${y(value).toFixed(1)}H560" stroke="#dde2e8"/>${text(52, y(value) + 4, figure(value), 'text-anchor="end"')}`,
    ),
    ...COUNTS.filter((count) => count !== 30).map((count) =>
      text(x(count), 316, figure(count), 'text-anchor="middle"'),
    ),
    text(310, 336, "points", 'text-anchor="middle"'),
    ...lines,
    "</svg>\n",
  ].join("\n");
}

export function scaling({ chart: path }) {
  const [map, frequencies] = [featureMap({ window }), baselineMap()];
  const inJs = featureMap({ window, backend: "js" });
  const contenders = [
    ["akme", (points) => time(() => map.embed(points))],
    ["akme on JS", (points) => time(() => inJs.embed(points))],
    ["Plain JS", (points) => time(() => baselineEmbed(frequencies, points))],
    ...embeddingPeers(),
  ];
  const names = contenders.map(([name]) => name);
  const print = table("Nanoseconds a point", "Points", ...names);
  const rows = COUNTS.map((count) => {
    const points = uniform(count);
    const rounds = Array.from({ length: 3 }, () =>
      contenders.map(([, run], i) => (i === 0 || count <= OTHERS_UP_TO ? (1e9 * run(points)) / count : 0)),
    );
    const row = names.map((_, i) => median(rounds.map((round) => round[i])));
    print(figure(count), ...row.map((value) => (value ? figure(value) : "")));
    return row;
  });
  if (path) writeFileSync(path, chart(names, rows));
}
