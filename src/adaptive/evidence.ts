import { erfcx } from "../stats/erfc.js";
import { harmonicTail } from "../stats/landau.js";
import type { Tail } from "../stats/tail.js";

/** The log of the two-sided normal tail. */
export function logNormalTail(z: number): number {
  return Math.log(erfcx(Math.abs(z) * Math.SQRT1_2)) - (z * z) / 2;
}

/** A weighted harmonic mean of p-values, gathered one at a time and kept in logs. */
export class Evidence {
  /** Σ weight / p is `sum` × exp(`shift`). */
  private shift = 0;
  private sum = 0;
  private weight = 0;
  private weightLogs = 0;

  get empty(): boolean {
    return this.weight === 0;
  }

  add(weight: number, logP: number): void {
    if (-logP > this.shift + 100) {
      this.sum *= Math.exp(this.shift + logP);
      this.shift = -logP;
    }
    this.sum += weight * Math.exp(-logP - this.shift);
    this.weight += weight;
    this.weightLogs += weight * Math.log(weight);
  }

  /** The p-value of `factor` times the mean. Unequal weights count as exp(their entropy) equal ones (Wilson 2019). */
  tail(factor: number): Tail {
    if (this.empty) return 1;
    const entropy = Math.log(this.weight) - this.weightLogs / this.weight;
    return harmonicTail(this.shift + Math.log(this.sum / this.weight / factor), Math.exp(entropy));
  }
}
