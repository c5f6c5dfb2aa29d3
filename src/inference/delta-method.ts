import { NORMAL_975 } from '../statistics/normal.js';
import { listOf, zeros } from '../statistics/vectors.js';
import type { Square } from './cholesky.js';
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
  const estimates = listOf(quantities(point));
  if (!covariance) return estimates.map((estimate) => ({ estimate, se: NaN, slope: [] }));
  const slopes = estimates.map(() => zeros(point.length));
  for (const index of free) {
    const nearby = nudged(point, index, bounds);
    const values = quantities(nearby);
    const step = nearby[index] - point[index];
    for (let at = 0; at < slopes.length; at++) slopes[at][index] = (values[at] - estimates[at]) / step;
  }
  return slopes.map((slope, at) => {
    return { estimate: estimates[at], se: Math.sqrt(Math.max(0, quadraticForm(covariance, slope))), slope };
  });
}

/** xᵀ·A·x, for a symmetric A. */
function quadraticForm(matrix: Square, x: readonly number[]): number {
  let total = 0;
  for (let index = 0; index < x.length; index++) {
    const row = matrix[index];
    let before = 0;
    for (let column = 0; column < index; column++) before += row[column] * x[column];
    total += x[index] * (2 * before + row[index] * x[index]);
  }
  return total;
}

/** The 95% interval of a positive quantity, symmetric on the log scale. */
export function logInterval({ estimate, se }: Derived): { lower: number; upper: number } {
  const factor = se === 0 ? 1 : Math.exp((NORMAL_975 * se) / estimate);
  return { lower: estimate / factor, upper: estimate * factor };
}
