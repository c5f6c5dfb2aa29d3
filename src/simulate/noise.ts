import { gamma } from '../random/gamma.js';
import { lognormalMultiplier } from '../random/normal.js';
import { type Random, randomAt } from '../random/philox.js';
import { expectedScatter, shares } from '../statistics/vectors.js';
import type { Stream } from './streams.js';

export type Address = readonly [stream: Stream, year: number, part: number];
/** Rows of chances that each add up to 1. A backend may keep what it works out from one, so it must not change. */
export type Chances = readonly (readonly number[])[];

/** One replicate's randomness outside the kernels: in its conditions, and in how it is observed. */
export interface Noise {
  uniforms(address: Address): Random;
  /** A source of lognormal multipliers of mean 1. */
  lognormals(address: Address): (sigma: number) => number;
  /** Random chances in proportion, on average, to `weights`. The larger their `total`, the less they vary. */
  dirichlet(weights: readonly number[], total: number, address: Address): number[];
  /** The counts in a sample of `size`, drawn in proportion to `weights`. */
  multinomial(weights: readonly number[], size: number, address: Address): number[];
  /** Each of `counts[row]` fish takes a column by the chances of its row. Gives the count in each column. */
  scatter(chances: Chances, counts: ArrayLike<number>, address: Address): number[];
}

export function lognormalsFrom(random: Random): (sigma: number) => number {
  return (sigma) => lognormalMultiplier(random, sigma);
}

export function dirichletFrom(random: Random, weights: readonly number[], total: number): number[] {
  const drawn = shares(weights).map((share) => gamma(random, share * total));
  return shares(drawn.some((value) => value > 0) ? drawn : weights);
}

/** Every draw at its expectation, but for samples of single fish, which have none. */
export const NO_NOISE: Noise = {
  uniforms: (address) => randomAt(0, 0, ...address),
  lognormals: () => () => 1,
  dirichlet: shares,
  multinomial: (weights, size) => shares(weights).map((share) => share * size),
  scatter: expectedScatter,
};
