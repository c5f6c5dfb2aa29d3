import betaQuantile from '@stdlib/stats-base-dists-beta-quantile';
import gammaQuantile from '@stdlib/stats-base-dists-gamma-quantile';

type Limits = readonly [lower: number, upper: number];

const TAIL = 0.025;
const poissonCache = new Map<number, Limits>();

/** Exact 95% limits for the mean of a Poisson count (Garwood 1936). */
export function poissonLimits(count: number): Limits {
  let limits = poissonCache.get(count);
  if (!limits) {
    limits = [count > 0 ? gammaQuantile(TAIL, count, 1) : 0, gammaQuantile(1 - TAIL, count + 1, 1)];
    if (Number.isInteger(count)) poissonCache.set(count, limits);
  }
  return limits;
}

/** Exact 95% limits for the mean of a binomial count (Clopper and Pearson 1934). Endless trials make it Poisson. */
export function binomialLimits(count: number, trials: number): Limits {
  if (trials === Infinity) return poissonLimits(count);
  return [
    count > 0 ? trials * betaQuantile(TAIL, count, trials - count + 1) : 0,
    count < trials ? trials * betaQuantile(1 - TAIL, count + 1, trials - count) : trials,
  ];
}
