import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';
import gammaQuantile from '@stdlib/stats-base-dists-gamma-quantile';
import { NORMAL_975 } from '../../statistics/normal.js';

type Limits = readonly [lower: number, upper: number];

const TAIL = 0.025;
const LARGE_SHAPE = 500;
const poissonCache = new Map<number, Limits>();

/** Exact 95% limits for the mean of a Poisson count (Garwood 1936). */
export function poissonLimits(count: number): Limits {
  let limits = poissonCache.get(count);
  if (!limits) {
    limits = [count > 0 ? gammaQuantile(TAIL, count, 1) : 0, upperGammaLimit(count + 1)];
    if (Number.isInteger(count)) poissonCache.set(count, limits);
  }
  return limits;
}

/**
 * The library's upper quantile is wrong in its fourth digit from a shape of 1,000. For large shapes the Cornish-Fisher
 * expansion is right to eleven.
 */
function upperGammaLimit(shape: number): number {
  if (shape < LARGE_SHAPE) return gammaQuantile(1 - TAIL, shape, 1);
  const z = NORMAL_975;
  const terms = [
    z,
    (z ** 2 - 1) / 3,
    (z ** 3 - 7 * z) / 36,
    -(3 * z ** 4 + 7 * z ** 2 - 16) / 810,
    (9 * z ** 5 + 256 * z ** 3 - 433 * z) / 38880,
    (12 * z ** 6 - 243 * z ** 4 - 923 * z ** 2 + 1472) / 204120,
  ];
  return terms.reduce((total, term, order) => total + term * shape ** ((1 - order) / 2), shape);
}

/** Exact 95% limits for the mean of a binomial count (Clopper and Pearson 1934). Endless trials make it Poisson. */
export function binomialLimits(count: number, trials: number): Limits {
  if (trials === Infinity) return poissonLimits(count);
  return [
    count > 0 ? trials * betaQuantile(TAIL, count, trials - count + 1) : 0,
    count < trials ? trials * betaQuantile(1 - TAIL, count + 1, trials - count) : trials,
  ];
}
