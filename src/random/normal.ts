import { zeros } from '../statistics/vectors.js';
import type { Random } from './philox.js';

/** A standard normal deviate (Box and Muller 1958). */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** Many of them, two from each point in the unit circle (Marsaglia and Bray 1964). */
export function normals(random: Random, count: number): number[] {
  const deviates = zeros(count);
  for (let made = 0; made < count;) {
    const x = 2 * random() - 1;
    const y = 2 * random() - 1;
    const square = x * x + y * y;
    if (square >= 1 || square === 0) continue;
    const scale = Math.sqrt((-2 * Math.log(square)) / square);
    deviates[made++] = x * scale;
    if (made < count) deviates[made++] = y * scale;
  }
  return deviates;
}

/** A lognormal multiplier of mean 1: e^(σz − σ²/2). */
export function lognormalMultiplier(random: Random, sigma: number): number {
  return sigma === 0 ? 1 : Math.exp(sigma * normal(random) - sigma ** 2 / 2);
}

/** The log-scale standard deviation of a lognormal with this coefficient of variation. */
export function sigmaOfCv(cv: number): number {
  return Math.sqrt(Math.log1p(cv ** 2));
}
