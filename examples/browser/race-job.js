import { featureMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { baselineEmbed, baselineMap } from "../../bench/baseline.js";

function timed(embed) {
  const start = performance.now();
  const { mean } = embed();
  return { mean, milliseconds: performance.now() - start };
}

/** Both sides warm up first. The fast one is too brief to time once, so it reports the median of nine runs. */
export function race() {
  const [warmUp, points] = [20000, 1e6].map((count) => poissonProcess({ count, exact: true })());
  const map = featureMap({ window: [0, 0, 1, 1] });
  const frequencies = baselineMap();
  map.embed(points);
  baselineEmbed(frequencies, warmUp);
  const plain = timed(() => baselineEmbed(frequencies, points));
  const ours = Array.from({ length: 9 }, () => timed(() => map.embed(points))).sort(
    (a, b) => a.milliseconds - b.milliseconds,
  )[4];
  const gap = Math.max(...ours.mean.map((mean, k) => Math.abs(mean - plain.mean[k])));
  return { times: [plain.milliseconds, ours.milliseconds], gap, backend: map.backend };
}
