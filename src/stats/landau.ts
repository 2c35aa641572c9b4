// The upper tail Q of the standard Landau law, which is the null law of a mean of reciprocal p-values.
import { tailFromLog } from "./tail.js";
import type { Tail } from "./tail.js";

const EULER_GAMMA = 0.5772156649015329;
const ANGLES = 128;
const STEP = 0.2;

let zolotarev: Float64Array | undefined;
let laplace: Float64Array | undefined;

/**
 * Zolotarev's integral: 1 − Q(λ) is the mean over 0 < θ < π of exp(−V(θ) e^−λ), V = (θ / sin θ) exp(−θ cot θ).
 * The integrand is even at 0 and flat at π, so the midpoint rule converges faster than any power.
 */
function nearTail(lambda: number): number {
  zolotarev ??= new Float64Array(ANGLES).map((_, i) => {
    const angle = (Math.PI * (i + 0.5)) / ANGLES;
    return (angle / Math.sin(angle)) * Math.exp(-angle / Math.tan(angle));
  });
  const scale = Math.exp(-lambda);
  let sum = 0;
  for (let i = 0; i < ANGLES && zolotarev[i] * scale < 40; i++) sum += Math.exp(-zolotarev[i] * scale);
  return 1 - sum / ANGLES;
}

/**
 * Q(λ) = ∫ exp(−λt − t ln t) sin(πt) / (πt) dt over t > 0. With λt = exp(s − e^−s) the integrand vanishes doubly
 * exponentially at both ends, and the trapezoid rule in s converges as fast.
 */
function farTail(lambda: number): number {
  laplace ??= Float64Array.from(
    Array.from({ length: 37 }, (_, i) => {
      const s = -3.4 + i * STEP;
      const log = s - Math.exp(-s);
      return [Math.exp(log), log, (STEP * (1 + Math.exp(-s)) * Math.exp(-Math.exp(log))) / Math.PI];
    }).flat(),
  );
  const logLambda = Math.log(lambda);
  let sum = 0;
  for (let i = 0; i < laplace.length; i += 3) {
    const t = laplace[i] / lambda;
    sum += laplace[i + 2] * Math.exp(t * (logLambda - laplace[i + 1])) * Math.sin(Math.PI * t);
  }
  return sum;
}

export function landauTail(lambda: number): number {
  return lambda < 4 ? nearTail(lambda) : farTail(lambda);
}

/**
 * The asymptotically exact p-value of a harmonic mean of `count` p-values (Wilson 2019): the tail at 1 / mean of the
 * Landau law with location ln(count) + 0.874367… and scale π/2. It takes the log of that reciprocal.
 */
export function harmonicTail(logReciprocal: number, count: number, tailAt = landauTail): Tail {
  // Q(λ) = 1/λ × (1 + O(ln λ / λ)).
  if (logReciprocal > 45) return tailFromLog(-logReciprocal);
  const lambda = Math.exp(logReciprocal) - Math.log(count) - 1 + EULER_GAMMA;
  return tailAt(lambda);
}
