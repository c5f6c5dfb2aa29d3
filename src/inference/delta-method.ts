import { NORMAL_975 } from '../statistics/normal.js';
import { dot } from '../statistics/vectors.js';
import { nudged } from './hessian.js';
import type { Minimum } from './minimise.js';

export interface Derived {
  readonly estimate: number;
  readonly se: number;
}

/** Functions of the parameters at a minimum, with standard errors √(gᵀ·V·g). These are NaN without a covariance V. */
export function deltaMethod(
  minimum: Minimum,
  quantities: (point: readonly number[]) => ArrayLike<number>,
): (Derived & { readonly slope: readonly number[] })[] {
  const { point, covariance, free, bounds } = minimum;
  const estimates = Array.from(quantities(point));
  if (!covariance) return estimates.map((estimate) => ({ estimate, se: NaN, slope: [] }));
  const slopes = estimates.map(() => point.map(() => 0));
  for (const index of free) {
    const nearby = nudged(point, index, bounds);
    const values = quantities(nearby);
    slopes.forEach((row, at) => (row[index] = (values[at] - estimates[at]) / (nearby[index] - point[index])));
  }
  return slopes.map((slope, at) => {
    const variance = free.reduce((total, index) => total + slope[index] * dot(covariance[index], slope), 0);
    return { estimate: estimates[at], se: Math.sqrt(Math.max(0, variance)), slope };
  });
}

/** The 95% interval of a positive quantity, symmetric on the log scale. */
export function logInterval({ estimate, se }: Derived): { lower: number; upper: number } {
  const factor = se === 0 ? 1 : Math.exp((NORMAL_975 * se) / estimate);
  return { lower: estimate / factor, upper: estimate * factor };
}
