// A kernel's work on longitudes and latitudes, in both backends.
import { BUFFER_LENGTH } from "./capacities.js";
import { extrasOn } from "./extras.js";
import type { Kernel } from "./kernel.js";

/** Both methods take the first `count` points of the kernel's input buffer, in degrees. */
export interface SphereKernel {
  /** The sum of their unit vectors. The next call overwrites it. */
  sumDirections(count: number): Float64Array;
  /** Replaces them by their azimuthal equal-area projection about a centre. */
  flatten(count: number, centre: readonly [number, number], radius: number): void;
}

/** What assembly/sphere.ts exports. */
interface Exports {
  OUTPUT: { value: number };
  sumDirections(count: number): void;
  flatten(count: number, longitude: number, latitude: number, sin: number, cos: number, radius: number): void;
}

const RADIANS = Math.PI / 180;
const LATITUDES = BUFFER_LENGTH / 2;

export function sphereOf({ memory, input }: Kernel): SphereKernel {
  return memory ? wasmSphere(memory) : jsSphere(input);
}

function wasmSphere(memory: WebAssembly.Memory): SphereKernel {
  const wasm = extrasOn<Exports>(memory);
  return {
    sumDirections(count) {
      wasm.sumDirections(count);
      return new Float64Array(memory.buffer, wasm.OUTPUT.value, 3);
    },
    flatten(count, [longitude, latitude], radius) {
      const angle = latitude * RADIANS;
      wasm.flatten(count, longitude, latitude, Math.sin(angle), Math.cos(angle), radius);
    },
  };
}

function jsSphere(input: Float64Array): SphereKernel {
  return {
    sumDirections(count) {
      const sum = new Float64Array(3);
      for (let i = 0; i < count; i++) {
        const longitude = input[i] * RADIANS;
        const latitude = input[LATITUDES + i] * RADIANS;
        const ring = Math.cos(latitude);
        sum[0] += ring * Math.cos(longitude);
        sum[1] += ring * Math.sin(longitude);
        sum[2] += Math.sin(latitude);
      }
      return sum;
    },

    /**
     * A point at the angle c from the centre goes to the distance 2R sin(c/2), and sin²(c/2) is the haversine
     * sin²(Δφ/2) + cos φ₀ cos φ sin²(Δλ/2). Its bearing is that of (cos φ sin Δλ, sin Δφ + 2 sin φ₀ cos φ sin²(Δλ/2)).
     * Written in differences, nothing cancels near the centre.
     */
    flatten(count, [longitude, latitude], radius) {
      const [sin0, cos0] = [Math.sin(latitude * RADIANS), Math.cos(latitude * RADIANS)];
      for (let i = 0; i < count; i++) {
        const across = (input[i] - longitude) * RADIANS;
        const up = (input[LATITUDES + i] - latitude) * RADIANS;
        const ring = Math.cos(input[LATITUDES + i] * RADIANS);
        const bend = ring * Math.sin(across / 2) ** 2;
        // The tiny term gives a bearing to the centre and to the point opposite.
        const east = ring * Math.sin(across) + 1e-100;
        const north = Math.sin(up) + 2 * sin0 * bend;
        const haversine = Math.sin(up / 2) ** 2 + cos0 * bend;
        const scale = 2 * radius * Math.sqrt(haversine / (east * east + north * north));
        input[i] = scale * east;
        input[LATITUDES + i] = scale * north;
      }
    },
  };
}
