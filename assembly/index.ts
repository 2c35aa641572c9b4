export { accumulate, configure } from "./accumulate";
export { reset } from "./anchor";
export { findMasked } from "./mask";
export { features } from "./direct";
export {
  AMOUNTS, AMPLITUDES, ANCHOR, BOUNDS, INPUT, LINES, MASK, MATRICES, OUTPUT, PICKS, POWER_SUMS, RATES, SECOND_STATE, SLOTS,
  STATE, TABLE, WEIGHTS,
} from "./layout";
export { scan } from "./project";
export { sumRows } from "./rows";
export { flatten, sumDirections } from "./sphere";
export * from "./table/index";
export { survey, weigh } from "./weights";
export { transform } from "./matrices";
