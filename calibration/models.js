// The paper's point processes, on the unit square.
import { featureMap } from "akme";
import { maternCluster, maternII, poissonProcess, thin } from "akme/simulate";

export const window = [0, 0, 1, 1];
export const map = featureMap({ window });

export const INTENSITIES = {
  linear: (gamma) => (x) => Math.exp(-gamma * x),
  sine: (gamma) => (x) => Math.exp(-gamma * Math.sin(2 * Math.PI * x)),
};

export function poisson(model, gamma, count, exact = false) {
  return poissonProcess({ count, exact, intensity: INTENSITIES[model](gamma) });
}

export const CLUSTER_SIZES = [1, 2, 4];

/** The homogeneous processes of each family, from mildest to strongest, at an expected count. */
export const FAMILIES = {
  Poisson: (count) => [poissonProcess({ count })],
  Hardcore: (count) => [0.01, 0.02, 0.04].map((radius) => maternII({ count, radius })),
  Cluster: (count) =>
    CLUSTER_SIZES.map((meanClusterSize) => maternCluster({ count, radius: 0.1, meanClusterSize })),
};

/** A family thinned by exp(−x), so that 100 points are expected. */
export function thinned(family) {
  return FAMILIES[family](100 / (1 - Math.exp(-1))).map((process) => thin(process, (x) => Math.exp(-x)));
}

export function replicates(draw, process, count) {
  return Array.from({ length: count }, () => draw(process));
}
