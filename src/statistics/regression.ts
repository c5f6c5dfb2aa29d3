import { mean, variance } from './vectors.js';

function covariance(x: readonly number[], y: readonly number[]): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  return x.reduce((total, value, index) => total + (value - meanX) * (y[index] - meanY), 0) / (x.length - 1);
}

/** Pearson's. NaN where either does not vary. */
export function correlation(x: readonly number[], y: readonly number[]): number {
  return covariance(x, y) / Math.sqrt(variance(x) * variance(y));
}

/** The least-squares line of y on x. */
export function regressionLine(x: readonly number[], y: readonly number[]): { intercept: number; slope: number } {
  const slope = covariance(x, y) / variance(x);
  return { intercept: mean(y) - slope * mean(x), slope };
}
