export { maternCluster, maternEffectiveSize } from "./cluster.js";
export { maternII } from "./hard-core.js";
export { poissonProcess } from "./poisson.js";
export { powerStudy } from "./study.js";
export { thin } from "./thin.js";

export type { ClusterOptions } from "./cluster.js";
export type { HardCoreOptions } from "./hard-core.js";
export type { PoissonOptions } from "./poisson.js";
export type { Process } from "./process.js";
export type { RejectionRate, Study, StudyOptions, Trial } from "./study.js";
