import { BLOCK, BUFFER_LENGTH, MAX_AXES, TABLE_LENGTH, TABLE_ROWS } from "./capacities.js";
import { instantiate } from "./instantiate.js";
import { jsRowSummer } from "./js.js";
import type { Kernel, KernelPlan, Moments } from "./kernel.js";
import { Scratch } from "./scratch.js";

// prettier-ignore
type Segment =
  | "INPUT" | "OUTPUT" | "BOUNDS" | "ANCHOR" | "LINES" | "RATES" | "AMPLITUDES" | "SLOTS" | "STATE" | "PICKS" | "TABLE";

/** What assembly/index.ts exports. */
type Exports = Record<Segment, { value: number }> & {
  memory: WebAssembly.Memory;
  configure(axes: number, lines: number, rates: number): void;
  scan(axes: number, count: number): number;
  accumulate(seen: number, count: number): void;
  features(first: number, count: number, sineOffset: number): void;
  sumRows(width: number, count: number): void;
};

/** Compiles the inlined module. Throws where WebAssembly or its SIMD is missing or forbidden. */
export function createWasmKernel(): Kernel {
  const wasm = instantiate<Exports>();
  const numbers = (segment: Segment, length?: number) =>
    new Float64Array(wasm.memory.buffer, wasm[segment].value, length);
  const integers = (segment: Segment) => new Int32Array(wasm.memory.buffer, wasm[segment].value);
  const anchor = numbers("ANCHOR", MAX_AXES);
  const output = numbers("OUTPUT", BUFFER_LENGTH);
  let loaded: KernelPlan | undefined;
  let cells = numbers("STATE", 0);

  function load(plan: KernelPlan, moments: Moments): void {
    if (plan !== loaded) {
      numbers("LINES").set(plan.lines);
      numbers("RATES").set(plan.rates);
      numbers("AMPLITUDES").set(plan.amplitudes);
      integers("SLOTS").set(plan.slots);
      wasm.configure(plan.axes, plan.lineCount, plan.rates.length);
      cells = numbers("STATE", moments.cells.length);
      loaded = plan;
    }
    anchor.set(moments.anchor);
    cells.set(moments.cells);
  }

  return {
    name: "wasm",
    scratch: new Scratch(),
    input: numbers("INPUT", BUFFER_LENGTH),
    bounds: numbers("BOUNDS", 2 * MAX_AXES),
    scan: (axes, count) => wasm.scan(axes, count) !== 0,

    accumulate(plan, moments, count) {
      load(plan, moments);
      wasm.accumulate(moments.count, count);
      moments.cells.set(cells);
      moments.count += count;
    },

    features(plan, moments, count, rows) {
      load(plan, moments);
      const step = Math.min(BLOCK, Math.floor(BUFFER_LENGTH / plan.featureCount) & ~1);
      for (let first = 0; first < count; first += step) {
        const size = Math.min(step, count - first);
        wasm.features(first, size, plan.sineOffset);
        rows.set(output.subarray(0, size * plan.featureCount), first * plan.featureCount);
      }
    },

    rowSummer(table, width) {
      if (table.length > TABLE_LENGTH || table.length / width > TABLE_ROWS) return jsRowSummer(table, width);
      numbers("TABLE").set(table);
      const list = integers("PICKS");
      const sums = output.subarray(0, width);
      return (picks, count) => {
        list.set(picks.subarray(0, count));
        wasm.sumRows(width, count);
        return sums;
      };
    },
  };
}
