import { featureMap } from "akme";
import { poissonProcess } from "akme/simulate";
import { baselineEmbed, baselineMap } from "../../bench/baseline.js";

function timed(embed) {
  const start = performance.now();
  const { mean } = embed();
  return { mean, milliseconds: performance.now() - start };
}

function median(runs, embed) {
  embed();
  return Array.from({ length: runs }, () => timed(embed)).sort((a, b) => a.milliseconds - b.milliseconds)[
    (runs - 1) / 2
  ];
}

/** Every lane warms up first. The fast ones are too brief to time once, so they report a median. */
export function race() {
  const [warmUp, points] = [20000, 1e6].map((count) => poissonProcess({ count, exact: true })());
  const [inJs, map] = ["js", "auto"].map((backend) => featureMap({ window: [0, 0, 1, 1], backend }));
  const frequencies = baselineMap();
  baselineEmbed(frequencies, warmUp);
  const lanes = [
    timed(() => baselineEmbed(frequencies, points)),
    median(3, () => inJs.embed(points)),
    median(9, () => map.embed(points)),
  ];
  const gap = Math.max(
    ...lanes.flatMap(({ mean }) => Array.from(mean, (each, k) => Math.abs(each - lanes[0].mean[k]))),
  );
  return { times: lanes.map(({ milliseconds }) => milliseconds), gap, backend: map.backend };
}
