export { accumulate, configure } from "./accumulate";
export { features } from "./direct";
export { AMPLITUDES, ANCHOR, BOUNDS, INPUT, LINES, OUTPUT, PICKS, RATES, SLOTS, STATE, TABLE } from "./layout";
export { scan } from "./project";
export { sumRows } from "./rows";
