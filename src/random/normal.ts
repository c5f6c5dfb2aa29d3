import type { Random } from './philox.js';

/** A standard normal deviate (Box and Muller 1958). */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** A lognormal multiplier of mean 1: e^(σz − σ²/2). */
export function lognormalMultiplier(random: Random, sigma: number): number {
  return sigma === 0 ? 1 : Math.exp(sigma * normal(random) - sigma ** 2 / 2);
}

/** The log-scale standard deviation of a lognormal with this coefficient of variation. */
export function sigmaOfCv(cv: number): number {
  return Math.sqrt(Math.log1p(cv ** 2));
}
